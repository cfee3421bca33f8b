"""Inclusive joins, which wait for each token that can still come.

A join that closes exactly the branches of one split is a block: the split passes a token straight
to the end of each branch that it does not take, and the join becomes a parallel one. Any other join
follows the rule of BPMN 2.0, as steps that wait for places to be empty.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, pairwise, zip_longest

from patterngen.io import limits
from patterngen.io.models.bpmn.diagram import Diagram, Flow, Node
from patterngen.io.models.bpmn.translation import Translation
from patterngen.io.models.names import Ids
from patterngen.io.models.token_game import Step
from patterngen.net import Tokens

MAX_JOINS = 200


def inclusive_joins(diagram: Diagram) -> list[Node]:
    nodes = diagram.nodes.values()
    return [node for node in nodes if node.kind == "or" and len(diagram.incoming[node.id]) > 1]


def upstream(diagram: Diagram, flow: Flow, stop: str | None = None) -> Iterator[str]:
    """The nodes with a path to a flow, nearest first. No path passes its target or `stop`."""
    order, seen = [flow.source], {flow.source}
    for key in order:
        yield key
        if key not in (flow.target, stop):
            new = [earlier for earlier in diagram.before(key) if earlier not in seen]
            seen.update(new)
            order += dict.fromkeys(new)


def blocks(diagram: Diagram) -> dict[Flow, Flow]:
    """Where a join closes exactly the branches of one split: each branch's first and last flow."""
    found: dict[Flow, Flow] = {}
    for join in inclusive_joins(diagram):
        lasts = diagram.incoming[join.id]
        branches = _branches(diagram, _fork(diagram, lasts[0], lasts[1]), lasts)
        if len(branches) == len(lasts):
            found |= branches
    return found


def with_inner_joins(diagram: Diagram, widest: int) -> Diagram:
    """Where a join with more inputs closes a split and other flows too, give that split its own.

    The split is then a block, and the rest of the join is narrower.
    """
    nodes, ids = dict(diagram.nodes), Ids(diagram.nodes)
    inner: dict[Flow, str] = {}
    onward = []
    for join in inclusive_joins(diagram):
        lasts = diagram.incoming[join.id]
        forks = (_fork(diagram, *pair) for pair in pairwise(lasts))
        for split in dict.fromkeys(forks) if len(lasts) > widest else ():
            closed = _branches(diagram, split, lasts).values()
            if 1 < len(closed) < len(lasts) and inner.keys().isdisjoint(closed):
                key = ids.new(join.id)
                nodes[key] = replace(join, id=key)
                inner |= dict.fromkeys(closed, key)
                onward.append(Flow(key, join.id))
    flows = (replace(f, target=inner[f]) if f in inner else f for f in diagram.flows)
    return replace(diagram, nodes=nodes, flows=(*flows, *onward))


def _branches(diagram: Diagram, split: str | None, lasts: list[Flow]) -> dict[Flow, Flow]:
    """The first and last flow of each of the split's branches, if all end among `lasts`."""
    if split is None or diagram.nodes[split].kind == "xor" or diagram.boundaries[split]:
        return {}
    found = {first: last for last in lasts if (first := _first_flow(diagram, split, last))}
    return found if len(found) == len(diagram.outgoing[split]) else {}


def _fork(diagram: Diagram, one: Flow, other: Flow) -> str | None:
    """The nearest node with a path to both flows, other than their target."""
    seen = set()
    for pair in zip_longest(upstream(diagram, one), upstream(diagram, other)):
        for key in filter(None, pair):
            if key in seen and key != one.target:
                return key
            seen.add(key)
    return None


def _first_flow(diagram: Diagram, split: str, last: Flow) -> Flow | None:
    """The flow from `split` into the branch that ends in `last`, if no other enters or leaves."""
    if last.source == split:
        return last
    branch = set()
    for key in upstream(diagram, last, split):
        starts = diagram.nodes[key].kind == "start" or not diagram.before(key)
        if key == last.target or (starts and key != split):
            return None
        branch.add(key)
    branch.discard(split)
    ways_out = [later for key in branch for later in diagram.after(key) if later not in branch]
    ways_in = [flow for flow in diagram.outgoing[split] if flow.target in branch]
    return ways_in[0] if len(ways_in) == len(ways_out) == 1 else None


class JoinSteps:
    """The steps of inclusive joins, one for each set of incoming flows that hold a token.

    A join waits for each token that has a path to an empty incoming flow, and none to a full one.
    """

    def __init__(self, translation: Translation) -> None:
        if len(translation.joins) > MAX_JOINS:
            raise limits.past_limit("The model", f"{MAX_JOINS} inclusive joins outside blocks")
        self._translation = translation
        self._steps: dict[Tokens, Step] = {}
        self._join_of: dict[str, str] = {}
        self._leading_to: dict[str, dict[str, set[str]]] = {}
        """Per join and input place, the places with a path to it."""
        for join in translation.joins:
            flows = translation.diagram.incoming[join]
            inlets = {translation.inlet[flow] for flow in flows}
            self._join_of |= dict.fromkeys(inlets, join)
            self._leading_to[join] = {}
            for flow in flows:
                places = {
                    p for key in upstream(translation.diagram, flow) for p in translation.owned[key]
                }
                self._leading_to[join][translation.inlet[flow]] = places - inlets | {
                    translation.inlet[flow]
                }

    def steps_in(self, marking: Tokens) -> Iterator[Step]:
        """For each join, the step that takes all the inputs that are full in the marking."""
        full: dict[str, list[str]] = {}
        for place in dict.fromkeys(marking):
            if place in self._join_of:
                full.setdefault(self._join_of[place], []).append(place)
        return (self._step(join, tuple(inputs)) for join, inputs in full.items())

    def also_full(self, step: Step) -> set[str]:
        """The other inputs of its join that were ever full together with all of a step's own."""
        if self._steps.get(step.inputs) != step:
            return set()
        inputs = set(step.inputs)
        return set[str]().union(*filter(inputs.issubset, self._steps)) - inputs

    def all_steps(self, most_listed: int) -> Iterator[Step]:
        """The steps for any marking. A join with more inputs than that gathers its tokens."""
        for join, leading in self._leading_to.items():
            if len(leading) > most_listed:
                yield from self._gathering(join)
                continue
            for size in range(1, len(leading) + 1):
                yield from (self._step(join, some) for some in combinations(sorted(leading), size))

    def _gathering(self, join: str) -> Iterator[Step]:
        """Merge the tokens in the first input, and pass one on when no other can come.

        That is the rule of BPMN 2.0 unless a second token can come by a flow that holds one.
        """
        new_id, leading = self._translation.ids.new, self._leading_to[join]
        first, *others = leading
        yield from (Step(new_id("tau"), None, (other,), (first,)) for other in others)
        yield Step(new_id("tau"), None, (first, first), (first,))
        yield self._firing(join, (first,), set[str]().union(*leading.values()))

    def _step(self, join: str, inputs: Tokens) -> Step:
        if inputs not in self._steps:
            leading = self._leading_to[join]
            waits = set[str]().union(*leading.values()).difference(*(leading[p] for p in inputs))
            self._steps[inputs] = self._firing(join, inputs, waits)
        return self._steps[inputs]

    def _firing(self, join: str, inputs: Tokens, waits: set[str]) -> Step:
        """It also waits for tokens on their way to `waits`, and while its scope is stopped."""
        translation = self._translation
        passing = [p for p, targets in translation.passing.items() if waits.intersection(targets)]
        scopes = translation.diagram.around(join)
        region = frozenset(waits).union(passing, *(translation.stopping[s] for s in scopes))
        return Step(translation.ids.new("tau"), None, inputs, (translation.joins[join],), region)
