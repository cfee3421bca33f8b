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
from patterngen.measure.concurrent.lattice_chains import cost_ranges
from patterngen.measure.concurrent.order_classes import (
    Classes,
    Direction,
    forget,
    log_moves,
    new_classes,
    new_direction,
    step_work,
)
from patterngen.patterns.pieces import Pieces

WORK_PER_SECOND = 30_000_000
"""What one partial order may take before it is sampled: a few percent of the budget."""
STEPS_BEFORE_PRUNING = 2
"""Per edge. Pruning merges many more orders, but cannot reuse steps, so it is tried second."""
_MOST_RANGE_CELLS = 2**24


def walk_all(pieces: Pieces, aligner: Aligner, clock: Clock, budget: float, found: Floats) -> None:
    """Fill `found` as `log_moves` does, for the partial orders that stay within the bounds."""
    forward = new_direction(pieces, aligner.steps(WITH_TIES, backward=False), backward=False)
    backward = new_direction(pieces, aligner.steps(WITH_TIES, backward=True), backward=True)
    classes, codes = new_classes(forward.lattices), aligner.codes(pieces.log.activities)
    count, size = len(pieces.members), len(forward.spare)
    bounds = np.searchsorted(pieces.holder_of, np.arange(count + 1)).tolist()
    lengths = np.diff(forward.lattices.starts)[pieces.holders.letters]
    downsets = forward.lattices.edges.targets[forward.lattices.starts[1:] - 1][
        pieces.holders.letters
    ]
    has_lattices, edges, nodes = (
        gather.reduceat(column, pieces.holders.starts[:-1], dtype=np.int64).tolist()
        for gather, column in ((np.minimum, lengths), (np.add, lengths), (np.add, downsets))
    )
    most = int(min(WORK_PER_SECOND * budget, 2**60))
    per_edge = STEPS_BEFORE_PRUNING * step_work(forward)
    no_ranges = np.empty((2, 0, 2, size), np.int64)
    for holder in np.flatnonzero(has_lattices).tolist():
        if not clock.running(holder / count):
            return
        parts, own = pieces.holders.word(holder), found[bounds[holder] : bounds[holder + 1]]
        prunable = 4 * size * nodes[holder] <= _MOST_RANGE_CELLS
        work = min(per_edge * edges[holder], most) if prunable else most
        if _walk(forward, backward, classes, parts, codes, no_ranges, work, own) or not prunable:
            continue
        ranges = np.empty((2, nodes[holder] + 1, 2, size), np.int64)
        for direction, chain, filled in zip(
            (forward, backward), (parts, parts[::-1].copy()), ranges, strict=True
        ):
            cost_ranges(direction.steps, direction.lattices, chain, codes, direction.spare, filled)
        _walk(forward, backward, classes, parts, codes, ranges, most, own)


def _walk(
    forward: Direction,
    backward: Direction,
    classes: Classes,
    parts: Codes,
    codes: Codes,
    ranges: Ints,
    work: int,
    found: Floats,
) -> bool:
    """A table that earlier partial orders have filled is emptied, for a second try."""
    for _ in range(2):
        classes.work[0] = work
        if log_moves(forward, backward, classes, parts, codes, ranges, found):
            return True
        found[:] = np.nan
        full = [
            direction
            for direction in (forward, backward)
            if direction.vectors.size[0] == len(direction.slots)
        ]
        if not full:
            break
        for direction in full:
            forget(direction)
    return False
