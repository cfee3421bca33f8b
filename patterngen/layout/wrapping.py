"""Breaking a long layout into rows that read like lines of text.

Rows end where few arcs pass. Those arcs go on as a ribbon: round the row's end, back between the
rows, and into the next row, keeping their order. An arc that would only pass through a row goes
down the right margin instead.
"""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from itertools import pairwise
from math import inf
from typing import NamedTuple

import numpy as np

from patterngen.layout.geometry import Box, Point
from patterngen.layout.parts import Layout, framed

MOST_WIRES = 14
"""Arcs at the end of a row. More are harder to follow than a drawing that is too wide."""
_STRETCH = 1.12
"""A drawing that is only this much too wide reads better a little smaller than in two rows."""
_WIRE = 7
"""Between two arcs of a ribbon."""
_LEAD = 9.25
"""From a row's start to its first box. The fraction keeps a cut off the upright segments."""
_GUTTER = 18
"""Between a row and a ribbon."""

Cut = tuple[float, list[float]]
"""Its x, and the levels at which arcs pass it."""


class Wire(NamedTuple):
    """A level segment from one row to a later one, at its level before wrapping."""

    y: float
    first: int
    last: int


def wrap(layout: Layout, width: float) -> Layout:
    """`layout` in rows of about `width` at most, as far as it has places to break."""
    if layout.frame.width <= _STRETCH * width:
        return layout
    cuts = _best_cuts(_possible_cuts(layout), width)
    if len(cuts) == 2:
        return layout
    xs = [x for x, _ in cuts[1:-1]]
    bands: list[list[tuple[float, float]]] = [[] for _ in cuts[1:]]
    for box in layout.boxes:
        bands[bisect_right(xs, box.x)].append((box.top - 12, box.bottom + 12))
    wires = set()
    for route in layout.routes:
        for x, y in route.corners:
            bands[bisect_right(xs, x)].append((y - 6, y + 6))
        wires |= {wire for a, b in pairwise(route.corners) if (wire := _wire(a, b, xs))}
    levels, ways_in, bottom = [], {}, 0.0
    for row, band in enumerate(bands):
        entering = sorted(wire for wire in wires if wire.last == row)
        top = bottom + _GUTTER + _WIRE * (len(entering) - 1)
        for above, wire in enumerate(entering):
            ways_in[wire] = -_WIRE * (above + 1), top - _GUTTER / 2 - _WIRE * above
        level, bottom = _squeezed(band, top)
        levels.append(level)
    ways_down = _ways_down(wires, [b[0] - a[0] for a, b in pairwise(cuts)])

    def moved(x: float, y: float) -> Point:
        row = bisect_right(xs, x)
        return x - cuts[row][0], levels[row](y)

    lines = []
    for route in layout.routes:
        line = [moved(*route.corners[0])]
        for a, b in pairwise(route.corners):
            if wire := _wire(a, b, xs):
                right, (left, back) = ways_down[wire], ways_in[wire]
                out, into = levels[wire.first](wire.y), levels[wire.last](wire.y)
                ribbon = [(right, out), (right, back), (left, back), (left, into)]
                line += ribbon if a < b else ribbon[::-1]
            line.append(moved(*b))
        lines.append(line)
    return framed([Box(*moved(b.x, b.y), b.width, b.height) for b in layout.boxes], lines)


def _wire(a: Point, b: Point, cuts: Sequence[float]) -> Wire | None:
    first, last = sorted((bisect_right(cuts, a[0]), bisect_right(cuts, b[0])))
    return Wire(a[1], first, last) if first < last else None


def _ways_down(wires: set[Wire], widths: Sequence[float]) -> dict[Wire, float]:
    """The x at which each wire goes down: short ones inside, and of equals the lowest."""
    reached, found = list(widths), {}
    for wire in sorted(wires, key=lambda w: (w.last - w.first, -w.y, w.first)):
        rows = slice(wire.first, wire.last)
        found[wire] = max(reached[rows]) + _WIRE
        reached[rows] = [found[wire]] * (wire.last - wire.first)
    return found


def _possible_cuts(layout: Layout) -> list[Cut]:
    """Both ends, and each place just before a box that only a few level segments pass."""
    pairs = [(*a, *b) for route in layout.routes for a, b in pairwise(route.corners)]
    x0, y0, x1, y1 = np.array(pairs).reshape(-1, 4).T
    starts, stops = np.minimum(x0, x1), np.maximum(x0, x1)
    lefts, rights = np.array([(box.left, box.right) for box in layout.boxes]).T
    cuts: list[Cut] = [(layout.frame.left - _LEAD, [])]
    for x in (np.unique(lefts)[1:] - _LEAD).tolist():
        passing = (starts < x) & (x < stops)
        blocked = ((lefts < x) & (x < rights)).any() or (y0 != y1)[passing].any()
        wires = np.unique(y0[passing]).tolist()
        if not blocked and len(wires) <= MOST_WIRES and x > layout.frame.left:
            cuts.append((x, wires))
    return [*cuts, (layout.frame.right, [])]


def _best_cuts(cuts: Sequence[Cut], width: float) -> list[Cut]:
    """Few rows and few arcs between them, with rows about equally full."""
    best: list[tuple[float, int]] = [(0, 0)]
    for stop, (x, wires) in enumerate(cuts[1:], 1):
        options = [(inf, 0)]
        for start in reversed(range(stop)):
            ribbons = _WIRE * (len(wires) + len(cuts[start][1]))
            full = (x - cuts[start][0] + ribbons) / width
            misfit = 60 + 400 * (full - 1) if full > 1 else 4 * (1 - full) ** 2
            options.append((best[start][0] + 6 + len(wires) ** 1.3 + misfit, start))
            if full > 2:
                break
        best.append(min(options))
    chosen = [len(cuts) - 1]
    while chosen[-1]:
        chosen.append(best[chosen[-1]][1])
    return [cuts[k] for k in reversed(chosen)]


def _squeezed(
    bands: list[tuple[float, float]], top: float
) -> tuple[Callable[[float], float], float]:
    """What moves `bands` up to `top` and closes the gaps between them, and where they then end."""
    starts: list[float] = []
    shifts: list[float] = []
    reached, bottom = -inf, top
    for start, stop in sorted(bands):
        if start > reached:
            starts.append(start)
            shifts.append(bottom - start)
        reached = max(reached, stop)
        bottom = reached + shifts[-1]
    return lambda y: y + shifts[bisect_right(starts, y) - 1], bottom
