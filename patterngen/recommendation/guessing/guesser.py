"""One guess: soundness, size, fitness and precision, and generalization if it can still matter.

On a log of few and short variants, all but generalization are what a full score gives.
"""

from collections.abc import Sequence
from itertools import compress
from math import inf
from typing import NamedTuple

import numpy as np

from patterngen.alignment.firing import SILENT
from patterngen.kernels import Codes, Flags, Floats, Ints, kernel, offsets
from patterngen.log import Log, log_of
from patterngen.measure.prefix_tree import PrefixTree, grow
from patterngen.measure.rough import few_variants
from patterngen.net import net_of
from patterngen.patterns import PatternSet, find_patterns
from patterngen.recommendation.aim import Aim, Figures, Parts
from patterngen.recommendation.guessing.aligning import (
    LONGEST,
    MODEL,
    Tables,
    align_all,
    neglect_of,
    tables_of,
)
from patterngen.recommendation.guessing.language import (
    Reach,
    Room,
    count_parts,
    count_unseen,
    language_of,
    new_room,
    reach_in,
    rule_from,
    spelt,
)
from patterngen.recommendation.guessing.probes import loss_on, probes_of
from patterngen.recommendation.sketch import Sketch, sketch_of
from patterngen.settings import Settings
from patterngen.words import Words, words_of

_MOST_VARIANTS = 1000
_ROUNDING = 1e-9


class Guess(NamedTuple):
    sketch: Sketch
    """Without the steps that are on no complete run."""
    parts: Parts
    figures: Figures
    trail: Codes
    """How the cases are aligned; see `aligning`."""
    reach: Reach
    losses: Floats
    """As `loss_on` gives them."""

    def worth(self, aim: Aim) -> float:
        return aim.worth(self.parts, self.figures)


class Guesser:
    """It changes nothing once made, so threads share it."""

    def __init__(
        self, patterns: PatternSet, activities: Sequence[str], aim: Aim, seed: int
    ) -> None:
        """`activities` begin with the log's."""
        self.activities = activities
        self._needed = np.array([activity in aim.activities for activity in activities], np.bool_)
        code = {activity: k for k, activity in enumerate((*activities, None))}
        self._common = np.zeros((len(code), len(code)), np.bool_)
        for first, second in aim.pairs:
            self._common[code[first], code[second]] = True
        self._cases = cases = _few(patterns.log)
        self._probes = probes_of(patterns, np.random.default_rng(seed))
        self.labels: list[int] = np.insert(cases.letters, cases.starts[1:], SILENT).tolist()
        """Per row of a trail; `SILENT` for a case's end."""
        self.counts = np.repeat(cases.counts, np.diff(cases.starts) + 1)
        """Per row, its cases."""

    def guess(
        self, sketch: Sketch, room: Room, aim: Aim, least: float = -inf, near: Guess | None = None
    ) -> Guess | None:
        """None if the sketch is worth less than `least`, is unsound, or outgrows the room.

        With the guess at a sketch `near` it, one that looks worth less is given up sooner.
        """
        live, counts = np.zeros(len(sketch), np.bool_), np.zeros(len(Parts._fields) - 1, np.int64)
        trail = np.empty((len(self.labels), 3), np.int32)
        fitness, precision, neglect, tables = _measure(
            spelt(sketch), self._needed, self._common, self._cases, room, live, counts, trail
        )
        if fitness < 0:
            return None
        parts, figures = Parts._make((*counts.tolist(), neglect)), Figures(1, fitness, precision)
        most = 1.0 - aim.least_generalization(parts, figures, least)
        if most < 0:
            return None
        losses = np.empty(len(self._probes.starts))
        before = losses[:0] if near is None else near.losses
        loss = loss_on(self._probes, tables, most + _ROUNDING, before, losses)
        if loss == inf:
            return None
        kept, figures = compress(sketch, live.tolist()), Figures(1 - loss, fitness, precision)
        return Guess(tuple(kept), parts, figures, trail, reach_in(room), losses)


def prepare() -> None:
    """Make a tiny guess, which loads its kernels or orders them. It does not wait."""
    log, aim = log_of(["ab", "ba", "aab"]), Aim(frozenset(), (), inf, 0)
    sketch = sketch_of(net_of("a: i > p; b: p > o"), log.activities)
    guesser = Guesser(find_patterns(log, Settings()), log.activities, aim, 0)
    guesser.guess(sketch, new_room(16, 16), aim)


def _few(log: Log) -> Words:
    """Those of evenly spaced cases if there are many, and of a long one only its beginning."""
    variants, (chosen, counts) = words_of(log), few_variants(log, _MOST_VARIANTS)
    words = [variants.word(k)[:LONGEST] for k in chosen.tolist()]
    return Words(np.concatenate(words), offsets([*map(len, words)]), counts)


@kernel
def _measure(
    spelling: Ints,
    needed: Flags,
    common: Flags,
    cases: Words,
    room: Room,
    live: Flags,
    parts: Ints,
    trail: Codes,
) -> tuple[float, float, float, Tables]:
    """Fitness (-1 without an automaton), precision and neglect. Fills in the last three."""
    rule = rule_from(spelling, len(live))
    states = language_of(rule, len(needed), room, live)
    tables = tables_of(states, len(needed))
    if not len(states.final):
        return -1.0, 0.0, 0.0, tables
    count_parts(rule, live, needed, parts)
    count_unseen(states, tables, common, parts)
    shortest = np.int64(tables.distances[len(states.final), 0] // MODEL)
    letters = np.empty(2 * len(cases.letters) + shortest * len(cases.counts), np.int32)
    sides = Words(letters, np.zeros(len(cases.starts), np.int64), cases.counts)
    cost, allowed = align_all(states, tables, cases, sides, trail)
    worst = 0
    for k in range(len(cases.counts)):
        worst += cases.counts[k] * (cases.starts[k + 1] - cases.starts[k] + shortest)
    nodes = sides.starts[-1] + 1
    links, flows = np.zeros((3, nodes), np.int32), np.zeros((2, nodes), np.int64)
    used = grow(PrefixTree(links[0], links[1], links[2], flows[0], flows[1]), sides)
    precision = used / allowed if allowed else 1.0
    return 1 - cost / max(worst, 1), precision, neglect_of(cases, trail, needed), tables
