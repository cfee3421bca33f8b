"""A net's layout, found once and kept while what is drawn over it changes."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from hashlib import sha256
from typing import NamedTuple

from patterngen.errors import InputError
from patterngen.layout.geometry import Box
from patterngen.layout.graph import Node, Route, lay_out
from patterngen.layout.labels import wrapped
from patterngen.net import Net
from patterngen.views.drawing.shapes import node_for

LARGEST_DRAWN = 20_000
"""Places, transitions and arcs together; a browser cannot pan much more."""

_PLACE = Node(22, 22, round=True)
_MARKED_PLACE = Node(28, 28, round=True)
_SILENT = Node(9, 24, minor=True)
# Room for the dashed arcs and the badges that go over the layout.
_MARGIN = 44


class Arc(NamedTuple):
    source: str
    target: str
    weight: int
    route: Route


@dataclass(frozen=True, eq=False)
class NetLayout:
    key: str
    """The same for equal nets, in every process."""
    frame: Box
    boxes: Mapping[str, Box]
    """By the id of a place or transition."""
    arcs: tuple[Arc, ...]


@lru_cache(maxsize=64)
def layout_of(net: Net) -> NetLayout:
    if net.size > LARGEST_DRAWN:
        raise InputError(
            f"{net.name} is too large to draw: it has {net.size:,} places, transitions and arcs, "
            f"and the limit is {LARGEST_DRAWN:,}. Its scores and findings are not affected."
        )
    nodes = dict.fromkeys(net.initial, _MARKED_PLACE)
    ends = {place for final in net.finals for place in final}
    consumed = {place for t in net.transitions for place in t.inputs}
    for place in net.places:
        end = _MARKED_PLACE._replace(last=place not in consumed)
        nodes.setdefault(place, end if place in ends else _PLACE)
    weights: Counter[tuple[str, str]] = Counter()
    for t in net.transitions:
        nodes[t.id] = _SILENT if t.label is None else node_for(wrapped(t.label))
        weights.update([*((p, t.id) for p in t.inputs), *((t.id, p) for p in t.outputs)])
    number = {node: n for n, node in enumerate(nodes)}
    layout = lay_out(list(nodes.values()), [(number[a], number[b]) for a, b in weights])
    return NetLayout(
        key=sha256(ascii((net.places, net.transitions, net.initial)).encode()).hexdigest()[:16],
        frame=layout.frame.grown(_MARGIN),
        boxes=dict(zip(nodes, layout.boxes, strict=True)),
        arcs=tuple(
            Arc(*pair, weights[pair], route)
            for pair, route in zip(weights, layout.routes, strict=True)
        ),
    )
