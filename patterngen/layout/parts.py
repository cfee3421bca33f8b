"""What a layout is asked for, and what it gives."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from patterngen.layout.geometry import Box, Point, around

Edges = Sequence[tuple[int, int]]


class Node(NamedTuple):
    width: float
    height: float
    round: bool = False
    minor: bool = False
    """Whether it gives way, so that the main line runs straight."""
    last: bool = False
    diamond: bool = False

    @property
    def is_hub(self) -> bool:
        """Whether arcs may also join it from above and below."""
        return self.round or self.diamond


class Route(NamedTuple):
    corners: tuple[Point, ...]
    """From the border of the source to that of the target."""


class Layout(NamedTuple):
    frame: Box
    boxes: tuple[Box, ...]
    routes: tuple[Route, ...]


def framed(boxes: Sequence[Box], lines: Sequence[Sequence[Point]]) -> Layout:
    """A layout of `boxes` and of routes along `lines`, whose segments are level or upright."""
    routes = tuple(Route(_bends(line)) for line in lines)
    corners = (Box(x, y, 0, 0) for route in routes for x, y in route.corners)
    return Layout(around([*boxes, *corners] or [Box(0, 0, 0, 0)]), tuple(boxes), routes)


def _bends(line: Sequence[Point]) -> tuple[Point, ...]:
    points = [line[0], *(b for a, b in pairwise(line) if a != b)]
    triples = zip(points, points[1:], points[2:], strict=False)
    bends = (b for a, b, c in triples if a[0] != c[0] and a[1] != c[1])
    return (points[0], *bends, points[-1])
