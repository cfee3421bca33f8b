"""Fitness and precision, which stand beside every score.

Each variant is aligned once. Fitness comes from the costs. Precision comes from the *sides*, the
traces that the model performs in those alignments: over their prefixes, by cases, the activities
that the sides go on with, divided by those that the model allows.
"""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean
from typing import NamedTuple

import numpy as np

from patterngen.alignment.aligner import Aligner, GaveUp, side_of
from patterngen.alignment.cost_vectors import PLAIN, Steps
from patterngen.alignment.optimal_alignment import SYNC_MOVE, model_side, optimal_script
from patterngen.alignment.states import States, choices_along, new_fronts
from patterngen.kernels import Codes, Ints, kernel, offsets
from patterngen.log import Log
from patterngen.measure.clock import Clock
from patterngen.measure.prefix_tree import PrefixTree, prefix_tree
from patterngen.words import Words, words_of

_PREFIXES_SAMPLED = 400
_OTHERS_UNREACHED = "Precision errs low: the budget did not reach all of the other cases."
_SIDE_LENGTH, _COST, _ALLOWED = range(3)
"""The columns of a variant's figures."""


@dataclass(frozen=True)
class Sides:
    words: Words
    drawn: tuple[tuple[int, int], ...]
    """Where precision is an estimate: the side and the length of each prefix that it rests on."""

    @cached_property
    def tree(self) -> PrefixTree:
        """Grown anew when asked for: it is too large to hold while the patterns are scored."""
        return prefix_tree(self.words)[0]


class Quality(NamedTuple):
    fitness: float | None
    precision: float | None
    notices: tuple[str, ...]
    """Empty if both are exact."""
    sides: Sides | None = None
    """None where there is no precision."""


class _Aligned(NamedTuple):
    sides: Words
    """The model side of each variant that was aligned."""
    events: Ints
    costs: Ints
    allowed: float | None
    """The activities allowed before each step of the sides, summed by cases."""
    drawn: tuple[tuple[int, int], ...] = ()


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
    used = prefix_tree(aligned.sides)[1]
    precision = min(used / aligned.allowed, 1.0) if aligned.allowed else 1.0
    return Quality(fitness, precision, tuple(notices), Sides(aligned.sides, aligned.drawn))


def quality_among(log: Log, others: Log, aligner: Aligner, shortest: int, clock: Clock) -> Quality:
    """As `quality_of`, but for precision a step that `others` take counts as taken too."""
    own = quality_of(log, aligner, shortest, clock.part("", 0.5))
    if not own.precision or own.sides is None:
        return own
    precision, first = own.precision, own.sides.words
    known = quality_of(others, aligner, shortest, clock.part("", 1))
    if known.sides is None or known.sides.words.counts.sum() < others.cases:
        own = own._replace(notices=(*own.notices, _OTHERS_UNREACHED))
    if known.sides is None:
        return own
    second = known.sides.words
    both = Words(
        np.concatenate([first.letters, second.letters]),
        np.concatenate([first.starts, second.starts[1:] + len(first.letters)]),
        np.concatenate([first.counts, np.zeros_like(second.counts)]),
    )
    used, used_by_all = (prefix_tree(words)[1] for words in (first, both))
    return own._replace(precision=min(precision * used_by_all / used, 1.0)) if used else own


def evenly_drawn(weights: Ints, count: int, offset: float = 0.5) -> Ints:
    """Indices drawn by weight. Evenly spaced draws vary less than independent ones.

    `offset` says where in its space each draw lies.
    """
    marks = (np.arange(count) + offset) * weights.sum() / max(count, 1)
    drawn: Ints = np.searchsorted(weights.cumsum(), marks)
    return drawn


def _align_all(variants: Words, aligner: Aligner, shortest: int, clock: Clock) -> _Aligned:
    assert aligner.automaton is not None
    states, backward = aligner.automaton.states, aligner.steps(PLAIN, backward=True)
    fronts, count = new_fronts(states), len(variants.counts)
    figures = np.zeros((count, 3), np.int64)
    sides, done = [variants.letters[:0]], 0
    for batch in clock.batches(count, count, variants.starts):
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
    counts = _count_allowed(words, aligner, clock.part("Estimating precision", 1))
    steps = int(words.counts @ np.diff(words.starts))
    allowed = None if steps and not counts else fmean([n for _, n in counts] or [0]) * steps
    events, drawn = np.diff(variants.starts)[chosen], tuple(prefix for prefix, _ in counts)
    return _Aligned(words, events, np.array(costs, np.int64), allowed, drawn)


def _count_allowed(
    sides: Words, aligner: Aligner, clock: Clock
) -> list[tuple[tuple[int, int], int]]:
    """For prefixes drawn by their cases, while there is time: the activities allowed after each."""
    if not len(sides.letters):
        return []
    weights = np.repeat(sides.counts, np.diff(sides.starts))
    # Shuffled, any first few are a sample.
    draws = np.random.default_rng(0).permutation(evenly_drawn(weights, _PREFIXES_SAMPLED))
    known: dict[bytes, int] = {}
    counts: list[tuple[tuple[int, int], int]] = []
    for done, event in enumerate(draws.tolist()):
        side = int(np.searchsorted(sides.starts, event, side="right")) - 1
        prefix = sides.letters[sides.starts[side] : event]
        if prefix.tobytes() not in known:
            allowed = 1  # the activity that the side goes on with
            for label in set(range(len(aligner.net.labels))) - {sides.letters[event]}:
                if not clock.running(done / len(draws)):
                    return counts
                with suppress(GaveUp):
                    allowed += aligner.starts_a_run(np.append(prefix, np.int32(label)))
            known[prefix.tobytes()] = allowed
        counts.append(((side, len(prefix)), known[prefix.tobytes()]))
    return counts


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
