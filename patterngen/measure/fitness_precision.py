"""Fitness and precision, which stand beside every score.

Each variant is aligned once. Fitness comes from the costs. Precision comes from the *sides*, the
traces that the model performs in those alignments: over their prefixes, by cases, the activities
that the sides go on with, divided by those that the model allows.
"""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from patterngen.alignment.aligner import Aligner, GaveUp, side_of
from patterngen.alignment.cost_vectors import PLAIN, Steps
from patterngen.alignment.optimal_alignment import SYNC_MOVE, model_side, optimal_script
from patterngen.alignment.states import States, choices_along, new_fronts
from patterngen.interning import Table, intern, new_table
from patterngen.kernels import Codes, Ints, kernel, offsets
from patterngen.log import Log
from patterngen.measure.clock import Clock
from patterngen.words import Words, words_of

_PREFIXES_SAMPLED = 400
_SIDE_LENGTH, _COST, _ALLOWED = range(3)
"""The columns of a variant's figures."""
_LETTER_BITS = 24
"""A prefix's key is the number of the prefix before it, and in these low bits its last letter."""


class Quality(NamedTuple):
    fitness: float | None
    precision: float | None
    notices: tuple[str, ...]
    """Empty if both are exact."""


class _Aligned(NamedTuple):
    sides: Words
    """The model side of each variant that was aligned."""
    events: Ints
    costs: Ints
    allowed: float | None
    """The activities allowed before each step of the sides, summed by cases."""


def quality_of(log: Log, aligner: Aligner, shortest: int, clock: Clock) -> Quality:
    """`shortest` is the visible length of the model's shortest run."""
    variants, codes = words_of(log), aligner.codes(log.activities)
    variants = variants._replace(letters=codes[variants.letters])
    notices = []
    if aligner.automaton is None:
        aligned = _search_all(variants, aligner, clock)
        notices.append("Precision is an estimate from a sample of the log's prefixes.")
    else:
        aligned = _align_all(variants, aligner, shortest, clock.part("Aligning variants", 1))
    counts = aligned.sides.counts
    if counts.sum() < log.cases:
        share = int(1000 * counts.sum() / log.cases) / 10
        notices.append(f"Fitness and precision cover only {share:g}% of the cases.")
    if not len(counts) and log.cases:
        return Quality(None, None, tuple(notices[-1:]))
    worst = int(counts @ (aligned.events + shortest))
    fitness = 1 - int(counts @ aligned.costs) / worst if worst else 1.0
    if aligned.allowed is None:
        return Quality(fitness, None, ("The budget did not reach precision.", *notices[1:]))
    size = len(aligned.sides.letters) + 1
    used = _used(aligned.sides, new_table(size, size))
    precision = min(used / aligned.allowed, 1.0) if aligned.allowed else 1.0
    return Quality(fitness, precision, tuple(notices))


def _align_all(variants: Words, aligner: Aligner, shortest: int, clock: Clock) -> _Aligned:
    assert aligner.automaton is not None
    states, backward = aligner.automaton.states, aligner.steps(PLAIN, backward=True)
    fronts, count = new_fronts(states), len(variants.counts)
    figures = np.zeros((count, 3), np.int64)
    sides, done = [variants.letters[:0]], 0
    for batch in clock.batches(count, 4096):
        starts, done = variants.starts[batch.start : batch.stop + 1], batch.stop
        # Skipping the whole trace and taking the shortest run bounds the model moves.
        side = np.empty(2 * (starts[-1] - starts[0]) + shortest * len(batch), np.int32)
        size = _align(
            states, backward, fronts, variants.letters, starts, side, figures[batch.start :]
        )
        sides.append(side[:size].copy())
    lengths, costs, allowed = figures[:done].T
    words = Words(np.concatenate(sides), offsets(lengths), variants.counts[:done])
    return _Aligned(words, np.diff(variants.starts)[:done], costs, int(words.counts @ allowed))


def _search_all(variants: Words, aligner: Aligner, clock: Clock) -> _Aligned:
    chosen, sides, costs = [], [], []
    for batch in clock.part("Aligning variants", 0.6).batches(len(variants.counts), 1):
        word = variants.word(batch.start)
        with suppress(GaveUp):
            script = aligner.script(word, np.full(len(word), PLAIN.log), PLAIN)
            chosen.append(batch.start)
            sides.append(side_of(script, word))
            costs.append(int((script != SYNC_MOVE).sum()))
    letters = np.concatenate([variants.letters[:0], *sides])
    words = Words(letters, offsets([len(side) for side in sides]), variants.counts[chosen])
    allowed = _estimate_allowed(words, aligner, clock.part("Estimating precision", 1))
    return _Aligned(words, np.diff(variants.starts)[chosen], np.array(costs, np.int64), allowed)


def _estimate_allowed(sides: Words, aligner: Aligner, clock: Clock) -> float | None:
    """From prefixes drawn by their cases. None if the time did not suffice for one."""
    if not len(sides.letters):
        return 0
    weights = np.repeat(sides.counts, np.diff(sides.starts))
    # Evenly spaced draws vary less than independent ones; shuffled, any first few are a sample.
    marks = (np.arange(_PREFIXES_SAMPLED) + 0.5) * weights.sum() / _PREFIXES_SAMPLED
    draws = np.random.default_rng(0).permutation(np.searchsorted(weights.cumsum(), marks))
    known: dict[bytes, int] = {}
    counts: list[int] = []
    for done, event in enumerate(draws.tolist()):
        start = sides.starts[np.searchsorted(sides.starts, event, side="right") - 1]
        prefix = sides.letters[start:event]
        if prefix.tobytes() not in known:
            allowed = 1  # the activity that the side goes on with
            for label in set(range(len(aligner.net.labels))) - {sides.letters[event]}:
                if not clock.running(done / len(draws)):
                    return float(np.mean(counts) * weights.sum()) if counts else None
                with suppress(GaveUp):
                    allowed += aligner.starts_a_run(np.append(prefix, np.int32(label)))
            known[prefix.tobytes()] = allowed
        counts.append(known[prefix.tobytes()])
    return float(np.mean(counts) * weights.sum())


@kernel
def _align(
    states: States,
    backward: Steps,
    fronts: Ints,
    letters: Codes,
    starts: Ints,
    sides: Codes,
    figures: Ints,
) -> int:
    """Align the words `letters[starts[k]:starts[k + 1]]`, and fill a row of `figures` for each.

    Their sides are written end to end to `sides`; returns the total length. `_ALLOWED` gets
    `choices_along` the side.
    """
    size = 0
    for k in range(len(starts) - 1):
        word = letters[starts[k] : starts[k + 1]]
        allowed = choices_along(states, word, fronts)
        script = np.full(len(word), SYNC_MOVE, np.int32)
        if allowed < 0:
            log_prices = np.full(len(word), backward.log_price)
            script = optimal_script(states, backward, PLAIN.model, word, log_prices)
        length = model_side(script, word, sides[size:])
        if allowed < 0:
            allowed = choices_along(states, sides[size : size + length], fronts)
        figures[k, _SIDE_LENGTH], figures[k, _ALLOWED] = length, allowed
        for move in script:
            figures[k, _COST] += move != SYNC_MOVE
        size += length
    return size


@kernel
def _used(sides: Words, prefixes: Table) -> int:
    """Per prefix, the cases that go on from it times the activities they go on with; summed.

    `prefixes` comes empty and becomes a trie. Prefix 0 is the empty one, and row `k` is prefix `k +
    1`.
    """
    cases, used = np.zeros(len(prefixes.starts), np.int64), np.zeros(len(prefixes.starts), np.int64)
    row = np.empty(1, np.int64)
    for k in range(len(sides.counts)):
        prefix = 0
        for letter in sides.letters[sides.starts[k] : sides.starts[k + 1]]:
            known = prefixes.size[0]
            row[0] = prefix << _LETTER_BITS | letter
            longer = intern(prefixes, row)
            cases[prefix] += sides.counts[k]
            used[prefix] += longer == known
            prefix = longer + 1
    total = 0
    for prefix in range(prefixes.size[0] + 1):
        total += cases[prefix] * used[prefix]
    return total
