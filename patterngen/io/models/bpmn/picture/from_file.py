"""An uploaded diagram as its file lays it out."""

from dataclasses import replace

from lxml import etree

from patterngen.io.models.bpmn.diagram import ONCE, PROCESS, Diagram, Node
from patterngen.io.models.bpmn.origin import DiagramOrigin
from patterngen.io.models.bpmn.picture.shapes import Connector, Picture, Shape, ShapeKind
from patterngen.io.models.bpmn.reading import chosen_process, reference
from patterngen.io.models.names import one_line
from patterngen.io.models.xml_elements import attribute, children
from patterngen.io.xml import Element, local_name
from patterngen.layout.geometry import Box
from patterngen.net import Net

_KINDS_BY_TAG: dict[str, ShapeKind] = {
    "participant": "pool",
    "lane": "lane",
    "eventbasedgateway": "event-based",
    "complexgateway": "complex",
    "dataobjectreference": "data",
    "datastorereference": "data",
    "textannotation": "note",
}
_CONTAINERS = ("pool", "lane", "subprocess")
_END_TAGS = ("sourceref", "targetref")
_FARTHEST = 1e7
"""Past this a coordinate is taken to be damaged."""


def own_picture(origin: DiagramOrigin, net: Net) -> Picture | None:
    """The pool that was read, as the first page that shows all its nodes and flows has it.

    With no such page it has no coordinates, or is None if it has nodes inside or on others.
    """
    if origin.xml is None:
        return None
    root = etree.fromstring(origin.xml)
    process = chosen_process(root, origin.pool)
    pools = root.iter("{*}participant")
    own = [p for p in pools if reference(p, "processRef") == attribute(process, "id")]
    elements = {attribute(e, "id"): e for e in (*own, *process.iter("{*}*")) if attribute(e, "id")}
    diagram, labels = origin.diagram, origin.labels_in(net)
    shapes = {
        key: shape
        for key, element in elements.items()
        if (shape := _shape(element, diagram, labels.get(key)))
    }
    pages = [_page(plane, elements, shapes) for plane in root.iter("{*}BPMNPlane")]
    if all(node.scope == PROCESS and not node.attached for node in diagram.nodes.values()):
        nodes = {key: shapes[key] for key in diagram.nodes}
        flows = (_connector(element, nodes) for element in elements.values())
        first = sorted(nodes.values(), key=lambda shape: shape.kind != "start")
        pages.append(Picture(tuple(first), tuple(flow for flow in flows if flow and flow.is_flow)))
    return next((page for page in pages if _shows_all(page, diagram)), None)


def _shows_all(picture: Picture, diagram: Diagram) -> bool:
    joined = {(connector.source, connector.target) for connector in picture.connectors}
    return diagram.nodes.keys() <= {shape.id for shape in picture.shapes} and all(
        (flow.source, flow.target) in joined for flow in diagram.flows
    )


def _page(plane: Element, elements: dict[str, Element], shapes: dict[str, Shape]) -> Picture:
    placed: dict[str, Shape] = {}
    for drawn in children(plane, "bpmnshape"):
        key, box = reference(drawn, "bpmnElement"), _bounds(drawn)
        if key in shapes and box:
            placed[key] = replace(shapes[key], box=box, name_box=_name_box(drawn))
    connectors = []
    for drawn in children(plane, "bpmnedge"):
        element = elements.get(reference(drawn, "bpmnElement"))
        corners = (_numbers(point, "x", "y") for point in children(drawn, "waypoint"))
        points = tuple((corner[0], corner[1]) for corner in corners if corner)
        if element is not None and len(points) > 1 and (connector := _connector(element, placed)):
            connectors.append(replace(connector, points=points, name_box=_name_box(drawn)))
    return Picture(tuple(sorted(placed.values(), key=_depth)), tuple(connectors))


def _shape(element: Element, diagram: Diagram, label: str | None) -> Shape | None:
    key = attribute(element, "id")
    node = diagram.nodes.get(key)
    kind = _kind(element, node, bool(diagram.members[key]))
    if kind is None:
        return None
    note = "".join(text.text or "" for text in children(element, "text"))
    name = label or one_line(attribute(element, "name") or note)
    return Shape(key, kind, name, None, label, frozenset([key] if label else []), _marker(node))


def _kind(element: Element, node: Node | None, has_members: bool) -> ShapeKind | None:
    by_tag = _KINDS_BY_TAG.get(local_name(element).lower())
    if by_tag or node is None:
        return by_tag
    if node.kind == "activity":
        return "subprocess" if has_members else "task"
    return node.kind


def _marker(node: Node | None) -> str:
    return "" if node is None else "loop" if node.rounds != ONCE else node.trigger


def _depth(shape: Shape) -> tuple[bool, bool, float]:
    assert shape.box
    is_content = shape.kind not in _CONTAINERS
    area = 0 if is_content else shape.box.width * shape.box.height
    return is_content, shape.kind == "boundary", -area


def _connector(element: Element, shapes: dict[str, Shape]) -> Connector | None:
    tag = local_name(element).lower()
    source, target = (reference(element, end) for end in ("sourceRef", "targetRef"))
    if tag in ("datainputassociation", "dataoutputassociation"):
        # It lies in its activity, and names the data at its other end.
        host = attribute(next(element.iterancestors()), "id")
        named = ([(r.text or "").strip() for r in children(element, end)] for end in _END_TAGS)
        source, target = (next(filter(shapes.__contains__, keys), host) for keys in named)
    if source not in shapes or target not in shapes:
        return None
    key, name = attribute(element, "id"), one_line(attribute(element, "name"))
    return Connector(key, source, target, name=name, is_flow=tag == "sequenceflow")


def _name_box(drawn: Element) -> Box | None:
    return next(map(_bounds, children(drawn, "bpmnlabel")), None)


def _bounds(drawn: Element) -> Box | None:
    for bounds in children(drawn, "bounds"):
        if found := _numbers(bounds, "x", "y", "width", "height"):
            left, top, width, height = found
            if width > 0 and height > 0:
                return Box(left + width / 2, top + height / 2, width, height)
    return None


def _numbers(element: Element, *names: str) -> list[float] | None:
    try:
        numbers = [float(attribute(element, name)) for name in names]
    except ValueError:
        return None
    return numbers if all(abs(n) < _FARTHEST for n in numbers) else None
