"""Graphviz centres a fork between its branches, which bends both. This lines it up with one.

Items that straight links join form a line and move as one. No move changes the order in a column.
"""

from collections.abc import Sequence
from itertools import pairwise
from math import inf
from statistics import median_low

from patterngen.layout.levels import Links

_STEP = 26
"""A change of level that is less than this looks like a slip."""


def straightened(
    given: Sequence[float],
    wanted: Sequence[float],
    needed: Sequence[float],
    columns: Sequence[int],
    links: Links,
    gap: float,
) -> list[float]:
    """Items keep the heights `wanted`, or at least those `needed` where that mends a slip."""
    levels = list(given)
    ordered = sorted(range(len(levels)), key=lambda item: (columns[item], levels[item]))
    below = {a: b for a, b in pairwise(ordered) if columns[a] == columns[b]}
    above = {b: a for a, b in below.items()}

    def room(line: list[int], heights: Sequence[float] = wanted) -> tuple[float, float]:
        def limits(beside: dict[int, int], side: int) -> list[float]:
            pairs = ((item, beside[item]) for item in line if item in beside)
            return [levels[b] - side * ((heights[a] + heights[b]) / 2 + gap) for a, b in pairs]

        return max(limits(above, -1), default=-inf), min(limits(below, 1), default=inf)

    lines = [[item] for item in range(len(levels))]
    for a, b in sorted(links, key=lambda link: (given[link[0]] != given[link[1]], -links[link])):
        for moving, staying in sorted([(a, b), (b, a)], key=lambda pair: len(lines[pair[0]])):
            line, y = lines[moving], levels[staying]
            if line is lines[staying]:
                break
            step = abs(levels[moving] - y)
            least, most = room(line, needed if step < _STEP else wanted) if step else (y, y)
            if least <= y <= most:
                lines[staying] += line
                for item in line:
                    levels[item], lines[item] = y, lines[staying]

    # Branches that such a move left behind follow it.
    linked: dict[int, list[int]] = {}
    for a, b in links:
        if lines[a] is not lines[b]:
            linked.setdefault(lines[a][0], []).append(b)
            linked.setdefault(lines[b][0], []).append(a)
    for first, others in [*linked.items()] * 3:
        y, goal = levels[first], median_low(levels[other] for other in others)
        least, most = room(lines[first])
        y = min(y, max(least, goal + _STEP)) if goal < y else max(y, min(most, goal - _STEP))
        for item in lines[first]:
            levels[item] = y
    return levels
