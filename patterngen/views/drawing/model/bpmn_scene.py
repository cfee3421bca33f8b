"""A net's BPMN diagram as a scene: where its file puts things, or else laid out like a net."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

from patterngen.io.models.bpmn.picture import Connector, Picture, Shape, picture_of
from patterngen.layout.geometry import Box, around
from patterngen.layout.graph import Node
from patterngen.layout.labels import filling, narrow
from patterngen.net import Net
from patterngen.views.drawing.model import scene
from patterngen.views.drawing.model.scene import Arc, Figure, Scene
from patterngen.views.drawing.shapes import FONT_SIZE, LINE_HEIGHT

GATEWAYS = ("xor", "and", "or", "event-based", "complex")
EVENTS = ("start", "end", "catch", "throw", "boundary")

_GATEWAY = Node(28, 28, diamond=True)
_EVENT = Node(26, 26, round=True)


def bpmn_scene(net: Net, room: int | None = None) -> Scene:
    scene.check_size(net)
    return _scene(picture_of(net), room)


@lru_cache(maxsize=64)
def _scene(picture: Picture, room: int | None) -> Scene:
    arcs = [
        Arc(c.source, c.target, c.parts, corners=c.points, is_flow=c.is_flow)
        for c in picture.connectors
    ]
    if not picture.is_placed:
        shapes = sorted(_with_trunks(picture), key=lambda shape: shape.kind != "start")
        return scene.arranged("bpmn", [_sized(shape) for shape in shapes], arcs, room)
    figures = [_placed(shape, shape.box) for shape in picture.shapes if shape.box]
    figures += [_caption(c, c.name_box) for c in picture.connectors if c.name and c.name_box]
    corners = (Box(*at, 0, 0) for arc in arcs for at in arc.corners)
    names = (figure.name_box for figure in figures if figure.name_box)
    frame = around([*(figure.box for figure in figures), *names, *corners])
    return scene.scene_of("bpmn", figures, arcs, frame, 0)


def _with_trunks(picture: Picture) -> Iterator[Shape]:
    """A silent step that splits or joins is the one flow before or after its parallel gateway."""
    sides = defaultdict(list)
    for connector in picture.connectors:
        sides[connector.target, "in"].append(connector.parts)
        sides[connector.source, "out"].append(connector.parts)
    for shape in picture.shapes:
        trunks = (flows[0] for side in ("in", "out") if len(flows := sides[shape.id, side]) == 1)
        yield replace(shape, parts=shape.parts.union(*trunks)) if shape.kind == "and" else shape


def _sized(shape: Shape) -> tuple[Figure, Node]:
    if shape.kind in GATEWAYS or (shape.kind in EVENTS and shape.activity is None):
        node = _GATEWAY if shape.kind in GATEWAYS else _EVENT._replace(last=shape.kind == "end")
        return Figure(shape.id, shape.kind, shape.parts, name=shape.name), node
    figure, node = scene.task(shape.id, shape.activity or shape.name, shape.parts)
    # The sign of a loop takes a line.
    node = node._replace(height=node.height + LINE_HEIGHT * (shape.marker == "loop"))
    return figure._replace(activity=shape.activity, marker=shape.marker), node


def _placed(shape: Shape, box: Box) -> Figure:
    name, name_box = shape.activity or shape.name, None
    if shape.kind in ("pool", "lane"):
        lines = filling(name, box.height / FONT_SIZE, 1)
    elif shape.kind in (*GATEWAYS, *EVENTS, "data"):
        lines = narrow(name)
        height = LINE_HEIGHT * len(lines)
        name_box = shape.name_box or Box(box.x, box.bottom + 4 + height / 2, 90, height)
    else:
        lines = filling(name, (box.width - 6) / FONT_SIZE, max(int(box.height // LINE_HEIGHT), 1))
    figure = Figure(shape.id, shape.kind, shape.parts, shape.activity, lines, shape.marker, box=box)
    return figure._replace(name=name, name_box=name_box if name else None)


def _caption(connector: Connector, box: Box) -> Figure:
    lines = narrow(connector.name)
    return Figure(connector.id, "caption", frozenset(), None, lines, name=connector.name, box=box)
