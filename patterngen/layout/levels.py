"""How high each item stands in its column, so that few arcs cross and most run straight.

Graphviz finds that. It gets sizes and no text, so it needs no fonts and can misread no name.
It cannot be interrupted and holds the GIL, so all but small graphs get a process of their own.
"""

import subprocess
import sys
from collections.abc import Mapping, Sequence
from itertools import pairwise
from threading import Lock

import graphviz

SMALL = 250
"""Items and links together that Graphviz places within a few hundredths of a second."""
PATIENCE = 10.0
"""Seconds."""
_PROGRAM = """
import sys, pygraphviz
graph = pygraphviz.AGraph(string=sys.stdin.read())
sys.stdout.buffer.write(graph.draw(format="plain", prog="dot"))
"""

Links = Mapping[tuple[int, int], int]

# Graphviz keeps global state.
_LOCK = Lock()


def levels_of(
    heights: Sequence[float], columns: Sequence[int], links: Links, gap: float
) -> list[float] | None:
    """The y of each item's centre, or None if Graphviz fails or takes too long.

    Each link joins an item to one in the next column; the heavier, the straighter it runs.
    """
    dot = graphviz.Digraph(
        graph_attr={"nodesep": f"{gap / 72:.4f}", "splines": "none"},
        node_attr={"label": "", "fixedsize": "true", "shape": "box"},
    )
    for item, height in enumerate(heights):
        dot.node(str(item), width=f"{height / 72:.4f}")
    for (left, right), weight in links.items():
        dot.edge(str(left), str(right), weight=str(weight))
    run = _run_here if len(heights) + len(links) <= SMALL else _run_apart
    plain = run(dot.source)
    if plain is None:
        return None
    rows = (line.split() for line in plain.splitlines() if line.startswith(b"node "))
    found = {int(row[1]): float(round(72 * float(row[2]))) for row in rows}
    levels = [found[item] for item in range(len(heights))]
    _straighten(levels, heights, columns, links, gap - 2)
    return levels


def _straighten(
    levels: list[float], heights: Sequence[float], columns: Sequence[int], links: Links, gap: float
) -> None:
    """Graphviz centres a fork between its branches. Where there is room, line it up with one."""
    beside: list[list[int]] = [[] for _ in levels]
    for upper, lower in pairwise(sorted(range(len(levels)), key=lambda k: (columns[k], levels[k]))):
        if columns[upper] == columns[lower]:
            beside[upper].append(lower)
            beside[lower].append(upper)

    def has_room(item: int, y: float) -> bool:
        return all(
            (y - levels[other]) * (1 if levels[item] > levels[other] else -1)
            >= (heights[item] + heights[other]) / 2 + gap
            for other in beside[item]
        )

    lines = [[item] for item in range(len(levels))]
    for a, b in sorted(links, key=lambda k: (abs(levels[k[0]] - levels[k[1]]) > 0, -links[k])):
        for moving, staying in sorted([(a, b), (b, a)], key=lambda pair: len(lines[pair[0]])):
            line, y = lines[moving], levels[staying]
            if line is not lines[staying] and (
                levels[moving] == y or all(has_room(item, y) for item in line)
            ):
                lines[staying] += line
                for item in line:
                    levels[item], lines[item] = y, lines[staying]


def _run_here(source: str) -> bytes:
    import pygraphviz

    with _LOCK:
        graph = pygraphviz.AGraph(string=source)
        try:
            return bytes(graph.draw(format="plain", prog="dot"))
        finally:
            graph.close()


def _run_apart(source: str) -> bytes | None:
    command = [sys.executable, "-P", "-c", _PROGRAM]
    try:
        return subprocess.run(
            command, input=source.encode(), capture_output=True, timeout=PATIENCE, check=True
        ).stdout
    except (OSError, subprocess.SubprocessError):
        return None
