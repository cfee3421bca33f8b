"""What lies before an inclusive join: the split it closes, or the nodes it may wait for."""

from collections.abc import Iterator
from itertools import islice

from patterngen.io.bpmn.diagram import Diagram, Flow, Node

_NEAREST_SPLITS = 30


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
        splits = (
            key
            for key in upstream(diagram, lasts[0])
            if key != join.id
            and diagram.nodes[key].kind == "or"
            and len(diagram.outgoing[key]) == len(lasts)
        )
        for split in islice(splits, _NEAREST_SPLITS):
            branches = {}
            for last in lasts:
                if (first := _first_flow(diagram, split, last)) is None:
                    break
                branches[first] = last
            if len(branches) == len(lasts):
                found |= branches
                break
    return found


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
