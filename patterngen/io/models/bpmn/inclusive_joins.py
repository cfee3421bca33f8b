"""What lies before an inclusive join: the split it closes, or the nodes it may wait for."""

from collections.abc import Iterator
from itertools import takewhile, zip_longest

from patterngen.io.models.bpmn.diagram import Diagram, Flow, Node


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
        split = _fork(diagram, lasts[0], lasts[1])
        if split is None or diagram.nodes[split].kind == "xor" or diagram.boundaries[split]:
            continue
        if len(diagram.outgoing[split]) == len(lasts):
            firsts = list(takewhile(bool, (_first_flow(diagram, split, last) for last in lasts)))
            if len(set(firsts)) == len(lasts):
                found |= {first: last for first, last in zip(firsts, lasts, strict=True) if first}
    return found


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
    """The flow from `split` into the branch that ends in `last`, if those are its only doors."""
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
