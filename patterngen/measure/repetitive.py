"""The fulfilment of repeats.

A repeat's fulfilment is the largest set of body positions at which log moves can be forbidden, in
every copy, without raising the extended trace's optimum. With an automaton, the cost vectors before
and after the repeat are computed once, so trying a set only steps through the repeat. Otherwise, or
if too many sets are tried, the extended trace is written out and aligned.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import count

import numpy as np

from patterngen.alignment.aligner import Aligner, GaveUp, skipped
from patterngen.alignment.cost_vectors import (
    NEVER,
    PLAIN,
    WITH_TIES,
    Steps,
    join,
    step,
    step_copies,
)
from patterngen.errors import InputError
from patterngen.interning import copy
from patterngen.kernels import Codes, Flags, Floats, Ints, kernel
from patterngen.measure.clock import Clock, OutOfTime
from patterngen.measure.results import Evidence, Fulfilments, Witness
from patterngen.patterns.repeats import Repeats
from patterngen.words import Words

LONGEST_EXTENDED = 2**29
"""Events per extended trace; the costs of a longer one could overflow."""
_QUICK_TRIES = 200
"""Per repeat, before it is put off until the others are done."""
_BATCH_CELLS = 2**21
_BEFORE, _AFTER = range(2)
"""The two cost vectors around a repeat."""


class _TooHard(Exception):
    """Too many sets of body positions were tried."""


def fulfil(repeats: Repeats, aligner: Aligner, clock: Clock, budget: float) -> Fulfilments:
    if repeats.lengths.max(initial=0) > LONGEST_EXTENDED:
        raise InputError(
            f"A trace has so many repeats that its extended trace exceeds {LONGEST_EXTENDED:,} "
            "events, the limit. Check the case column, or cut the longest cases."
        )
    values = np.full(len(repeats), np.nan)
    clock = clock.part("Aligning repeats", 1)
    if aligner.automaton is not None:
        size = len(aligner.automaton.states.final)
        most = _BATCH_CELLS // size // int(np.bincount(repeats.holder_of).max(initial=1))
        for batch in clock.batches(len(repeats.members), max(most, 4), repeats.holders.starts):
            _fulfil_batch(repeats, batch, aligner, values)
    left = np.flatnonzero(np.isnan(values)).tolist()
    for batch in clock.batches(len(left), 1):
        with suppress(GaveUp, OutOfTime):
            index = left[batch.start]
            values[index] = _best_script(repeats, index, aligner, clock.part(clock.stage, 0.5))[1]
    return Fulfilments(values, values, np.isfinite(values).astype(np.float64), 0.0)


def explain(repeats: Repeats, index: int, aligner: Aligner, clock: Clock, limit: int) -> Evidence:
    pattern = repeats.pattern(index)
    try:
        script, fulfilment = _best_script(repeats, index, aligner, clock)
        witness = Witness(pattern.trace, aligner.moves(pattern.trace, script), fulfilment)
    except (GaveUp, OutOfTime):
        return Evidence(pattern, (), complete=False)
    return Evidence(pattern, (witness,), complete=True)


def _best_script(
    repeats: Repeats, index: int, aligner: Aligner, clock: Clock
) -> tuple[Codes, float]:
    """The optimal alignment of the whole extended trace that is best for one repeat."""
    if not repeats.is_written(index):
        raise aligner.gave_up("memory")
    trace, spans, own = repeats.extended(index)
    start, stop, length = spans[own]
    word = aligner.codes(repeats.log.activities)[trace]

    def prices(positions: Sequence[int], price: int) -> Ints:
        log_prices = np.full(len(word), WITH_TIES.log)
        log_prices[start:stop].reshape(-1, length)[:, list(positions)] = price
        return log_prices

    # The alignment with the fewest log moves in the repeat bounds the answer from both sides.
    script = aligner.script(word, prices(range(length), WITH_TIES.log + 1), WITH_TIES)
    skips = skipped(script)
    copies = skips[start:stop].reshape(-1, length)
    known = np.flatnonzero(~copies.any(axis=0)).tolist()
    optimum = int(skips.sum()) * WITH_TIES.log + int((script >= 0).sum()) * WITH_TIES.model

    def feasible(kept: Sequence[int]) -> bool:
        clock.check()
        return aligner.cost(word, prices(kept, NEVER), WITH_TIES, optimum + 1) == optimum

    kept = _largest_feasible(length, feasible, known, int((~copies).sum()) // len(copies))
    if len(kept) > len(known):
        script = aligner.script(word, prices(kept, NEVER), WITH_TIES)
    return script, len(kept) / length


def _largest_feasible(
    length: int, feasible: Callable[[Sequence[int]], bool], best: list[int], most: int
) -> list[int]:
    """The most body positions that one optimal alignment keeps synchronous in every copy.

    A subset of a feasible set is feasible, so a set only grows by positions that fit it singly.
    """
    pending: list[tuple[list[int], list[int]]] = [([], list(range(length)))]
    while pending and len(best) < most:
        kept, others = pending.pop()
        if len(kept) + len(others) <= len(best):
            continue
        others = [position for position in others if feasible([*kept, position])]
        if len(kept) + len(others) <= len(best):
            continue
        if len(others) < 2 or feasible(kept + others):
            best = kept + others
        else:
            pending += [([*kept, others[k]], others[k + 1 :]) for k in reversed(range(len(others)))]
    return best


def _fulfil_batch(repeats: Repeats, batch: range, aligner: Aligner, values: Floats) -> None:
    """From the vectors around each repeat, so that no extended trace is written out."""
    forward, backward = aligner.steps(PLAIN, backward=False), aligner.steps(PLAIN, backward=True)
    codes = aligner.codes(repeats.log.activities)
    first, last = np.searchsorted(repeats.holder_of, [batch.start, batch.stop]).tolist()
    around = np.empty((last - first, 2, len(forward.origin)), np.int64)
    optima, whole = np.empty(last - first, np.int64), np.ones(last - first, np.bool_)
    holders = Words(
        repeats.holders.letters,
        repeats.holders.starts[batch.start : batch.stop + 1],
        repeats.copies[batch.start : batch.stop],
    )
    _surround(forward, backward, holders, codes, around, optima, whole)
    single = repeats.holders.letters[repeats.marks[first:last]] == -1
    values[first:last] = np.where(whole | single, whole, np.nan)
    for k in np.flatnonzero(~whole & ~single).tolist():
        body = codes[repeats.body(first + k)]
        copies = repeats.copies[repeats.holder_of[first + k]]
        with suppress(_TooHard):
            values[first + k] = _share_kept(forward, body, copies, around[k], optima[k])


def _share_kept(forward: Steps, body: Codes, copies: int, around: Ints, optimum: int) -> float:
    """Of a repeat that is known not to be fulfilled."""
    tries = count()

    def feasible(kept: Sequence[int]) -> bool:
        if next(tries) > _QUICK_TRIES + len(body):
            raise _TooHard
        return _least_cost(forward, body, np.array(kept), copies, around) == optimum

    return len(_largest_feasible(len(body), feasible, [], len(body) - 1)) / len(body)


@kernel
def _least_cost(forward: Steps, body: Codes, kept: Ints, copies: int, around: Ints) -> int:
    """The whole trace's least cost without a log move at the `kept` positions of any copy.

    `around` holds the vectors before and after the repeat.
    """
    log_prices = np.full(len(body), forward.log_price)
    for position in kept:
        log_prices[position] = NEVER
    costs = around[_BEFORE].copy()
    step_copies(forward, body, log_prices, copies, costs, np.empty((4, len(costs)), np.int64))
    return join(costs, around[_AFTER])


@kernel
def _surround(
    forward: Steps,
    backward: Steps,
    holders: Words,
    codes: Codes,
    around: Ints,
    optima: Ints,
    whole: Flags,
) -> None:
    """Per repeat, write the vectors `around` it, its trace's optimum, and whether it is `whole`.

    `holders` are spelt as in `Repeats`, but their counts are the copies of each body; `codes` maps
    their letters to the net's labels. `whole` comes all true, and where an optimal alignment has no
    log move, that is all there is to know.
    """
    costs = np.empty(len(forward.origin), np.int64)
    spare = np.empty((4, len(costs)), np.int64)
    first = 0
    for holder in range(len(holders.counts)):
        letters = holders.letters[holders.starts[holder] : holders.starts[holder + 1]]
        copies, size = holders.counts[holder], len(letters)
        word, mirror = np.empty(size, np.int32), np.empty(size, np.int32)
        for i in range(size):
            word[i] = mirror[size - 1 - i] = codes[max(letters[i], 0)]
        plain, spans = np.full(size, forward.log_price), np.empty((size, 2), np.int64)
        copy(forward.origin, costs)
        i, found = 0, 0
        while i < size:
            if letters[i] < 0:
                spans[found, 0], spans[found, 1] = i + 1, i + 1 - letters[i]
                copy(costs, around[first + found, _BEFORE])
                step_copies(forward, word[i + 1 : spans[found, 1]], plain, copies, costs, spare)
                i, found = spans[found, 1], found + 1
            else:
                step(forward, costs, word[i], plain[i], spare[0])
                copy(spare[0], costs)
                i += 1
        optimum = join(costs, backward.origin)
        # A plain cost counts all moves that cost above the log price, and model moves below it.
        log_moves = optimum // forward.log_price - optimum % forward.log_price
        copy(backward.origin, costs)
        for k in range(found - 1 if log_moves else -1, -1, -1):
            start, stop = spans[k, 0], spans[k, 1]
            for j in range(i - 1, stop - 1, -1):
                step(backward, costs, word[j], plain[j], spare[0])
                copy(spare[0], costs)
            copy(costs, around[first + k, _AFTER])
            least = _least_cost(
                forward, word[start:stop], np.arange(stop - start), copies, around[first + k]
            )
            optima[first + k], whole[first + k] = optimum, least == optimum
            if k:
                step_copies(
                    backward, mirror[size - stop : size - start], plain, copies, costs, spare
                )
            i = start - 1
        first += found
