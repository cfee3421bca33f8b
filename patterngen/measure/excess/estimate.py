"""The excess steps after a sample of prefixes, for a net that has no automaton."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from patterngen.alignment.aligner import Aligner, GaveUp
from patterngen.kernels import Codes, Ints
from patterngen.measure.clock import Clock, OutOfTime
from patterngen.measure.excess.steps import (
    BROUGHT,
    OWED,
    SEEN,
    SETS,
    Breaches,
    Limits,
    advance,
    judge,
    members_of,
    sets_of,
)
from patterngen.measure.fitness_precision import Sides, evenly_drawn
from patterngen.measure.prefix_tree import longer


def sampled_breaches(sides: Sides, aligner: Aligner, limits: Limits, clock: Clock) -> Breaches:
    """Each drawn prefix weighs 1, and those that the time does not reach are left out."""
    rows, heaviest, offered = [], [], 0
    known: dict[bytes, tuple[int, int, list[Ints]]] = {}
    with suppress(OutOfTime):
        for side, length in _draws(sides):
            prefix = sides.words.word(side)[:length]
            if prefix.tobytes() not in known:
                known[prefix.tobytes()] = _judged(prefix, sides, aligner, limits, clock)
            cases, offers, breaches = known[prefix.tobytes()]
            offered += offers
            rows += breaches
            heaviest += [(cases, side, length)] * len(breaches)
    return Breaches(
        np.array(rows, np.int64).reshape(len(rows), 1 + SETS * limits.rules.shape[2]),
        np.ones(len(rows), np.int64),
        np.array(heaviest, np.int64).reshape(len(rows), 3),
        offered,
    )


def _draws(sides: Sides) -> list[tuple[int, int]]:
    """Precision's prefixes, which cases go on from, and whole sides in the same proportion."""
    words, lengths = sides.words, np.diff(sides.words.starts)
    events = int(words.counts @ lengths)
    count = round(len(sides.drawn) * words.counts.sum() / events) if events else 1
    whole = evenly_drawn(words.counts, count).tolist()
    draws = [*sides.drawn, *((side, int(lengths[side])) for side in whole)]
    return [draws[k] for k in np.random.default_rng(0).permutation(len(draws))]


def _judged(
    prefix: Codes, sides: Sides, aligner: Aligner, limits: Limits, clock: Clock
) -> tuple[int, int, list[Ints]]:
    """A prefix's cases, the number of steps that it offers, and their breaches."""
    tree, end, cells = sides.tree, len(aligner.net.labels), limits.rules.shape[2]
    held, node = np.zeros((3, cells), np.int64), 0
    for letter in prefix.tolist():
        advance(limits, held, letter)
        node = longer(tree, node, letter)
    due = members_of(held[OWED] | held[BROUGHT] & ~held[SEEN])
    offers, breaches = 0, []
    for step in range(end + 1):
        if tree.ending[node] if step == end else longer(tree, node, step):
            offers += 1
            continue
        clock.check()
        word = prefix if step == end else np.append(prefix, np.int32(step))
        with suppress(GaveUp):
            rest = aligner.rest_of_run(word, len(word) + (step == end))
            if rest is None:
                continue
            offers += 1
            doubtful = [y for y in due if y != step and y not in rest]
            lost = _cut_off(aligner, prefix, None if step == end else word, doubtful, clock)
            before = sets_of(np.isin(np.arange(end), list(lost)))
            row = np.zeros(1 + SETS * cells, np.int64)
            if judge(limits, held, step, before, np.zeros_like(before), row):
                breaches.append(row)
    return int(tree.onward[node] + tree.ending[node]), offers, breaches


def _cut_off(
    aligner: Aligner, prefix: Codes, word: Codes | None, labels: list[int], clock: Clock
) -> Iterator[int]:
    """The labels that can come after the prefix, but not after the longer word or the end."""
    for label in labels:
        clock.check()
        if (word is None or not aligner.can_come(word, label)) and aligner.can_come(prefix, label):
            yield label
