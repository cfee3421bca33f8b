"""The fulfilment of repeats."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

import numpy as np

from patterngen.alignment.aligner import Aligner, GaveUp, skipped
from patterngen.alignment.vectors import NEVER, PLAIN, Steps, join, step, step_copies
from patterngen.errors import InputError
from patterngen.interning import copy
from patterngen.kernels import Codes, Flags, Ints, kernel
from patterngen.measure.clock import Clock, OutOfTime
from patterngen.measure.results import Evidence, Fulfilments, Witness
from patterngen.patterns.repeats import Repeats
from patterngen.words import Words

LONGEST_EXTENDED = 2**29
"""Events per extended trace; the costs of a longer one could overflow."""
LONGEST_ALIGNED = 2_000_000
"""Events per extended trace that is written out, to be searched or shown."""
_BATCH_CELLS = 2**21


def fulfil(repeats: Repeats, aligner: Aligner, clock: Clock, budget: float) -> Fulfilments:
    lengths = _extended_lengths(repeats)
    if lengths.max(initial=0) > LONGEST_EXTENDED:
        raise InputError(
            f"A trace has so many repeats that its extended trace exceeds {LONGEST_EXTENDED:,} "
            "events, the limit. Check the case column, or cut the longest cases."
        )
    values = np.full(len(repeats), np.nan)
    clock = clock.part("Aligning repeats", 1)
    with suppress(OutOfTime):
        if aligner.automaton is None:
            for batch in clock.batches(len(repeats), 1):
                if lengths[repeats.holder_of[batch.start]] <= LONGEST_ALIGNED:
                    with suppress(GaveUp):
                        values[batch.start] = _best_script(repeats, batch.start, aligner, clock)[1]
        else:
            size = len(aligner.automaton.states.final)
            most = _BATCH_CELLS // size // int(np.bincount(repeats.holder_of).max(initial=1))
            for batch in clock.batches(len(repeats.members), max(most, 16)):
                _fulfil_batch(repeats, batch, aligner, clock, values)
    return Fulfilments(values, values, np.isfinite(values).astype(np.float64), 0.0)


def explain(repeats: Repeats, index: int, aligner: Aligner, clock: Clock, limit: int) -> Evidence:
    pattern = repeats.pattern(index)
    try:
        script, fulfilment = _best_script(repeats, index, aligner, clock)
        witness = Witness(pattern.trace, aligner.moves(pattern.trace, script), fulfilment)
    except (GaveUp, OutOfTime):
        return Evidence(pattern, (), complete=False)
    return Evidence(pattern, (witness,), complete=True)


def _extended_lengths(repeats: Repeats) -> Ints:
    """Per holder; its single events are counted once too often at most."""
    bodies = -repeats.holders.letters[repeats.marks]
    repeated = np.bincount(repeats.holder_of, bodies, len(repeats.members)).astype(np.int64)
    return (repeated + 1) * repeats.copies


def _best_script(
    repeats: Repeats, index: int, aligner: Aligner, clock: Clock
) -> tuple[Codes, float]:
    """The optimal alignment of the whole extended trace that is best for one repeat."""
    trace, spans, own = repeats.extended(index)
    start, stop, length = spans[own]
    word = aligner.codes(repeats.log.activities)[trace]

    def prices(kept: Sequence[int]) -> Ints:
        log_prices = np.full(len(word), PLAIN.log)
        log_prices[start:stop].reshape(-1, length)[:, list(kept)] = NEVER
        return log_prices

    script = aligner.script(word, prices(()), PLAIN)
    skips: Flags = skipped(script)
    lost = int(skips[start:stop].reshape(-1, length).any(axis=0).sum())
    if not lost:
        return script, 1.0
    optimum = int(skips.sum()) * PLAIN.log + int((script >= 0).sum()) * PLAIN.model

    def feasible(kept: Sequence[int]) -> bool:
        return aligner.cost(word, prices(kept), PLAIN, optimum + 1) == optimum

    kept = _largest_feasible(length, feasible, clock)
    if len(kept) > length - lost:
        script = aligner.script(word, prices(kept), PLAIN)
    return script, len(kept) / length


def _largest_feasible(
    length: int, feasible: Callable[[Sequence[int]], bool], clock: Clock
) -> Sequence[int]:
    """The most body positions that one optimal alignment keeps synchronous in every copy.

    A subset of a feasible set is feasible, so a set only grows by positions that fit it singly.
    """
    best: list[int] = []
    pending: list[tuple[list[int], list[int]]] = [([], list(range(length)))]
    while pending:
        kept, others = pending.pop()
        if len(kept) + len(others) <= len(best):
            continue
        others = [position for position in others if feasible([*kept, position])]
        if len(kept) + len(others) <= len(best):
            continue
        if len(others) < 2 or feasible(kept + others):
            best = kept + others
        else:
            clock.check()
            pending += [([*kept, others[k]], others[k + 1 :]) for k in reversed(range(len(others)))]
    return best


def _fulfil_batch(
    repeats: Repeats, batch: range, aligner: Aligner, clock: Clock, values: np.ndarray
) -> None:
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
        feasible = partial(_feasible, forward, body, copies, around[k], optima[k])
        values[first + k] = len(_largest_feasible(len(body), feasible, clock)) / len(body)


def _feasible(
    forward: Steps, body: Codes, copies: int, around: Ints, optimum: int, kept: Sequence[int]
) -> bool:
    return _least_cost(forward, body, np.array(kept), copies, around) == optimum


@kernel
def _least_cost(forward: Steps, body: Codes, kept: Ints, copies: int, around: Ints) -> int:
    """Of the whole trace, without a log move at the `kept` positions of any copy."""
    log_prices = np.full(len(body), forward.log_price)
    for position in kept:
        log_prices[position] = NEVER
    costs = around[0].copy()
    step_copies(forward, body, log_prices, copies, costs, np.empty((4, len(costs)), np.int64))
    return join(costs, around[1])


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
    """Per repeat: the vectors before and after it, the optimum, and whether it is fulfilled.

    `holders.counts` are the copies of each body.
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
        i, count = 0, 0
        while i < size:
            if letters[i] < 0:
                spans[count, 0], spans[count, 1] = i + 1, i + 1 - letters[i]
                copy(costs, around[first + count, 0])
                step_copies(forward, word[i + 1 : spans[count, 1]], plain, copies, costs, spare)
                i, count = spans[count, 1], count + 1
            else:
                step(forward, costs, word[i], plain[i], spare[0])
                copy(spare[0], costs)
                i += 1
        optimum = join(costs, backward.origin)
        log_moves = optimum // forward.log_price - optimum % forward.log_price
        copy(backward.origin, costs)
        for k in range(count - 1 if log_moves else -1, -1, -1):
            start, stop = spans[k, 0], spans[k, 1]
            for j in range(i - 1, stop - 1, -1):
                step(backward, costs, word[j], plain[j], spare[0])
                copy(spare[0], costs)
            copy(costs, around[first + k, 1])
            least = _least_cost(
                forward, word[start:stop], np.arange(stop - start), copies, around[first + k]
            )
            optima[first + k], whole[first + k] = optimum, least == optimum
            if k:
                step_copies(
                    backward, mirror[size - stop : size - start], plain, copies, costs, spare
                )
            i = start - 1
        first += count
