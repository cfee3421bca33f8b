"""How high each item stands in its column, so that few arcs cross and most run straight.

Graphviz finds that. It gets sizes and no text, so it needs no fonts and can misread no name.
It cannot be interrupted and holds the GIL, so all but small graphs get a process of their own.
"""

import subprocess
import sys
from collections.abc import Mapping, Sequence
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


def levels_of(heights: Sequence[float], links: Links, gap: float) -> list[float] | None:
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
    return [found[item] for item in range(len(heights))]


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
