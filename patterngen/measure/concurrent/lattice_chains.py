"""A partial order as one chain of lattices, and the range of costs along it.

A partial order is a sequence of *parts*, each a single event or a piece. Glued end to start, their
lattices form a graph whose paths are exactly its orders.
"""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from patterngen.alignment.cost_vectors import Steps, step
from patterngen.interning import copy
from patterngen.kernels import Codes, Ints, inner_kernel, offsets
from patterngen.patterns.downsets import Lattice
from patterngen.patterns.pieces import Pieces

LOW, HIGH = range(2)
"""The two vectors of a cost range."""


class PartLattices(NamedTuple):
    """The lattices of all parts, a single event's included, for walking in one direction.

    Part `k` has the edges from `starts[k]` on, sorted by target; none if it has no lattice.
    """

    starts: Ints
    edges: Lattice


_lattices: WeakKeyDictionary[Pieces, tuple[PartLattices, PartLattices]] = WeakKeyDictionary()


def lattices_of(pieces: Pieces) -> tuple[PartLattices, PartLattices]:
    """Forward and backward."""
    if pieces not in _lattices:
        _lattices[pieces] = (_lattices_of(pieces, False), _lattices_of(pieces, True))
    return _lattices[pieces]


def _lattices_of(pieces: Pieces, backward: bool) -> PartLattices:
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
    return PartLattices(
        offsets(lengths), Lattice._make(map(np.concatenate, zip(*parts, strict=True)))
    )


@inner_kernel
def downsets_of(lattices: PartLattices, part: int) -> int:
    """The number of a part's down-sets, but for the empty one: the last of the part before."""
    return int(lattices.edges.targets[lattices.starts[part + 1] - 1])


@inner_kernel
def cost_ranges(
    steps: Steps, lattices: PartLattices, parts: Codes, codes: Codes, spare: Ints, ranges: Ints
) -> None:
    """Write to `ranges`, per down-set of the chain of `parts`, a `LOW` and a `HIGH` cost vector.

    The vectors of all orders that lead to the down-set lie between them. A step keeps the order of
    vectors, so stepping the two bounds is enough. `codes` maps activities to the net's labels.
    """
    edges, base, node = lattices.edges, 0, 0
    copy(steps.origin, ranges[0, LOW])
    copy(steps.origin, ranges[0, HIGH])
    for part in parts:
        for e in range(lattices.starts[part], lattices.starts[part + 1]):
            old, label = ranges[base + edges.sources[e]], codes[edges.activities[e]]
            first, node = base + edges.targets[e] != node, base + edges.targets[e]
            low, high = ranges[node, LOW], ranges[node, HIGH]
            step(steps, old[LOW], label, steps.log_price, low if first else spare)
            for state in range(0 if first else len(spare)):
                low[state] = min(low[state], spare[state])
            step(steps, old[HIGH], label, steps.log_price, high if first else spare)
            for state in range(0 if first else len(spare)):
                high[state] = max(high[state], spare[state])
        base = node
