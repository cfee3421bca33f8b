"""Walking every partial order exactly, within bounds on work and memory.

A partial order is first walked with remembered steps, which is quickest where orders merge. If that
takes too much work, it is walked again with pruning. If that fails too, its patterns stay NaN: a
figure from here is exact or absent.
"""

import numpy as np

from patterngen.alignment.aligner import Aligner
from patterngen.alignment.cost_vectors import WITH_TIES
from patterngen.kernels import Codes, Floats, Ints, offsets
from patterngen.measure.clock import Clock
from patterngen.measure.concurrent.lattice_chains import cost_ranges, lattices_of
from patterngen.measure.concurrent.order_classes import (
    Orders,
    new_classes,
    new_direction,
    walk_orders,
)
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
_SHARED_TABLE_BYTES = 2**22
"""A table that is this large grows only for a partial order that fills it alone."""
_FIRST_CLASSES = 2**14
_GROWTH = 10
_MOST_RANGE_CELLS = 2**24


def walk_all(pieces: Pieces, aligner: Aligner, clock: Clock, budget: float, found: Floats) -> None:
    """Fill `found` as `walk_orders` does, for the partial orders that stay within the bounds."""
    walker, lattices = _Walker(pieces, aligner, found), lattices_of(pieces)[0]
    forward, count, allowed = walker.directions[0], len(pieces.members), walker.orders.work
    lengths = np.diff(lattices.starts)[pieces.holders.letters]
    downsets = lattices.edges.targets[lattices.starts[1:] - 1][pieces.holders.letters]
    fewest_edges, edges, nodes = (
        gather.reduceat(column, pieces.holders.starts[:-1], dtype=np.int64)
        for gather, column in ((np.minimum, lengths), (np.add, lengths), (np.add, downsets))
    )
    most = max(int(min(WORK_PER_SECOND * budget, 2**60)), 1)
    prunable = 4 * len(forward.spare) * nodes <= _MOST_RANGE_CELLS
    unpruned = np.clip(STEPS_BEFORE_PRUNING * forward.step_work * edges, 1, most)
    allowed[:] = np.where(prunable, unpruned, most) * (fewest_edges > 0)
    no_ranges = np.empty((2, 0, 2, len(forward.spare)), np.int64)
    # Batches go by the work that they may take, since what they do take differs widely.
    for batch in clock.batches(count, count, offsets(np.minimum(allowed, 2**40))):
        at = batch.start
        while (at := walker.walk(at, batch.stop, no_ranges)) < batch.stop:
            if not clock.running():
                return
            if prunable[at]:
                allowed[at] = most
                walker.walk(at, at + 1, walker.ranges(pieces.holders.word(at), nodes[at]))
            at += 1


class _Walker:
    """The tables that all partial orders share. Most logs need little, so they start small."""

    def __init__(self, pieces: Pieces, aligner: Aligner, found: Floats) -> None:
        count, codes = len(pieces.members), aligner.codes(pieces.log.activities)
        patterns = np.searchsorted(pieces.holder_of, np.arange(count + 1))
        self.orders = Orders(pieces.holders, codes, patterns, np.zeros(count, np.int64))
        self.found = found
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
            cost_ranges(own.steps, own.lattices, chain, self.orders.codes, own.spare, filled)
        return ranges

    def walk(self, at: int, stop: int, ranges: Ints) -> int:
        """As `walk_orders`. What fills up is emptied or enlarged, for one more try."""
        emptied_at = [-1, -1]
        while at < stop:
            at = self._walk(at, stop, ranges)
            if at == stop:
                break
            self.found[self.orders.patterns[at] : self.orders.patterns[at + 1]] = np.nan
            full = [k for k, d in enumerate(self.directions) if d.vectors.size[0] == len(d.slots)]
            if full:
                size, needs_more = self.table_bytes[full[0]], emptied_at[full[0]] == at
                if needs_more and size == TABLE_BYTES:
                    self._renew(full[0], size)
                    break
                if needs_more or size < _SHARED_TABLE_BYTES:
                    size = min(_GROWTH * size, TABLE_BYTES)
                emptied_at[full[0]] = at
                self._renew(full[0], size)
            elif self.classes.work[0] >= 0 and len(self.classes.shares) < MOST_CLASSES:
                room = min(_GROWTH * len(self.classes.shares), MOST_CLASSES)
                self.classes = new_classes(self.directions[0].lattices, room)
            else:
                break
        return at

    def _walk(self, at: int, stop: int, ranges: Ints) -> int:
        forward, backward = self.directions
        return walk_orders(
            forward, backward, self.classes, self.orders, at, stop, ranges, self.found
        )

    def _renew(self, k: int, size: int) -> None:
        """The old table goes first, so that the new one can have its memory."""
        steps, lattices = self.directions.pop(k)[:2]
        self.table_bytes[k] = size
        self.directions.insert(k, new_direction(steps, lattices, size))
