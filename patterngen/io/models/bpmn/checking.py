"""Checking a diagram, joining its links, and leaving out what no run can touch."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from itertools import islice

from patterngen.errors import InputError
from patterngen.io import limits
from patterngen.io.models.bpmn.diagram import PROCESS, Diagram, Flow, Node
from patterngen.io.models.names import name_list

MAX_NESTING = 50


def checked(diagram: Diagram) -> Diagram:
    """The part of the diagram that runs, with notices of what was left out or assumed."""
    _check_references(diagram)
    diagram = replace(diagram, flows=diagram.flows + _links(diagram))
    hollow = [n for n in diagram.nodes.values() if _is_hollow(diagram, n)]
    diagram = _without(diagram, [inner for n in hollow for inner in diagram.members[n.id]], None)
    aside = [node for node in diagram.nodes.values() if node.aside]
    diagram = _without(diagram, aside, "event sub-processes and compensation are not supported")
    loose = [node for node in diagram.nodes.values() if _is_loose(diagram, node)]
    diagram = _without(diagram, loose, "no sequence flow touches them")
    if not diagram.members[PROCESS]:
        raise InputError("No sequence flow connects the nodes of the process.")
    diagram = _without(diagram, _unreached(diagram), "no path leads to them from a start")
    return replace(diagram, notices=(*diagram.notices, *_assumptions(diagram)))


def _check_references(diagram: Diagram) -> None:
    for flow in diagram.flows:
        source, target = diagram.nodes[flow.source], diagram.nodes[flow.target]
        what = f"The sequence flow from {source.title!r} to {target.title!r}"
        if source.scope != target.scope:
            raise InputError(f"{what} crosses the border of a sub-process.")
        if target.kind == "boundary":
            raise InputError(f"{what} leads into a boundary event.")
        if source.kind == "end":
            raise InputError(f"{what} leaves an end event.")
    for node in diagram.nodes.values():
        if next(islice(diagram.around(node.id), MAX_NESTING + 1, None), None) is not None:
            raise limits.past_limit("The model", f"{MAX_NESTING} sub-processes inside each other")
        host = diagram.nodes.get(node.attached)
        if node.kind == "boundary" and not (
            host and host.kind == "activity" and host.scope == node.scope
        ):
            raise InputError(f"The boundary event {node.title!r} is not attached to an activity.")


def _links(diagram: Diagram) -> tuple[Flow, ...]:
    """A flow from each throwing link event to the catching one of the same name."""
    links = [node for node in diagram.nodes.values() if node.trigger == "link"]
    by_code, by_name = defaultdict(list), defaultdict(list)
    for node in links:
        if node.kind == "catch":
            by_code[node.scope, node.code].append(node)
            by_name[node.scope, node.name].append(node)
    flows = []
    for node in links:
        if node.kind == "throw" and not diagram.outgoing[node.id]:
            ways = (
                by_code[node.scope, node.code] if node.code else [],
                by_name[node.scope, node.name],
            )
            found = [way[0] for way in ways if len(way) == 1]
            if not found:
                raise InputError(f"The link {node.title!r} needs one event that catches it.")
            flows.append(Flow(node.id, found[0].id))
    return tuple(flows)


def _is_hollow(diagram: Diagram, node: Node) -> bool:
    """Whether a sub-process holds only the plain events that a modelling tool starts it with."""
    members = diagram.members[node.id]
    return all(n.kind in ("start", "end") and not n.trigger and not n.recorded for n in members)


def _is_loose(diagram: Diagram, node: Node) -> bool:
    """Whether a node is drawn beside the process and takes no part in it."""

    def touched(node: Node) -> bool:
        near = [node, *diagram.boundaries[node.id]]
        return any(diagram.incoming[n.id] or diagram.outgoing[n.id] for n in near)

    if node.kind == "boundary" or touched(node):
        return False
    if node.kind != "activity":
        return True
    # Activities alone in a box, with no flow at all, run side by side.
    ad_hoc = node.scope != PROCESS and diagram.nodes[node.scope].ad_hoc
    boxed = (n.kind == "activity" and not touched(n) for n in diagram.members[node.scope])
    return not ad_hoc and not all(boxed)


def _unreached(diagram: Diagram) -> list[Node]:
    seen: set[str] = set()
    todo = [PROCESS]
    while todo:
        key = todo.pop()
        entries = diagram.entries(key)
        if diagram.members[key] and not entries:
            what = f"sub-process {diagram.nodes[key].title!r}" if key else "process"
            raise InputError(f"The {what} has no start event, and no node where it could start.")
        new = {*diagram.after(key), *(node.id for entry in entries for node in entry)} - seen
        seen |= new
        todo += sorted(new)
    return [node for node in diagram.nodes.values() if node.id not in seen]


def _without(diagram: Diagram, nodes: list[Node], reason: str | None) -> Diagram:
    """Leave out the nodes with all that is in or on them, and give the reason in a notice."""
    if not nodes:
        return diagram
    gone = {part.id for n in nodes for part in (n, *diagram.inside(n.id))}
    gone |= {event.id for key in gone for event in diagram.boundaries[key]}
    notice = f"Left out, because {reason}: {name_list(n.title for n in nodes)}."
    return Diagram(
        {key: node for key, node in diagram.nodes.items() if key not in gone},
        tuple(flow for flow in diagram.flows if gone.isdisjoint((flow.source, flow.target))),
        (*diagram.notices, notice) if reason else diagram.notices,
    )


def _assumptions(diagram: Diagram) -> Iterable[str]:
    nodes = diagram.nodes.values()
    activities = [n for n in nodes if n.kind == "activity"]
    events = [n for n in nodes if n.kind in ("catch", "throw") and n.trigger != "link"]
    boundaries = [n for n in nodes if n.kind == "boundary"]
    started = {n.scope for n in nodes if n.kind == "start"}
    found = {
        "Tasks without a name are silent": [
            n for n in activities if not n.name and not diagram.members[n.id]
        ],
        "Intermediate events are silent": [n for n in events if n.name and not n.recorded],
        "Activities with no incoming flow start together with their process": [
            n for n in activities if n.scope in started and not diagram.before(n.id)
        ],
        "Conditions are not evaluated, so any of the conditional flows may be taken after": [
            n for n in activities if diagram.optional(n.id)
        ],
        "Boundary events are silent, and a task that they interrupt leaves no event": [
            n for n in boundaries if n.interrupts and not n.recorded
        ],
        "A task leaves no event if it is interrupted by": [
            n for n in boundaries if n.interrupts and n.recorded
        ],
        "Boundary events that do not interrupt occur at most once per run of their activity": [
            n for n in boundaries if not n.interrupts
        ],
    }
    return (f"{text}: {name_list(n.title for n in some)}." for text, some in found.items() if some)
