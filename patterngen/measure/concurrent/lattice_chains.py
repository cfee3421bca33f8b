"""A partial order as one chain of lattices, and the range of costs along it."""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from patterngen.alignment.cost_vectors import Steps, step
from patterngen.interning import copy
from patterngen.kernels import Codes, Ints, inner_kernel, offsets
from patterngen.patterns.downsets import Lattice
from patterngen.patterns.pieces import Pieces


class Routes(NamedTuple):
    """The lattices of all parts, a single event's included, for walking in one direction.

    Part `k` has the edges from `starts[k]` on, sorted by target; none if it has no lattice.
    """

    starts: Ints
    edges: Lattice


_routes: WeakKeyDictionary[Pieces, tuple[Routes, Routes]] = WeakKeyDictionary()


def routes_of(pieces: Pieces) -> tuple[Routes, Routes]:
    """Forward and backward."""
    if pieces not in _routes:
        _routes[pieces] = (_routes_of(pieces, False), _routes_of(pieces, True))
    return _routes[pieces]


def _routes_of(pieces: Pieces, backward: bool) -> Routes:
    # A path's chances multiply to one over the number of orders, whichever way it is walked.
    codes = np.arange(len(pieces.log.activities), dtype=np.int32)
    parts = [Lattice(codes * 0, codes * 0 + 1, codes, np.ones(len(codes)))]
    for shape in pieces.shapes:
        lattice = shape.lattice or Lattice(codes[:0], codes[:0], codes[:0], np.ones(0))
        if backward:
            sources, targets, activities, chances = Lattice._make(c[::-1] for c in lattice)
            parts.append(Lattice(targets[:1] - targets, targets[:1] - sources, activities, chances))
        else:
            order = np.argsort(lattice.targets, kind="stable")
            parts.append(Lattice._make(column[order] for column in lattice))
    lengths = [1] * len(codes) + [len(part.sources) for part in parts[1:]]
    return Routes(offsets(lengths), Lattice._make(map(np.concatenate, zip(*parts, strict=True))))


@inner_kernel
def downsets_of(routes: Routes, part: int) -> int:
    """But for the empty one, which is the last of the part before."""
    return int(routes.edges.targets[routes.starts[part + 1] - 1])


@inner_kernel
def cost_ranges(
    steps: Steps, routes: Routes, parts: Codes, codes: Codes, spare: Ints, ranges: Ints
) -> None:
    """Per down-set of the chain, a vector below and one above those of all orders that lead to it.

    A step keeps the order of vectors, so stepping the two bounds is enough.
    """
    edges, base, node = routes.edges, 0, 0
    copy(steps.origin, ranges[0, 0])
    copy(steps.origin, ranges[0, 1])
    for part in parts:
        for e in range(routes.starts[part], routes.starts[part + 1]):
            old, label = ranges[base + edges.sources[e]], codes[edges.activities[e]]
            first, node = base + edges.targets[e] != node, base + edges.targets[e]
            low, high = ranges[node, 0], ranges[node, 1]
            step(steps, old[0], label, steps.log_price, low if first else spare)
            for state in range(0 if first else len(spare)):
                low[state] = min(low[state], spare[state])
            step(steps, old[1], label, steps.log_price, high if first else spare)
            for state in range(0 if first else len(spare)):
                high[state] = max(high[state], spare[state])
        base = node
