"""Walking every partial order exactly, within bounds on work and memory."""

import numpy as np

from patterngen.alignment.aligner import Aligner
from patterngen.alignment.cost_vectors import WITH_TIES
from patterngen.kernels import Codes, Floats, Ints
from patterngen.measure.clock import Clock
from patterngen.measure.concurrent.lattice_chains import cost_ranges
from patterngen.measure.concurrent.order_classes import (
    Bag,
    Side,
    forget,
    log_moves,
    new_bag,
    new_side,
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
    forward = new_side(pieces, aligner.steps(WITH_TIES, backward=False), backward=False)
    backward = new_side(pieces, aligner.steps(WITH_TIES, backward=True), backward=True)
    bag, codes = new_bag(forward.routes), aligner.codes(pieces.log.activities)
    count, size = len(pieces.members), len(forward.spare)
    bounds = np.searchsorted(pieces.holder_of, np.arange(count + 1)).tolist()
    lengths = np.diff(forward.routes.starts)[pieces.holders.letters]
    downsets = forward.routes.edges.targets[forward.routes.starts[1:] - 1][pieces.holders.letters]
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
        if _walk(forward, backward, bag, parts, codes, no_ranges, work, own) or not prunable:
            continue
        ranges = np.empty((2, nodes[holder] + 1, 2, size), np.int64)
        for side, chain, filled in zip(
            (forward, backward), (parts, parts[::-1].copy()), ranges, strict=True
        ):
            cost_ranges(side.steps, side.routes, chain, codes, side.spare, filled)
        _walk(forward, backward, bag, parts, codes, ranges, most, own)


def _walk(
    forward: Side,
    backward: Side,
    bag: Bag,
    parts: Codes,
    codes: Codes,
    ranges: Ints,
    work: int,
    found: Floats,
) -> bool:
    """A table that earlier partial orders have filled is emptied, for a second try."""
    for _ in range(2):
        bag.work[0] = work
        if log_moves(forward, backward, bag, parts, codes, ranges, found):
            return True
        found[:] = np.nan
        full = [side for side in (forward, backward) if side.vectors.size[0] == len(side.slots)]
        if not full:
            break
        for side in full:
            forget(side)
    return False
