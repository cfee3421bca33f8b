"""BPMN's token game, played directly on flows, with no net in between.

A state has the tokens on flows and the running sub-processes.
Sub-processes are the nodes `sub...`; `on...` is a timer and `catch...` an error on their boundary.
"""

from itertools import combinations

from tests.io.models.files import boundary, box, bpmn, flows_of, kind
from tests.io.models.language import words


class Crowded(Exception):
    """Tokens pile up, or a sub-process starts while it runs."""


class Game:
    def __init__(self, scopes, attached):
        """`scopes` has the paths of each sub-process, and under "" those of the process."""
        self.scopes, self.attached = scopes, attached
        self.flows = [flow for paths in scopes.values() for flow in flows_of(paths)]
        self.scope = {n: s for s, paths in scopes.items() for f in flows_of(paths) for n in f}

    def file(self):
        def special(scope):
            nodes = [node for node, around in self.scope.items() if around == scope]
            boxes = {n: box(self.scopes[n], **special(n)) for n in nodes if n in self.scopes}
            triggers = {"on": "timer", "catch": "error"}
            events = [n for n in nodes if n in self.attached]
            return boxes | {n: boundary(self.attached[n], triggers[kind(n)]) for n in events}

        return bpmn(self.scopes[""], **special(""))

    def language(self, longest):
        """The words up to a length; raises `Crowded` if any run, however long, gets crowded."""
        start = tuple(self.out("start")), frozenset()
        words(start, lambda state: ((None, after) for _, after in self.moves(state)), bool, 0)
        return words(start, self.moves, lambda state: state == ((), frozenset()), longest)

    def out(self, node):
        return [number for number, flow in enumerate(self.flows) if flow[0] == node]

    def into(self, node):
        return [number for number, flow in enumerate(self.flows) if flow[1] == node]

    def within(self, node, scope):
        return self.scope[node] == scope or (
            self.scope[node] != "" and self.within(self.scope[node], scope)
        )

    def moves(self, state):
        for label, tokens, running in self.raw_moves(*state):
            if len(tokens) > 4:
                raise Crowded
            yield label, (tuple(sorted(tokens)), frozenset(running))

    def cleared(self, scope, tokens, running):
        kept = [t for t in tokens if not self.within(self.flows[t][1], scope)]
        return kept, {sub for sub in running if not self.within(sub, scope)}

    def raw_moves(self, tokens, running):
        for sub in running:
            rest, others = self.cleared(sub, tokens, running)
            if (len(rest), others) == (len(tokens), running):
                yield None, rest + self.out(sub), others - {sub}
            for event, host in self.attached.items():
                if host == sub and kind(event) == "on":
                    yield None, rest + self.out(event), others - {sub}
        for token in set(tokens):
            yield from self.node_moves(self.flows[token][1], token, tokens, running)

    def node_moves(self, node, token, tokens, running):
        full = [flow for flow in self.into(node) if flow in tokens]
        rest, out = list(tokens), self.out(node)
        for flow in full if kind(node) in ("and", "or") else [token]:
            rest.remove(flow)
        match kind(node):
            case "xor" | "end":
                yield from ((None, rest + one, running) for one in [[f] for f in out] or [[]])
            case "and":
                if full == self.into(node):
                    yield None, rest + out, running
            case "or":
                if self.may_join(node, full, tokens, running):
                    some = [s for n in range(len(out)) for s in combinations(out, n + 1)]
                    yield from ((None, [*rest, *s], running) for s in some or [()])
            case "kill":
                yield None, *self.cleared(self.scope[node], rest, running)
            case "fail":
                catchers = {h: e for e, h in self.attached.items() if kind(e) == "catch"}
                scope = self.scope[node]
                while scope and scope not in catchers:
                    scope = self.scope[scope]
                rest, others = self.cleared(scope, rest, running)
                yield None, rest + self.out(catchers.get(scope)), others - {scope}
            case "sub":
                if node in running:
                    raise Crowded
                yield None, rest + self.out(f"start{node[3:]}"), running | {node}
            case label:
                yield label, rest + out, running

    def may_join(self, join, full, tokens, running):
        """Every token with a path to an empty incoming flow also has one to a full one."""

        def reached(flows):
            seen, todo = set(flows), list(flows)
            for flow in todo:
                if self.flows[flow][1] != join:
                    new = set(self.leaving(self.flows[flow][1])) - seen
                    seen |= new
                    todo += new
            return seen & set(self.into(join))

        reaches = [reached([t]) for t in tokens] + [reached(self.leaving(s)) for s in running]
        return all(not inputs or inputs & set(full) for inputs in reaches)

    def leaving(self, node):
        events = [event for event, host in self.attached.items() if host == node]
        return [flow for source in (node, *events) for flow in self.out(source)]


def random_game(rng):
    """Arbitrary graphs, with cycles, of every kind of gateway, end and sub-process."""
    scopes, attached = {}, {}

    def fill(scope, number, depth):
        scopes[scope] = ""
        kinds = [*"abc", "xor", "and", "or", "or"] + ["sub"] * (2 * (depth < 2))
        nodes = [f"{rng.choice(kinds)}{number}_{n}" for n in range(rng.randint(2, 6 - depth))]
        ends = [f"{rng.choice(['end'] * 4 + ['kill', 'fail'])}{number}_{n}" for n in range(2)]
        flows = [(f"start{number}", nodes[0])]
        for n, node in enumerate(nodes):
            if all(target != node for _, target in flows):
                flows.append((rng.choice(nodes[:n]), node))
            for _ in range(rng.choice([1, 2]) if len(kind(node)) > 1 else 1):
                flows.append((node, rng.choice(nodes[n + 1 : n + 4] or ends)))
            if kind(node) == "xor" and rng.random() < 0.5:
                flows.append((node, rng.choice(nodes[: n + 1] + ends)))
            if kind(node) == "sub":
                fill(node, node[3:], depth + 1)
                if "fail" in scopes[node] or rng.random() < 0.3:
                    event = ("catch" if "fail" in scopes[node] else "on") + node[3:]
                    attached[event] = node
                    flows.append((event, rng.choice(nodes[n + 1 :] + ends)))
        scopes[scope] = " ".join(map(">".join, flows))

    fill("", "", 0)
    return Game(scopes, attached)
