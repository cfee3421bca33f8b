"""Walking every partial order exactly, within bounds on work and memory.

A partial order is first walked with remembered steps, which is quickest where orders merge. If that
takes too much work, it is walked again with pruning. If that fails too, its patterns stay NaN: a
figure from here is exact or absent.
"""

import numpy as np

from patterngen.alignment.aligner import Aligner
from patterngen.alignment.cost_vectors import WITH_TIES
from patterngen.kernels import Codes, Floats, Ints
from patterngen.measure.clock import Clock
from patterngen.measure.concurrent.lattice_chains import cost_ranges, lattices_of
from patterngen.measure.concurrent.order_classes import log_moves, new_classes, new_direction
from patterngen.patterns.pieces import Pieces

WORK_PER_SECOND = 30_000_000
"""What one partial order may take before it is sampled: a few percent of the budget."""
STEPS_BEFORE_PRUNING = 2
"""Per edge. Pruning merges many more orders, but cannot reuse steps, so it is tried second."""
TABLE_BYTES = 48 * 2**20
"""Per direction, at most."""
MOST_CLASSES = 4_000_000
"""Pairs of a down-set and a vector, in one walk."""
_FIRST_TABLE_BYTES = 2**19
_FIRST_CLASSES = 2**14
_GROWTH = 10
_MOST_RANGE_CELLS = 2**24


def walk_all(pieces: Pieces, aligner: Aligner, clock: Clock, budget: float, found: Floats) -> None:
    """Fill `found` as `log_moves` does, for the partial orders that stay within the bounds."""
    walker, lattices = _Walker(pieces, aligner), lattices_of(pieces)[0]
    count, size = len(pieces.members), len(walker.directions[0].spare)
    bounds = np.searchsorted(pieces.holder_of, np.arange(count + 1)).tolist()
    lengths = np.diff(lattices.starts)[pieces.holders.letters]
    downsets = lattices.edges.targets[lattices.starts[1:] - 1][pieces.holders.letters]
    has_lattices, edges, nodes = (
        gather.reduceat(column, pieces.holders.starts[:-1], dtype=np.int64).tolist()
        for gather, column in ((np.minimum, lengths), (np.add, lengths), (np.add, downsets))
    )
    most = int(min(WORK_PER_SECOND * budget, 2**60))
    per_edge = STEPS_BEFORE_PRUNING * walker.directions[0].step_work
    no_ranges = np.empty((2, 0, 2, size), np.int64)
    for holder in np.flatnonzero(has_lattices).tolist():
        if not clock.running(holder / count):
            return
        parts, own = pieces.holders.word(holder), found[bounds[holder] : bounds[holder + 1]]
        prunable = 4 * size * nodes[holder] <= _MOST_RANGE_CELLS
        work = min(per_edge * edges[holder], most) if prunable else most
        if not walker.walk(parts, no_ranges, work, own) and prunable:
            walker.walk(parts, walker.ranges(parts, nodes[holder]), most, own)


class _Walker:
    """The tables that all partial orders share. Most logs need little, so they start small."""

    def __init__(self, pieces: Pieces, aligner: Aligner) -> None:
        self.codes = aligner.codes(pieces.log.activities)
        self.table_bytes = [min(_FIRST_TABLE_BYTES, TABLE_BYTES)] * 2
        self.directions = [
            new_direction(aligner.steps(WITH_TIES, backward=backward), own, self.table_bytes[0])
            for backward, own in zip((False, True), lattices_of(pieces), strict=True)
        ]
        self.classes = new_classes(self.directions[0].lattices, min(_FIRST_CLASSES, MOST_CLASSES))

    def ranges(self, parts: Codes, downsets: int) -> Ints:
        """Both directions' `cost_ranges`."""
        ranges = np.empty((2, downsets + 1, 2, len(self.directions[0].spare)), np.int64)
        chains = parts, parts[::-1].copy()
        for own, chain, filled in zip(self.directions, chains, ranges, strict=True):
            cost_ranges(own.steps, own.lattices, chain, self.codes, own.spare, filled)
        return ranges

    def walk(self, parts: Codes, ranges: Ints, work: int, found: Floats) -> bool:
        """What fills up is enlarged. A table at its limit is emptied, once, for another try."""
        emptied = False
        while True:
            forward, backward = self.directions
            self.classes.work[0] = work
            if log_moves(forward, backward, self.classes, parts, self.codes, ranges, found):
                return True
            found[:] = np.nan
            full = [k for k, d in enumerate(self.directions) if d.vectors.size[0] == len(d.slots)]
            if full:
                at_limit = self.table_bytes[full[0]] == TABLE_BYTES
                self._renew(full[0])
                if at_limit and emptied:
                    return False
                emptied |= at_limit
            elif self.classes.work[0] >= 0 and len(self.classes.shares) < MOST_CLASSES:
                room = min(_GROWTH * len(self.classes.shares), MOST_CLASSES)
                self.classes = new_classes(forward.lattices, room)
            else:
                return False

    def _renew(self, k: int) -> None:
        old = self.directions[k]
        self.table_bytes[k] = min(_GROWTH * self.table_bytes[k], TABLE_BYTES)
        self.directions[k] = new_direction(old.steps, old.lattices, self.table_bytes[k])
