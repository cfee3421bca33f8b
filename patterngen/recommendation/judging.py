"""Scoring the many nets of a search: a quick guess for most, and a full score for the promising."""

from patterngen import measure
from patterngen.alignment.aligner import Aligner
from patterngen.measure.results import ModelResult
from patterngen.measure.rough import fitness_and_precision, thinned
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
        return fitness_and_precision(aligner, self._aligned) if aligner.automaton else (0, 0)

    def rough_generalization(self, net: Net, progress: Progress) -> float:
        score = measure.score(
            self._sample, net, budget=self._budget, quality=False, solid=False, progress=progress
        )
        return measure.summarise(score, self.matching).generalization


def _patterns_of_few(patterns: PatternSet) -> PatternSet:
    """Those of a few cases, under the pairs that the whole log shows to be concurrent."""
    log = thinned(patterns.log, _VARIANTS_JUDGED)
    if log is patterns.log:
        return patterns
    code = {activity: k for k, activity in enumerate(log.activities)}
    pairs = frozenset((code[a], code[b]) for a, b in patterns.pairs if a in code and b in code)
    pieces = find_pieces(log, {pairs: range(len(log.variants))}, no_progress)
    return PatternSet(log, (find_repeats(log), pieces), patterns.pairs)
