"""The SVG shapes that nets and partial orders share.

They are styled by attributes, not CSS, so that a saved file looks the same in any program.
"""

from math import atan2, cos, sin

from patterngen.layout.geometry import Box, Point
from patterngen.layout.graph import Node, Route
from patterngen.layout.labels import text_width
from patterngen.views.markup import Markup, joined, numbers, tag
from patterngen.views.theme import FONT

FONT_SIZE = 13
_LINE_HEIGHT = 15


def svg(frame: Box, *children: str | None, sized: bool, **attributes: str | None) -> Markup:
    """The root element; without `sized` it takes the size of its container."""
    return tag(
        "svg",
        *children,
        xmlns="http://www.w3.org/2000/svg",
        viewBox=numbers(*frame.corner_and_size),
        width=frame.width if sized else None,
        height=frame.height if sized else None,
        font_family=FONT,
        font_size=FONT_SIZE,
        **attributes,
    )


def node_for(lines: tuple[str, ...], padding: float = 10) -> Node:
    """The size of a box that holds `lines`."""
    width = max(text_width(line, FONT_SIZE) for line in lines) + 2 * padding
    return Node(round(max(width, 52)), _LINE_HEIGHT * len(lines) + 2 * padding)


def rectangle(box: Box, radius: float = 6, **attributes: str | float | None) -> Markup:
    size = {"width": box.width, "height": box.height}
    return tag("rect", x=box.left, y=box.top, **size, rx=radius, **attributes)


def text(at: Point, content: str, colour: str, size: float = FONT_SIZE, **more: str) -> Markup:
    """One line, centred on `at`."""
    attributes = {"text_anchor": "middle", **more}
    x, y = at[0], at[1] + 0.35 * size
    return tag("text", content, x=x, y=y, fill=colour, font_size=size, **attributes)


def label(box: Box, lines: tuple[str, ...], colour: str) -> Markup:
    first = box.y - _LINE_HEIGHT * (len(lines) - 1) / 2
    return joined(
        *(text((box.x, first + _LINE_HEIGHT * n), line, colour) for n, line in enumerate(lines))
    )


def arrowhead(base: Point, tip: Point, colour: str, size: float = 7) -> Markup:
    angle = atan2(tip[1] - base[1], tip[0] - base[0])
    left, right = (
        (tip[0] - size * cos(angle + turn), tip[1] - size * sin(angle + turn))
        for turn in (-0.42, 0.42)
    )
    return tag("polygon", points=numbers(*tip, *left, *right), fill=colour)


def arrow(route: Route, colour: str, width: float = 1.2) -> Markup:
    start, *rest = route.points
    path = f"M{numbers(*start)}C{numbers(*(value for point in rest for value in point))}"
    return joined(
        tag("path", d=path, fill="none", stroke=colour, stroke_width=width),
        arrowhead(route.points[-1], route.tip, colour, 6.5 + width),
    )
