"""A model's figures and arcs in their places: found once, and kept while the marks change."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from hashlib import sha256
from typing import Literal, NamedTuple

from patterngen.errors import InputError
from patterngen.layout.geometry import Box, Point
from patterngen.layout.graph import Layout, Node, lay_out
from patterngen.layout.labels import narrow
from patterngen.layout.wrapping import wrap
from patterngen.net import Net
from patterngen.views.drawing.shapes import node_for

Notation = Literal["petri", "bpmn"]
NOTATIONS: dict[Notation, str] = {"petri": "Petri net", "bpmn": "BPMN"}

CONTAINERS = ("pool", "lane", "subprocess")
"""The kinds of figure that others lie in."""

LARGEST_DRAWN = 20_000
"""Places, transitions and arcs together; a browser cannot pan much more."""

_PLACE = Node(18, 18, round=True)
_MARKED_PLACE = Node(24, 24, round=True)
_SILENT = Node(8, 20, minor=True)
_GAP = 17
# Room for the dashed arcs and the badges that go over the layout.
_BESIDE, _ABOVE = 12, 26


class Figure(NamedTuple):
    id: str
    kind: str
    """place, silent, task, or another kind of BPMN shape."""
    parts: frozenset[str]
    """The ids of the net's places and transitions that it stands for."""
    activity: str | None = None
    lines: tuple[str, ...] = ()
    marker: str = ""
    tokens: tuple[int, int] = (0, 0)
    """A place's at the start, and the most that it has at an end."""
    name: str = ""
    box: Box = Box(0, 0, 0, 0)
    name_box: Box | None = None
    """Where its `lines` go, if it is too small to hold them."""


class Arc(NamedTuple):
    source: str
    target: str
    parts: frozenset[Hashable]
    """Ids as for a figure. In a net: its transition, and the pair of its ends."""
    caption: str = ""
    corners: tuple[Point, ...] = ()
    is_flow: bool = True


@dataclass(frozen=True, eq=False)
class Scene:
    notation: Notation
    frame: Box
    figures: tuple[Figure, ...]
    arcs: tuple[Arc, ...]
    length: float
    """Its width in one row; 0 if it is never wrapped."""
    key: str
    """Equal while the figures stay where they are, in every process."""


def scene_of(
    notation: Notation, figures: Sequence[Figure], arcs: Sequence[Arc], frame: Box, length: float
) -> Scene:
    frame = frame._replace(width=frame.width + 2 * _BESIDE, height=frame.height + 2 * _ABOVE)
    key = sha256(ascii([(f.id, f.box) for f in figures]).encode()).hexdigest()[:16]
    return Scene(notation, frame, tuple(figures), tuple(arcs), length, key)


def arranged(
    notation: Notation, sized: Sequence[tuple[Figure, Node]], arcs: Sequence[Arc], room: int | None
) -> Scene:
    """Lay out figures from the first one on, in rows that are at most `room` wide."""
    number = {figure.id: n for n, (figure, _) in enumerate(sized)}
    edges = tuple((number[arc.source], number[arc.target]) for arc in arcs)
    flat = _in_one_row(tuple(node for _, node in sized), edges)
    layout = wrap(flat, room - 2 * _BESIDE) if room else flat
    return scene_of(
        notation,
        [figure._replace(box=box) for (figure, _), box in zip(sized, layout.boxes, strict=True)],
        [arc._replace(corners=r.corners) for arc, r in zip(arcs, layout.routes, strict=True)],
        layout.frame,
        flat.frame.width + 2 * _BESIDE,
    )


@lru_cache(maxsize=64)
def _in_one_row(nodes: tuple[Node, ...], edges: tuple[tuple[int, int], ...]) -> Layout:
    return lay_out(nodes, edges, _GAP)


def task(name: str, activity: str, parts: frozenset[str]) -> tuple[Figure, Node]:
    lines = narrow(activity)
    return Figure(name, "task", parts, activity, lines, name=activity), node_for(lines)


def check_size(net: Net) -> None:
    if net.size > LARGEST_DRAWN:
        raise InputError(
            f"{net.name} is too large to draw: it has {net.size:,} places, transitions and arcs, "
            f"and the limit is {LARGEST_DRAWN:,}. Its scores and findings are not affected."
        )


@lru_cache(maxsize=64)
def petri_scene(net: Net, room: int | None = None) -> Scene:
    check_size(net)
    consumed = {place for t in net.transitions for place in t.inputs}
    sized = []
    for name in dict.fromkeys((*net.initial, *net.places)):
        start, end = net.initial.count(name), max((f.count(name) for f in net.finals), default=0)
        node = _MARKED_PLACE if start or end else _PLACE
        place = Figure(name, "place", frozenset([name]), tokens=(start, end))
        sized.append((place, node._replace(last=end > 0 and name not in consumed)))
    for t in net.transitions:
        parts = frozenset([t.id])
        silent = Figure(t.id, "silent", parts), _SILENT
        sized.append(silent if t.label is None else task(t.id, t.label, parts))
    places = set(net.places)
    arcs = [
        Arc(*ends, frozenset([*ends, ends]) - places, str(weight) if weight > 1 else "")
        for ends, weight in arcs_of(net).items()
    ]
    return arranged("petri", sized, arcs, room)


def arcs_of(net: Net) -> Counter[tuple[str, str]]:
    """The weight of each arc, by its source and target."""
    return Counter(
        ends
        for t in net.transitions
        for ends in (*((p, t.id) for p in t.inputs), *((t.id, p) for p in t.outputs))
    )


def nodes_of(net: Net) -> frozenset[str]:
    return frozenset([*net.places, *(t.id for t in net.transitions)])


def overlaid(before: Net, after: Net) -> Net:
    """`after` with all that `before` had too. It is for drawing: its runs mean nothing."""
    transitions = {t.id: t for t in before.transitions}
    for t in after.transitions:
        old = transitions.get(t.id, t)
        transitions[t.id] = replace(
            t,
            inputs=t.inputs + tuple(p for p in old.inputs if p not in t.inputs),
            outputs=t.outputs + tuple(p for p in old.outputs if p not in t.outputs),
        )
    places = tuple(dict.fromkeys(before.places + after.places))
    return replace(after, places=places, transitions=tuple(transitions.values()))
