"""Writing a net as BPMN 2.0 with a layout, which modelling tools open."""

import json
from typing import Any

from lxml import etree

from patterngen.io.models.bpmn.origin import DiagramOrigin, origin_of
from patterngen.io.models.bpmn.picture import Picture, Shape, picture_of
from patterngen.io.models.bpmn.picture.from_net import made_picture
from patterngen.io.models.bpmn.reading import EXACT_NAME, OUR_NAMESPACE, chosen_process, reference
from patterngen.io.models.names import Ids, one_line
from patterngen.io.models.xml_elements import attribute, children, serialized, xml_safe
from patterngen.io.xml import Element
from patterngen.layout.geometry import Box
from patterngen.layout.graph import Node, lay_out
from patterngen.layout.labels import text_width, wrapped
from patterngen.net import Net

_MODEL = "http://www.omg.org/spec/BPMN/20100524/MODEL"
_DRAWING = {
    "bpmndi": "http://www.omg.org/spec/BPMN/20100524/DI",
    "dc": "http://www.omg.org/spec/DD/20100524/DC",
    "di": "http://www.omg.org/spec/DD/20100524/DI",
}
_TAGS = {
    "task": "task",
    "start": "startEvent",
    "end": "endEvent",
    "xor": "exclusiveGateway",
    "and": "parallelGateway",
}
# The sizes that modelling tools give these shapes.
_TASK, _EVENT, _GATEWAY = Node(100, 80), Node(36, 36, round=True), Node(50, 50, diamond=True)
_FONT_SIZE = 12
_GAP = 40
_MARGIN = 100


def bpmn_of(net: Net) -> tuple[bytes, tuple[str, ...]]:
    """The net as a BPMN file, and notices. An unedited upload is its own file, with new labels."""
    origin = origin_of(net)
    root = _own_document(origin, net) if origin else None
    if root is not None:
        return serialized(root), ()
    picture = made_picture(net)
    root = _document(picture, net.name)
    _draw(root, root[0], picture)
    etree.indent(root)
    return serialized(root), picture.notices


def _own_document(origin: DiagramOrigin, net: Net) -> Element | None:
    """None where renaming is not enough: a task was made silent, or an event an activity."""
    nodes, labels = origin.diagram.nodes, origin.labels_in(net)
    silenced = net.silent != origin.net.silent
    if origin.xml is None or silenced or any(node.recorded for node in nodes.values()):
        return None
    picture = picture_of(net)
    if not nodes.keys() <= {shape.id for shape in picture.shapes}:
        return None
    root = etree.fromstring(origin.xml)
    process = chosen_process(root, origin.pool)
    for element in process.iter("{*}*"):
        key = attribute(element, "id")
        if key in labels and labels[key] != nodes[key].name:
            _name(element, labels[key])
    _mend(root)
    if origin.pool is not None:
        _keep_only(root, process)
    if not picture.is_placed:
        for page in children(root, "bpmndiagram"):
            root.remove(page)
        _draw(root, process, picture)
    return root


def _mend(root: Element) -> None:
    """Take out what some tools write against the schema, and others warn of."""
    known = (etree.QName(root).namespace, _DRAWING["bpmndi"])
    for part in list(root):
        if etree.QName(part).namespace not in known:
            root.remove(part)
    for mention in root.iter("{*}incoming", "{*}outgoing"):
        mention.text = (mention.text or "").strip()


def _keep_only(root: Element, process: Element) -> None:
    """Take out the other processes, and all that refers to them or to anything in them."""
    doomed = [other for other in children(root, "process") if other is not process]
    references = ("processRef", "sourceRef", "targetRef", "bpmnElement")
    while doomed:
        gone = {attribute(inner, "id") for element in doomed for inner in element.iter()} - {""}
        for element in doomed:
            next(element.iterancestors()).remove(element)
        doomed = [e for e in root.iter() if any(reference(e, r) in gone for r in references)]
    for page in children(root, "bpmndiagram"):
        if not children(page, "bpmnplane"):
            root.remove(page)


def _document(picture: Picture, name: str) -> Element:
    spaces: dict[Any, str] = {None: _MODEL, **_DRAWING, "patterngen": OUR_NAMESPACE}
    about = {"id": "Definitions_1", "targetNamespace": OUR_NAMESPACE, "exporter": "patterngen"}
    root = etree.Element(f"{{{_MODEL}}}definitions", about, nsmap=spaces)
    process = _add(root, "process", id="Process_1", name=xml_safe(name), isExecutable="false")
    for notice in picture.notices:
        _add(process, "documentation").text = xml_safe(notice)
    nodes = {shape.id: _add(process, _TAGS[shape.kind], id=shape.id) for shape in picture.shapes}
    for flow in picture.connectors:
        _add(nodes[flow.target], "incoming").text = flow.id
    for flow in picture.connectors:
        _add(nodes[flow.source], "outgoing").text = flow.id
        _add(process, "sequenceFlow", id=flow.id, sourceRef=flow.source, targetRef=flow.target)
    for shape in picture.shapes:
        node = nodes[shape.id]
        if shape.activity is not None:
            _name(node, shape.activity)
        elif shape.kind in ("xor", "and"):
            joins = len(children(node, "incoming")) > 1
            node.set("gatewayDirection", "Converging" if joins else "Diverging")
    return root


def _add(parent: Element, tag: str, **attributes: str) -> Element:
    prefix, _, name = tag.rpartition(":")
    return etree.SubElement(parent, f"{{{_DRAWING.get(prefix, _MODEL)}}}{name}", attributes)


def _name(task: Element, label: str) -> None:
    task.set("name", xml_safe(label))
    task.attrib.pop(EXACT_NAME, "")
    if label != one_line(xml_safe(label)):
        task.set(EXACT_NAME, json.dumps(label))


def _draw(root: Element, process: Element, picture: Picture) -> None:
    """Add a page that lays the picture out."""
    number = {shape.id: n for n, shape in enumerate(picture.shapes)}
    edges = [(number[flow.source], number[flow.target]) for flow in picture.connectors]
    layout = lay_out([_node(shape) for shape in picture.shapes], edges, _GAP)
    left, top = layout.frame.left - _MARGIN, layout.frame.top - _MARGIN

    def at(x: float, y: float) -> dict[str, str]:
        return {"x": str(round(x - left)), "y": str(round(y - top))}

    def bounds(parent: Element, box: Box) -> None:
        size = {"width": str(round(box.width)), "height": str(round(box.height))}
        _add(parent, "dc:Bounds", **at(box.left, box.top), **size)

    ids = Ids(attribute(element, "id") for element in root.iter())
    tag = f"{{{_DRAWING['bpmndi']}}}BPMNDiagram"
    page = etree.SubElement(root, tag, id=ids.new("Diagram"), nsmap=_DRAWING)
    shown = attribute(process, "id")
    plane = _add(page, "bpmndi:BPMNPlane", id=ids.new("Plane"), bpmnElement=shown)
    for shape, box in zip(picture.shapes, layout.boxes, strict=True):
        drawn = _add(plane, "bpmndi:BPMNShape", id=ids.new(f"{shape.id}_di"), bpmnElement=shape.id)
        if shape.kind == "xor":
            drawn.set("isMarkerVisible", "true")
        bounds(drawn, box)
    for flow, route in zip(picture.connectors, layout.routes, strict=True):
        drawn = _add(plane, "bpmndi:BPMNEdge", id=ids.new(f"{flow.id}_di"), bpmnElement=flow.id)
        for corner in route.corners:
            _add(drawn, "di:waypoint", **at(*corner))


def _node(shape: Shape) -> Node:
    if shape.kind == "task":
        widest = max(text_width(line, _FONT_SIZE) for line in wrapped(shape.name))
        return _TASK._replace(width=max(_TASK.width, 2 * round(widest / 2 + 8)))
    if shape.kind in ("start", "end", "catch", "throw"):
        return _EVENT._replace(last=shape.kind == "end")
    return _GATEWAY
