"""Where the boxes and arcs of a graph go, from left to right.

Graphviz gets sizes and no text. So it needs no fonts, and no name can be misread as DOT.
"""

import json
from collections import defaultdict
from collections.abc import Sequence
from threading import Lock
from typing import NamedTuple

import graphviz
import pygraphviz

from patterngen.layout.geometry import Box, Point, around

Edges = Sequence[tuple[int, int]]

# Graphviz cannot be interrupted, and past these it needs many seconds or minutes.
MOST_NODES = 900
MOST_ARC_LENGTH = 3000
"""Summed over all arcs, in columns."""

# Graphviz keeps global state.
_LOCK = Lock()


class Node(NamedTuple):
    width: float
    height: float
    round: bool = False
    minor: bool = False
    """Whether it gives way: arcs bend for it, and it runs right to left if it only leads back."""
    last: bool = False


class Route(NamedTuple):
    """A chain of cubic curves, and the point of the arrowhead that follows it."""

    points: tuple[Point, ...]
    tip: Point


class Layout(NamedTuple):
    frame: Box
    boxes: tuple[Box, ...]
    routes: tuple[Route, ...]


def lay_out(nodes: Sequence[Node], edges: Edges, gap: float = 22) -> Layout:
    """Boxes in the order of `nodes` and routes in the order of `edges`; y grows downwards.

    The drawing starts at the first node. `gap` is the least space between two boxes.
    """
    columns = _columns(len(nodes), edges)
    turned = _ways_back(nodes, edges, columns)
    forward = [edge[::-1] if n in turned else edge for n, edge in enumerate(edges)]
    length = sum(abs(columns[tail] - columns[head]) for tail, head in edges)
    if len(nodes) > MOST_NODES or length > MOST_ARC_LENGTH:
        return _in_columns(nodes, edges, columns, gap)
    with _LOCK:
        graph = pygraphviz.AGraph(string=_dot(nodes, forward, turned, gap))
        try:
            drawn = json.loads(graph.draw(format="json0", prog="dot"))
        finally:
            graph.close()
    _, _, width, height = map(float, drawn["bb"].split(","))

    def point(text: str) -> Point:
        x, y = text.split(",")[-2:]
        return float(x), height - float(y)

    centres = {int(node["name"]): point(node["pos"]) for node in drawn["objects"] if "pos" in node}
    splines = {int(e["id"]): e["pos"].split() for e in drawn.get("edges", ()) if "pos" in e}
    boxes = tuple(Box(*centres[n], node.width, node.height) for n, node in enumerate(nodes))
    routes = []
    for number, (tail, head) in enumerate(edges):
        if number in splines:
            tip, *points = map(point, splines[number])
            routes.append(Route(tuple(points[:: -1 if number in turned else 1]), tip))
        else:
            routes.append(_direct(boxes[tail], boxes[head]))
    return Layout(Box(width / 2, height / 2, width, height), boxes, tuple(routes))


def _ways_back(nodes: Sequence[Node], edges: Edges, columns: list[int]) -> set[int]:
    """The numbers of the edges through minor nodes that only close a loop."""
    entering, leaving = defaultdict(list), defaultdict(list)
    for number, (tail, head) in enumerate(edges):
        leaving[tail].append(number)
        entering[head].append(number)
    return {
        number
        for n, node in enumerate(nodes)
        if node.minor and len(entering[n]) == len(leaving[n]) == 1
        if columns[edges[leaving[n][0]][1]] < columns[edges[entering[n][0]][0]]
        for number in entering[n] + leaving[n]
    }


def _dot(nodes: Sequence[Node], edges: Edges, turned: set[int], gap: float) -> str:
    def inches(points: float) -> str:
        return f"{points / 72:.4f}"

    dot = graphviz.Digraph(
        graph_attr={"rankdir": "LR", "nodesep": inches(gap), "ranksep": inches(max(gap, 22))},
        node_attr={"label": "", "fixedsize": "true"},
        edge_attr={"arrowsize": "0.6"},
    )
    for number, node in enumerate(nodes):
        shape = "ellipse" if node.round else "box"
        dot.node(str(number), shape=shape, width=inches(node.width), height=inches(node.height))
    present = set(edges)
    for number, (tail, head) in enumerate(edges):
        # Heavy edges run straight: the main line before skips, and those before self-loops.
        weight = "3" if nodes[tail].minor or nodes[head].minor else "9"
        if (head, tail) in present:
            weight = "1"
        direction = "back" if number in turned else "forward"
        dot.edge(str(tail), str(head), id=str(number), weight=weight, dir=direction)
    with dot.subgraph(graph_attr={"rank": "sink"}) as end:
        for number in (number for number, node in enumerate(nodes) if node.last):
            end.node(str(number))
    return str(dot.source)


def _columns(count: int, edges: Edges) -> list[int]:
    """Each node's longest distance from the left, without the edges that close a cycle."""
    heads: list[list[int]] = [[] for _ in range(count)]
    for tail, head in edges:
        heads[tail].append(head)
    seen: set[int] = set()
    finished: dict[int, int] = {}
    stack = [(-1, iter(range(count)))]
    while stack:
        node, rest = stack[-1]
        following = next((head for head in rest if head not in seen), None)
        if following is not None:
            seen.add(following)
            stack.append((following, iter(heads[following])))
            continue
        stack.pop()
        if stack:
            finished[node] = len(finished)
    columns = [0] * count
    for node in reversed(finished):
        for head in heads[node]:
            if finished[head] < finished[node]:
                columns[head] = max(columns[head], columns[node] + 1)
    return columns


def _in_columns(nodes: Sequence[Node], edges: Edges, columns: list[int], gap: float) -> Layout:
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
        left += width + 2 * gap
    boxes = tuple(placed[number] for number in range(len(nodes)))
    return Layout(around(boxes), boxes, tuple(_direct(boxes[t], boxes[h]) for t, h in edges))


def _direct(tail: Box, head: Box) -> Route:
    if tail.x <= head.x:
        start, tip, end = (tail.right, tail.y), (head.left, head.y), (head.left - 7, head.y)
    else:
        start, tip, end = (tail.left, tail.y), (head.right, head.y), (head.right + 7, head.y)
    middle = (start[0] + end[0]) / 2
    return Route((start, (middle, tail.y), (middle, head.y), end), tip)
