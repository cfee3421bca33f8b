"""The SVG shapes that nets and partial orders share.

They are styled by attributes, not CSS, so that a saved file looks the same in any program.
"""

from collections.abc import Sequence
from itertools import pairwise
from math import atan2, cos, dist, sin

from patterngen.layout.geometry import Box, Point
from patterngen.layout.graph import Node
from patterngen.layout.labels import text_width
from patterngen.views.markup import Markup, joined, numbers, tag
from patterngen.views.theme import FONT

FONT_SIZE = 13
LINE_HEIGHT = 15
_BEND = 6
_LONG = 500
"""A segment longer than this shows its direction at its middle too."""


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


def node_for(lines: tuple[str, ...], padding: float = 7) -> Node:
    """The size of a box that holds `lines`."""
    width = max(text_width(line, FONT_SIZE) for line in lines) + 2 * padding
    return Node(2 * round(max(width, 46) / 2), LINE_HEIGHT * len(lines) + 2 * padding)


def rectangle(box: Box, radius: float = 6, **attributes: str | float | None) -> Markup:
    size = {"width": box.width, "height": box.height}
    return tag("rect", x=box.left, y=box.top, **size, rx=radius, **attributes)


def text(at: Point, content: str, colour: str, size: float = FONT_SIZE, **more: str) -> Markup:
    """One line, centred on `at`."""
    attributes = {"text_anchor": "middle", **more}
    x, y = at[0], at[1] + 0.35 * size
    return tag("text", content, x=x, y=y, fill=colour, font_size=size, **attributes)


def label(box: Box, lines: tuple[str, ...], colour: str) -> Markup:
    first = box.y - LINE_HEIGHT * (len(lines) - 1) / 2
    return joined(
        *(text((box.x, first + LINE_HEIGHT * n), line, colour) for n, line in enumerate(lines))
    )


def arrowhead(base: Point, tip: Point, colour: str, size: float = 7) -> Markup:
    angle = atan2(tip[1] - base[1], tip[0] - base[0])
    left, right = (
        (tip[0] - size * cos(angle + turn), tip[1] - size * sin(angle + turn))
        for turn in (-0.42, 0.42)
    )
    return tag("polygon", points=numbers(*tip, *left, *right), fill=colour)


def arrow(
    corners: Sequence[Point], colour: str, width: float = 1.2, dashes: str | None = None
) -> Markup:
    """A line with rounded corners, and an arrowhead at the last."""
    size = 6 + width
    path = f"M{numbers(*corners[0])}"
    for before, at, after in zip(corners, corners[1:], corners[2:], strict=False):
        radius = min(_BEND, dist(before, at) / 2, dist(at, after) / 2)
        bend = numbers(*at, *_towards(at, after, radius))
        path += f"L{numbers(*_towards(at, before, radius))}Q{bend}"
    path += f"L{numbers(*_towards(corners[-1], corners[-2], size - 2))}"
    long = ((a, b) for a, b in pairwise(corners) if dist(a, b) > _LONG)
    return joined(
        tag(
            "path", d=path, fill="none", stroke=colour, stroke_width=width, stroke_dasharray=dashes
        ),
        *(arrowhead(a, _towards(a, b, dist(a, b) / 2), colour, size) for a, b in long),
        arrowhead(corners[-2], corners[-1], colour, size),
    )


def _towards(start: Point, end: Point, length: float) -> Point:
    share = length / (dist(start, end) or 1)
    return start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])
