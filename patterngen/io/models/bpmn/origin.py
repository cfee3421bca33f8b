"""The diagram that a net was read from, which goes with the net until that is edited."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from patterngen.errors import InputError
from patterngen.io.models.bpmn.conversion import net_of_diagram
from patterngen.io.models.bpmn.diagram import Diagram, Node
from patterngen.io.models.bpmn.reading import read_diagram
from patterngen.io.models.xml_elements import serialized
from patterngen.io.source import opened
from patterngen.io.xml import Element, parse_xml
from patterngen.net import Net, Transition


@dataclass(frozen=True, eq=False)
class DiagramOrigin:
    diagram: Diagram
    net: Net
    """As it came from the diagram, before any label was bound."""
    xml: bytes | None = None
    """The whole document, as `parse_xml` passed it; None for one of pm4py's objects."""
    pool: str | None = None

    def silent_events(self, net: Net) -> tuple[str, ...]:
        if origin_of(net) is not self:
            return ()
        nodes = self.diagram.nodes.values()
        return tuple(dict.fromkeys(n.name for n in nodes if n.is_named_event and not n.recorded))

    def with_events(self, net: Net, names: Collection[str]) -> Net:
        diagram = _recording(self.diagram, names)
        new = net_with_origin(diagram, self.xml, self.pool)
        labels = {t.id: t.label for t, old in _paired(net, self.net) if old.label is not None}
        others = (notice for notice in net.notices if notice not in self.net.notices)
        return replace(
            new,
            transitions=tuple(replace(t, label=labels.get(t.id, t.label)) for t in new.transitions),
            name=net.name,
            notices=(*new.notices, *others),
            literal=net.literal,
        )

    def labels_in(self, net: Net) -> dict[str, str]:
        """Per id of a node that stands for an activity, the label that `net` gives it."""
        bound = {old.label: t.label for t, old in _paired(net, self.net)}
        nodes = self.diagram.nodes.values()
        named = (n for n in nodes if n.recorded or n.kind == "activity")
        return {n.id: label for n in named if (label := bound.get(n.name))}


def read_bpmn(root: Element, pool: str | None = None) -> Net:
    """The net of a BPMN document; `pool` names one where there are several."""
    return net_with_origin(read_diagram(root, pool), serialized(root), pool)


def net_with_origin(diagram: Diagram, xml: bytes | None = None, pool: str | None = None) -> Net:
    net = net_of_diagram(diagram)
    return replace(net, origin=DiagramOrigin(diagram, net, xml, pool))


def origin_of(net: Net) -> DiagramOrigin | None:
    """The net's diagram, unless more than its labels has changed since."""
    origin = net.origin
    if isinstance(origin, DiagramOrigin) and _unlabelled(origin.net) == _unlabelled(net):
        return origin
    return None


def saved_origin(net: Net) -> dict[str, Any] | None:
    """The net's own file as JSON: its text, its pool, and the events that count as activities."""
    origin = origin_of(net)
    if origin is None or origin.xml is None:
        return None
    events = sorted({node.name for node in origin.diagram.nodes.values() if node.recorded})
    return {"xml": origin.xml.decode(), "pool": origin.pool, "events": events}


def with_saved_origin(net: Net, saved: Mapping[str, Any]) -> Net:
    """The net with the diagram that `saved_origin` gave for it."""
    xml, pool, events = (saved.get(key) for key in ("xml", "pool", "events"))
    are_names = isinstance(events, list) and all(isinstance(name, str) for name in events)
    if not (isinstance(xml, str) and isinstance(pool, str | None) and are_names):
        raise InputError("Its BPMN diagram is damaged.")
    with opened(xml.encode(errors="replace"), "Its BPMN diagram") as file:
        root = parse_xml(file)
    diagram = _recording(read_diagram(root, pool), events or ())
    return replace(net, origin=net_with_origin(diagram, serialized(root), pool).origin)


def _recording(diagram: Diagram, names: Collection[str]) -> Diagram:
    """An event that is thrown and caught under one name happens once."""
    nodes = diagram.nodes.values()
    echoes = {c.id for n in nodes if (c := diagram.catcher(n)) and c.name == n.name}

    def marked(node: Node) -> Node:
        recorded = node.is_named_event and node.name in names and node.id not in echoes
        return replace(node, recorded=True) if recorded else node

    return replace(diagram, nodes={node.id: marked(node) for node in nodes})


def _paired(net: Net, original: Net) -> Iterable[tuple[Transition, Transition]]:
    return zip(net.transitions, original.transitions, strict=True)


def _unlabelled(net: Net) -> object:
    arcs = [(t.id, t.inputs, t.outputs) for t in net.transitions]
    return net.places, arcs, net.initial, net.finals
