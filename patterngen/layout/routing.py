"""Right-angled arcs between items whose columns and levels are known, and the x of each column.

A hop that changes level turns above or below a hub where there is room, and otherwise on an upright
track between two columns. Hops share a line only if they share an end and run the same way, so no
line suggests an arc that is not there.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import accumulate, pairwise
from math import sqrt
from statistics import fmean
from typing import NamedTuple

from patterngen.layout.geometry import Box, Point
from patterngen.layout.parts import Node

_TRACK = 7
"""Between two parallel lines."""
_STUB = 11
"""The least length of an arc's first and last segment: an arrowhead and a little more."""


class Item(NamedTuple):
    """A node, or a point without size where a long edge passes a column."""

    node: Node
    column: int
    y: float


class Hop(NamedTuple):
    """An edge's way from an item to one in the next column."""

    left: int
    right: int
    turned: bool
    """Whether the edge runs from right to left."""


Ports = dict[tuple[Hop, int], float]
"""Per hop and item at its end, how far from the item's centre line the hop joins it."""
Span = tuple[float, float]
"""The level at which a hop starts, and that at which it ends."""
Turn = tuple[int, float]
"""A track, and the level to which a hop goes on it."""


def route(
    items: Sequence[Item], hops: Sequence[Hop], gap: float
) -> tuple[list[Box], dict[Hop, list[Point]]]:
    """The box of each item, and the corners of each hop from left to right."""
    fans = Counter(end for hop in hops for end in ((hop.left, True), (hop.right, False)))
    hubs = _turns_at_hubs(items, hops, fans)
    ports = _ports(items, hops, hubs)

    def level(hop: Hop, end: int) -> float:
        return items[end].y + ports[hop, end]

    bundles: dict[int, dict[tuple[int, bool], dict[Hop, Span]]] = defaultdict(dict)
    for hop in hops:
        span = level(hop, hop.left), level(hop, hop.right)
        if hop not in hubs and span[0] != span[1]:
            shared = hop.left if fans[hop.left, True] >= fans[hop.right, False] else hop.right
            bundles[items[hop.left].column].setdefault((shared, hop.turned), {})[hop] = span
    widths = [0.0] * (1 + max(item.column for item in items))
    gaps = [gap] * len(widths)
    turns: dict[Hop, list[Turn]] = {}
    for item in items:
        widths[item.column] = max(widths[item.column], item.node.width)
    for column, bundled in bundles.items():
        spans = {hop: span for bundle in bundled.values() for hop, span in bundle.items()}
        found = _turns(spans, _tracks(list(bundled.values())))
        gaps[column] = max(gap, 2 * _STUB + _TRACK * max(each[-1][0] for each in found.values()))
        turns |= found
    lefts = [0.0, *accumulate(map(sum, zip(widths, gaps, strict=True)))]
    boxes = [Box(lefts[c] + widths[c] / 2, y, node.width, node.height) for node, c, y in items]

    def end_of(hop: Hop, end: int, other: int) -> list[Point]:
        box, node, aside = boxes[end], items[end].node, ports[hop, end]
        if hubs.get(hop) != end:
            reach = _reach(node, box.width, box.height, aside)
            return [(box.x + (reach if end == hop.left else -reach), box.y + aside)]
        reach, y = _reach(node, box.height, box.width, aside), level(hop, other)
        return [(box.x + aside, box.y + (reach if y > box.y else -reach)), (box.x + aside, y)]

    lines = {}
    for hop in hops:
        start, end = end_of(hop, hop.left, hop.right), end_of(hop, hop.right, hop.left)
        column = items[hop.left].column
        for track, y in turns.get(hop, ()):
            x = lefts[column] + widths[column] + _STUB + _TRACK * track
            start += [(x, start[-1][1]), (x, y)]
        lines[hop] = start + end[::-1]
    return boxes, lines


def _turns_at_hubs(
    items: Sequence[Item], hops: Sequence[Hop], fans: Counter[tuple[int, bool]]
) -> dict[Hop, int]:
    """The hops that can leave or enter a hub upright, each with that hub."""
    taken = defaultdict(list)
    for number, (node, column, y) in enumerate(items):
        taken[column].append((number, y - node.height / 2, y + node.height / 2))
    hubs = {}
    for hop in hops:
        ends = [(fans[hop.left, True], hop.left), (fans[hop.right, False], hop.right)]
        for fan, hub in sorted(ends, reverse=True):
            node, column, y = items[hub]
            low, high = sorted((y, items[hop.left + hop.right - hub].y))
            if not node.is_hub or high - low < node.height / 2 + _STUB or fan + hop.turned < 2:
                continue
            others = ((top, bottom) for number, top, bottom in taken[column] if number != hub)
            if all(top > high + _TRACK or bottom < low - _TRACK for top, bottom in others):
                taken[column].append((hub, low, high))
                hubs[hop] = hub
                break
    return hubs


def _ports(items: Sequence[Item], hops: Sequence[Hop], hubs: dict[Hop, int]) -> Ports:
    """Where arcs both enter and leave on one side of a node, the two kinds are set apart."""
    sides: dict[tuple[int, bool, bool], dict[bool, dict[Hop, float]]] = defaultdict(dict)
    for hop in hops:
        for end, other in ((hop.left, hop.right), (hop.right, hop.left)):
            upright, rightwards = hubs.get(hop) == end, end == hop.left
            drop = items[other].y - items[end].y
            side = (end, upright, drop > 0 if upright else rightwards)
            # Of two that turn the same way, the one that turns sooner takes the inside.
            pull = (1 if rightwards else -1) / abs(drop) if upright else drop
            sides[side].setdefault(rightwards != hop.turned, {})[hop] = pull
    ports: Ports = {}
    for (end, upright, _), kinds in sides.items():
        first, *rest = sorted(kinds.values(), key=lambda k: (fmean(k.values()), min(k).turned))
        ports |= {(hop, end): 0.0 for hop in first}
        for second in rest:
            step = min(_TRACK + 1, items[end].node.height * 0.45)
            straight = [not upright and 0 in kind.values() for kind in (first, second)]
            before = -step / 2 if straight[0] == straight[1] else 0 if straight[0] else -step
            ports |= {(hop, end): before for hop in first}
            ports |= {(hop, end): before + step for hop in second}
    return ports


def _tracks(bundles: list[dict[Hop, Span]]) -> dict[Hop, int]:
    """Each hop's track, counted from the left. A bundle has one, chosen so that few lines cross."""
    spans = [list(bundle.values()) for bundle in bundles]
    reaches = [(min(map(min, each)), max(map(max, each))) for each in spans]

    def meet(a: int, b: int) -> bool:
        return reaches[a][0] < reaches[b][1] + _TRACK and reaches[b][0] < reaches[a][1] + _TRACK

    def trouble(left: int, right: int) -> int:
        ends, starts = {end for _, end in spans[left]}, {start for start, _ in spans[right]}
        crossings = sum(reaches[right][0] < y < reaches[right][1] for y in ends)
        crossings += sum(reaches[left][0] < y < reaches[left][1] for y in starts)
        return crossings + 100 * sum(abs(end - start) < 3 for end in ends for start in starts)

    waiting = range(len(bundles))
    regrets = {
        a: {b: max(0, trouble(a, b) - trouble(b, a)) for b in waiting if b != a and meet(a, b)}
        for a in waiting
    }
    tracks: dict[int, int] = {}
    for _ in bundles:
        first = min(
            (a for a in waiting if a not in tracks),
            key=lambda a: sum(regret for b, regret in regrets[a].items() if b not in tracks),
        )
        tracks[first] = 1 + max((tracks.get(b, -1) for b in regrets[first]), default=-1)
    return {hop: track for number, track in tracks.items() for hop in bundles[number]}


def _turns(spans: dict[Hop, Span], tracks: dict[Hop, int]) -> dict[Hop, list[Turn]]:
    """Two hops that swap levels would share a line between their tracks, so one turns twice."""
    turns, spare = {}, max(tracks.values()) + 1
    used = [y for span in spans.values() for y in span]
    for hop, (start, end) in spans.items():
        turns[hop] = [(tracks[hop], end)]
        if any(abs(y - end) < 3 and tracks[o] > tracks[hop] for o, (y, _) in spans.items()):
            passed = sorted(y for y in used if min(start, end) <= y <= max(start, end))
            middle = fmean(max(pairwise(passed), key=lambda free: free[1] - free[0]))
            turns[hop] = [(tracks[hop], middle), (spare, end)]
            used.append(middle)
            spare += 1
    return turns


def _reach(node: Node, along: float, across: float, aside: float) -> float:
    """From a node's centre to its border, on a line that passes `aside` from the centre."""
    share = abs(aside) / (across / 2) if aside else 0
    return along / 2 * (sqrt(1 - share**2) if node.round else 1 - share if node.diamond else 1)
