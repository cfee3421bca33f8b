"""Where the boxes and arcs of a graph go, from left to right.

Nodes get columns, and an edge gets a point in each column that it passes. Graphviz gives all these
their levels, and the arcs are then routed at right angles.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise

from patterngen.layout.columns import columns_of
from patterngen.layout.geometry import Box, Point
from patterngen.layout.levels import levels_of
from patterngen.layout.parts import Edges, Layout, Node, Route, framed
from patterngen.layout.routing import Hop, Item, route
from patterngen.layout.straightening import straightened

__all__ = ["Layout", "Node", "Route", "lay_out"]

MOST_ITEMS = 4000
"""Nodes and passing points together. Past it, Graphviz needs many seconds or minutes."""

_POINT = Node(0, 0, minor=True)
_LANE = 10
"""The least space between two arcs that run side by side."""


def lay_out(nodes: Sequence[Node], edges: Edges, gap: float = 22) -> Layout:
    """Boxes in the order of `nodes` and routes in the order of `edges`; y grows downwards.

    The drawing starts at the first node. `gap` is the least space between two boxes.
    """
    proper = [(tail, head) for tail, head in edges if tail != head]
    columns = columns_of(nodes, proper)
    boxes, lines = _layered(nodes, proper, columns, gap) or _stacked(nodes, proper, columns, gap)
    found = iter(lines)
    return framed(boxes, [_loop(boxes[t]) if t == h else next(found) for t, h in edges])


def _layered(
    nodes: Sequence[Node], edges: Edges, columns: list[int], gap: float
) -> tuple[list[Box], list[list[Point]]] | None:
    passed = sum(abs(columns[tail] - columns[head]) - 1 for tail, head in edges)
    if not 0 < len(nodes) + passed <= MOST_ITEMS:
        return None
    placed = list(zip(nodes, columns, strict=True))
    ways = []
    for tail, head in edges:
        left, right = sorted((tail, head), key=columns.__getitem__)
        between = range(columns[left] + 1, columns[right])
        chain = [left, *range(len(placed), len(placed) + len(between)), right]
        placed += [(_POINT, column) for column in between]
        ways.append([Hop(*pair, turned=left == head) for pair in pairwise(chain)])
    hops = list(dict.fromkeys(hop for way in ways for hop in way))
    passing = [node for node, _ in placed]
    own = [node.height + (0 if node.minor else max(gap - _LANE, 0)) for node in passing]
    heights, weights = _with_turns(passing, hops, own), _weights(passing, hops)
    levels = levels_of(heights, weights, _LANE)
    if levels is None:
        return None
    levels = straightened(
        levels, heights, own, [column for _, column in placed], weights, _LANE - 2
    )
    items = [Item(*each, y) for each, y in zip(placed, levels, strict=True)]
    boxes, lines = route(items, hops, gap)
    return boxes[: len(nodes)], [
        [point for hop in way for point in lines[hop]][:: -1 if way[0].turned else 1]
        for way in ways
    ]


def _with_turns(nodes: Sequence[Node], hops: Sequence[Hop], own: list[float]) -> list[float]:
    """`own`, with room at each fork for an arc to turn round the fork's neighbour."""
    heights = list(own)
    sides = defaultdict(list)
    for left, right, _ in hops:
        sides[left, True].append(right)
        sides[right, False].append(left)
    for (item, _), others in sides.items():
        if nodes[item].is_hub and len(others) > 1:
            heights[item] = max(heights[item], max(own[other] for other in others) + 2 * _LANE)
    return heights


def _weights(nodes: Sequence[Node], hops: Sequence[Hop]) -> dict[tuple[int, int], int]:
    """Chains run straight. At a fork the main line does, before skips, and those before loops."""
    rightwards, leftwards = Counter(h.left for h in hops), Counter(h.right for h in hops)
    weights = {}
    for left, right, turned in sorted(hops, key=lambda hop: hop.turned):
        ends = nodes[left], nodes[right]
        fork = 2 if _POINT in ends else 5 if any(end.minor for end in ends) else 12
        chained = rightwards[left] == leftwards[right] == 1
        weights[left, right] = 40 if chained else 1 if turned else fork
    return weights


def _stacked(
    nodes: Sequence[Node], edges: Edges, columns: list[int], gap: float
) -> tuple[list[Box], list[list[Point]]]:
    """A plain layout in linear time: arcs go straight, whatever they cross."""
    members: dict[int, list[int]] = {}
    for number, column in enumerate(columns):
        members.setdefault(column, []).append(number)
    placed: dict[int, Box] = {}
    left = 0.0
    for _, stacked in sorted(members.items()):
        width = max(nodes[n].width for n in stacked)
        top = -sum(nodes[n].height + gap for n in stacked) / 2
        for number in stacked:
            node = nodes[number]
            placed[number] = Box(left + width / 2, top + node.height / 2, node.width, node.height)
            top += node.height + gap
        left += width + 4 * gap
    lines = []
    for tail, head in ((placed[t], placed[h]) for t, h in edges):
        start, end = (tail.right, head.left) if tail.x < head.x else (tail.left, head.right)
        lines.append([(start, tail.y), (end, head.y)])
    return [placed[number] for number in range(len(nodes))], lines


def _loop(box: Box) -> list[Point]:
    x, y = box.right + 8, box.top - 10
    return [(box.right, box.y), (x, box.y), (x, y), (box.x, y), (box.x, box.top)]
