"""Scoring the many nets of a search: a quick guess for most, and a full score for the promising."""

from math import inf

import numpy as np

from patterngen import measure
from patterngen.alignment import explore
from patterngen.alignment.aligner import Aligner
from patterngen.alignment.cost_vectors import PLAIN
from patterngen.errors import InputError
from patterngen.log import Log, Variant
from patterngen.measure.clock import clock_for
from patterngen.measure.fitness_precision import quality_of
from patterngen.measure.results import ModelResult
from patterngen.net import Net
from patterngen.patterns import PatternSet
from patterngen.patterns.pieces import find_pieces
from patterngen.patterns.repeats import find_repeats
from patterngen.progress import Progress, no_progress
from patterngen.settings import Matching

_VARIANTS_ALIGNED = 1000
_VARIANTS_JUDGED = 80


class Judge:
    """It changes nothing once made, so threads share it."""

    def __init__(self, patterns: PatternSet, matching: Matching, budget: float) -> None:
        self.patterns, self.matching, self._budget = patterns, matching, budget
        self._aligned = thinned(patterns.log, _VARIANTS_ALIGNED)
        self._sample = _patterns_of_few(patterns)

    def score(self, net: Net, progress: Progress, *, excess: bool = False) -> ModelResult:
        score = measure.score(
            self.patterns, net, budget=self._budget, excess=excess, solid=False, progress=progress
        )
        return measure.summarise(score, self.matching)

    def rough_quality(self, net: Net) -> tuple[float, float]:
        """Fitness and precision on a thousand variants at most; 0 without an automaton."""
        aligner = Aligner(net)
        if aligner.automaton is None:
            return 0, 0
        shortest = len(aligner.script(aligner.codes(()), np.zeros(0, np.int64), PLAIN))
        quality = quality_of(self._aligned, aligner, shortest, clock_for(inf, no_progress))
        return quality.fitness or 0, quality.precision or 0

    def rough_generalization(self, net: Net, progress: Progress) -> float:
        score = measure.score(
            self._sample, net, budget=self._budget, quality=False, solid=False, progress=progress
        )
        return measure.summarise(score, self.matching).generalization


def is_plainly_sound(net: Net, most_markings: int) -> bool:
    """Sound, with few enough markings to stay quick to score."""
    try:
        graph = explore(net, most_markings)
    except InputError:
        return False
    return bool(graph.can_finish.all()) and len(np.unique(graph.transitions)) == len(
        net.transitions
    )


def thinned(log: Log, most: int, offset: float = 0.5) -> Log:
    """The variants of evenly spaced cases; `offset` says where in each space the case lies."""
    if len(log.variants) <= most:
        return log
    bounds = np.cumsum([variant.count for variant in log.variants])
    cases = (np.arange(most) + offset) * log.cases / most
    chosen, times = np.unique(np.searchsorted(bounds, cases), return_counts=True)
    pairs = zip(chosen.tolist(), times.tolist(), strict=True)
    return Log(tuple(Variant(log.variants[k].activities, count) for k, count in pairs))


def _patterns_of_few(patterns: PatternSet) -> PatternSet:
    """Those of a few cases, under the pairs that the whole log shows to be concurrent."""
    log = thinned(patterns.log, _VARIANTS_JUDGED)
    if log is patterns.log:
        return patterns
    code = {activity: k for k, activity in enumerate(log.activities)}
    pairs = frozenset((code[a], code[b]) for a, b in patterns.pairs if a in code and b in code)
    pieces = find_pieces(log, {pairs: range(len(log.variants))}, no_progress)
    return PatternSet(log, (find_repeats(log), pieces), patterns.pairs)
