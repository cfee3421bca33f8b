"""The steps of a diagram's token game, after chapter 13 of the BPMN 2.0 specification.

A token on a flow lies in the flow's inlet. The flows into a node share one, except at a parallel or
inclusive join. Only the step of a task or a recorded event has a label. A scope is over when a
token is at its end and the places that it owns are empty.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace

from patterngen.io.models.bpmn.diagram import ONCE, PROCESS, Diagram, Flow, Node
from patterngen.io.models.net_builder import NetBuilder
from patterngen.io.models.token_game import Step
from patterngen.net import Tokens


class Translation(NetBuilder):
    """The steps of every node, except those of the inclusive joins in `joins`.

    `blocks` pairs the first and last flows of inclusive branches. A split sends a token straight
    to the end of each such branch that it does not take, so the join can wait for all of them.
    """

    def __init__(self, diagram: Diagram, blocks: Mapping[Flow, Flow]) -> None:
        super().__init__()
        self.diagram, self.blocks = diagram, blocks
        self.owned: dict[str, list[str]] = defaultdict(list)
        """Per node, the places of tokens that are at it or inside it."""
        self.passing: dict[str, Tokens] = {}
        """Places in the middle of what BPMN does in one move, with where their token may go."""
        self.joins: dict[str, str] = {}
        """The inclusive joins that are not in a block, with the place after each."""
        self.end_merges: list[Step] = []
        """The steps that make one token of two at the end of a scope."""
        self.queued_starts: dict[str, Node] = {}
        """The steps that start a sub-process only once its previous run is over."""
        self.stopping: dict[str, list[str]] = defaultdict(list)
        """Per scope, the places that are marked while its tokens are being removed."""
        self._block_ends = set(blocks.values())
        self._stops: dict[str, list[tuple[Tokens, str]]] = defaultdict(list)
        """Per scope, what ends it early: the tokens that do, and where the run goes on."""
        self._caught = {event.id for n in diagram.nodes.values() if (event := diagram.catcher(n))}

        self.source, self.sink = self.place("source"), self.place("sink")
        self.finals: list[Tokens] = [(self.sink,)]
        self.inlet: dict[Flow | str, str] = {}
        """The place that a flow leads to, or where a node is started."""
        for node in diagram.nodes.values():
            self.inlet[node.id] = self._place_at(node.id, "before")
            apart = node.kind in ("and", "or") and len(diagram.incoming[node.id]) > 1
            for flow in diagram.incoming[node.id]:
                between = f"{diagram.nodes[flow.source].title} ->"
                self.inlet[flow] = (
                    self._place_at(node.id, between) if apart else self.inlet[node.id]
                )
        self._process()

    def _place_at(self, key: str, word: str) -> str:
        """A new place, which the node and the scopes around it own."""
        place = self.place(f"{word} {self.diagram.nodes[key].title}")
        for owner in (key, *self.diagram.around(key)):
            self.owned[owner].append(place)
        return place

    def _waiting(self, inputs: Tokens, outputs: Tokens, places: Iterable[str]) -> Step:
        """A new silent step that waits for the places to be empty."""
        self.steps[-1] = replace(self.step(inputs, outputs), waits_for=frozenset(places))
        return self.steps[-1]

    def _is_sequential(self, scope: str) -> bool:
        """Whether a run of the scope never has more than one token."""
        diagram = self.diagram
        return all(len(entry) == 1 for entry in diagram.entries(scope)) and all(
            (node.kind == "xor" or len(diagram.outgoing[node.id]) < 2)
            and node.interrupts
            and node.rounds.most in (1, None)
            and all(len(entry) == 1 for entry in diagram.entries(node.id))
            for node in diagram.inside(scope)
        )

    def _contents(self, scope: str, start: str, end: str) -> None:
        for entry in self.diagram.entries(scope):
            self.step([start], [self.inlet[node.id] for node in entry])
        for node in self.diagram.members[scope]:
            self._node(node, end)

    def _process(self) -> None:
        self._contents(PROCESS, self.source, self.sink)
        stops = [inputs for inputs, _ in self._stops[PROCESS]]
        if self._is_sequential(PROCESS):
            for inputs in stops:
                self.step(inputs, [self.sink])
            return
        self.end_merges.append(self.step([self.sink] * 2, [self.sink]))
        if stops:
            over = self.place("terminated")
            for inputs in stops:
                self.step(inputs, [over])
            self._drain(PROCESS, over, [*self.owned[PROCESS], self.sink, over])
            self.finals.append((over,))

    def _drain(self, scope: str, stopping: str, places: list[str]) -> None:
        """Let a token in `stopping` remove all others.

        Tasks may go on meanwhile, which is the same as a later stop. Steps that wait for places
        to be empty may not, since they would take a removed token for one that has passed.
        """
        self.stopping[scope].append(stopping)
        inside = set(places)
        for number, step in enumerate(self.steps):
            if step.waits_for and inside.issuperset(step.inputs) and stopping not in step.inputs:
                self.steps[number] = replace(step, waits_for=step.waits_for | {stopping})
        for place in places:
            self.step([place, stopping], [stopping])

    def _node(self, node: Node, end: str) -> None:
        before, after = self.inlet[node.id], self._place_at(node.id, "after")
        incoming = self.diagram.incoming[node.id]
        catcher = self.diagram.catcher(node)
        if node.recorded:
            earlier, before = before, self._place_at(node.id, "in")
            self.step([earlier], [before], node.name, name=node.id)
        if node.kind == "activity":
            self._activity(node, before, after)
        elif node.kind in ("and", "or") and len(incoming) > 1:
            if node.kind == "or" and incoming[0] not in self._block_ends:
                self.joins[node.id] = after
            else:
                self.step([self.inlet[flow] for flow in incoming], [after])
        elif catcher and catcher.interrupts:
            self._stops[catcher.attached].append(((before,), self.inlet[catcher.id]))
        elif catcher:
            self.step([before], [after, self.inlet[catcher.id]])
        elif node.kind == "end" and node.trigger in ("terminate", "error"):
            scope = node.scope if node.trigger == "terminate" else PROCESS
            self._stops[scope].append(((before,), end))
        else:
            after = before
        self._leave(node, after, end)

    def _leave(self, node: Node, place: str, end: str) -> None:
        """Pass the token in `place` to the node's outgoing flows, or to `end` if it has none."""
        flows = self.diagram.outgoing[node.id]
        if node.kind == "xor" or len(flows) < 2:
            for target in [self.inlet[flow] for flow in flows] or [end]:
                self.step([place], [target])
            return
        optional = self.diagram.optional(node.id)
        default = [flow for flow in flows if flow.when == "default" and optional]
        always = tuple(self.inlet[f] for f in flows if f not in optional and f not in default)

        def skips(untaken: list[Flow]) -> Tokens:
            return tuple(self.inlet[self.blocks[f]] for f in untaken if f in self.blocks)

        options = [((self.inlet[flow],), skips([flow])) for flow in optional]
        undecided = self.some_of(place, options, always + skips(default))
        self.passing |= {p: (self.inlet[optional[number]],) for p, number in undecided.items()}
        if place != self.inlet[node.id]:
            self.passing[place] = tuple(self.inlet[flow] for flow in flows)
        for scope in self.diagram.around(node.id):
            self.owned[scope] += undecided
        if always or default:
            self.step([place], [*always, *(self.inlet[f] for f in default), *skips(optional)])

    def _activity(self, node: Node, start: str, end: str) -> None:
        events = [b for b in self.diagram.boundaries[node.id] if b.id not in self._caught]
        for event in (event for event in events if not event.interrupts):
            # Its token can wait, so it makes no difference that the event occurs at once.
            earlier, start = start, self._place_at(node.id, "in")
            self.step([earlier], [start])
            self.step([earlier], [start, self.inlet[event.id]])
        counters: list[Tokens] = [()]
        if node.rounds != ONCE:
            start, end, counters = self._loop(node, start, end)
        stops = [self.inlet[event.id] for event in events if event.interrupts]
        if self.diagram.members[node.id]:
            self._sub_process(node, start, end, stops, counters)
            return
        self.step([start], [end], node.name or None, name=node.id)
        for target in stops:
            for counter in counters:
                self.step([start, *counter], [target])

    def _loop(self, node: Node, start: str, end: str) -> tuple[str, str, list[Tokens]]:
        """The places before and after one round, and the tokens that can stand for its number."""
        least, most = node.rounds.least, node.rounds.most
        before, after = self._place_at(node.id, "in"), self._place_at(node.id, "in")
        counters: list[Tokens] = [()]
        if most is None:
            self.step([after], [before])
        elif most > 1:
            counters = [(self._place_at(node.id, f"round {n + 1} of"),) for n in range(most)]
        self.step([start], [before, *counters[0]])
        if not least:
            self.step([start], [after if most is None else end])
        for number, counter in enumerate(counters, 1):
            if number >= least:
                self.step([after, *counter], [end])
            if number < len(counters):
                self.step([after, *counter], [before, *counters[number]])
        return before, after, counters

    def _sub_process(
        self, node: Node, start: str, end: str, anytime: list[str], counters: list[Tokens]
    ) -> None:
        """One round. `anytime` are the places of boundary events that may interrupt it."""
        outside, earlier = len(self.owned[node.id]), len(self.steps)
        first, done = self._place_at(node.id, "start of"), self._place_at(node.id, "end of")
        self._contents(node.id, first, done)
        stops = self._stops[node.id] + [((), target) for target in anytime]

        def exits(target: str) -> list[tuple[Tokens, Tokens]]:
            """A terminate event ends one round; a boundary event ends the loop as well."""
            return [((), (end,))] if target == done else [(c, (target,)) for c in counters]

        if self._is_sequential(node.id):
            self.step([start], [first])
            self.step([done], [end])
            # A boundary event need only be tried right after each step that leaves a mark.
            marks = (s for s in self.steps[earlier:] if s.label or len(s.outputs) > 1)
            points = [(first,), *((step.outputs[0],) for step in marks)]
            for inputs, target in stops:
                for point in [inputs] if inputs else points:
                    for counter, outputs in exits(target):
                        self.step(point + counter, outputs)
            return

        inside = self.owned[node.id][outside:]
        inside += [p for n in self.diagram.inside(node.id) for p in self._inlets(n)]
        running = (self._place_at(node.id, "running"),) if stops else ()
        stopping = {
            t: self._place_at(node.id, "stopping") for t in dict.fromkeys(t for _, t in stops)
        }
        for inputs, target in stops:
            self.step(inputs + running, [stopping[target]])
        for place in stopping.values():
            self._drain(node.id, place, inside)
        self.end_merges.append(self.step([done] * 2, [done]))
        self._waiting((done, *running), (end,), inside)
        for target, place in stopping.items():
            for counter, outputs in exits(target):
                self._waiting((place, *counter), outputs, inside)
        entering = self._waiting((start,), (first, *running), [*inside, *stopping.values()])
        self.queued_starts[entering.id] = node

    def _inlets(self, node: Node) -> list[str]:
        keys: list[Flow | str] = [node.id, *self.diagram.incoming[node.id]]
        return list(dict.fromkeys(self.inlet[key] for key in keys))
