"""What the search climbs toward: the overall figure, less small charges, within fixed limits."""

from collections import Counter
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass
from math import inf
from typing import NamedTuple

from patterngen.alignment.markings import TooManyMarkings, Unbounded
from patterngen.log import Log
from patterngen.measure.results import ModelResult
from patterngen.net import Net, duplicates_in, unfree_choices
from patterngen.recommendation.pairs import Pair, common_pairs, pairs_in_net

PART = 0.00004
"""The charge for a place, a transition or an arc."""
DUPLICATE = 0.0006
"""For one more transition of an activity."""
UNFREE_CHOICE = 0.001
"""For a place whose transitions wait for different places."""
UNSEEN_PAIR = 0.0015
"""For letting one activity directly follow another where hardly any case does. Precision looks only
at the steps before a case's end, so without this anything could follow a last event for free."""
NEGLECT = 0.01
"""For a frequent activity that the net has, but not where the cases have it."""

MOST_SIZE = 1.5
"""Times that of the larger default net."""
# The promises are a tenth of the cases and 0.05 of fitness. The search does not see all cases, so
# it keeps a margin.
KEPT_SHARE = 0.05
FITNESS_GIVEN_UP = 0.035
_NEAR_TIE = 0.02
"""Between defaults that are so close overall, other cases may prefer the other one."""
_PER_ACTIVITY_LOST = 0.02


class Figures(NamedTuple):
    generalization: float
    fitness: float
    precision: float


class Parts(NamedTuple):
    size: int
    duplicates: int
    unfree_choices: int
    unseen_pairs: int
    lost: int
    """The activities that a result must keep, and that the net lacks."""
    neglect: float = 0
    """Of those activities: 1 for each that no case can take where it has it, and 0 from half of the
    cases on. A step that is kept only where it does no harm is not kept."""


def figures_of(model: ModelResult) -> Figures:
    return Figures(model.generalization, model.fitness or 0, model.precision or 0)


@dataclass(frozen=True)
class Aim:
    activities: frozenset[str]
    """Those that a result must keep."""
    pairs: Collection[Pair]
    """That are common in the log."""
    most_size: float
    least_fitness: float
    thrift: float = 1
    """The share of the charges that is asked."""

    def parts_of(self, net: Net) -> Parts:
        lost = len(self.activities.difference(net.labels))
        unseen = 0
        with suppress(TooManyMarkings, Unbounded):
            unseen = len(pairs_in_net(net).difference(self.pairs))
        return Parts(net.size, duplicates_in(net), unfree_choices(net), unseen, lost)

    def worth(self, parts: Parts, figures: Figures) -> float:
        mean = 3 / sum(1 / figure for figure in figures) if min(figures) > 0 else 0
        return mean - self._cost(parts, figures)

    def least_generalization(self, parts: Parts, figures: Figures, worth: float) -> float:
        """With which a net that has these other figures is worth so much; above 1 if none is."""
        mean = worth + self._cost(parts, figures)
        if mean <= 0:
            return 0
        if not (figures.fitness and figures.precision):
            return inf
        spare = 3 / mean - 1 / figures.fitness - 1 / figures.precision
        return 1 / spare if spare > 0 else inf

    def shortfall(self, parts: Parts, figures: Figures) -> float:
        """0 within the limits. Beyond them it grows, so that edits lead back."""
        return (
            _PER_ACTIVITY_LOST * parts.lost
            + max(parts.size / self.most_size - 1, 0)
            + 2 * max(self.least_fitness - figures.fitness, 0)
        )

    def _cost(self, parts: Parts, figures: Figures) -> float:
        charge = PART * parts.size + DUPLICATE * parts.duplicates + UNSEEN_PAIR * parts.unseen_pairs
        firm = UNFREE_CHOICE * parts.unfree_choices + NEGLECT * parts.neglect
        return self.thrift * charge + firm + self.shortfall(parts, figures)


def aim_of(log: Log, defaults: Sequence[ModelResult]) -> Aim:
    cases = Counter[str]()
    for variant in log.variants:
        cases.update(dict.fromkeys(variant.activities, variant.count))
    top = max(model.overall or 0 for model in defaults)
    better = [model for model in defaults if (model.overall or 0) >= top - _NEAR_TIE]
    return Aim(
        frozenset(activity for activity, n in cases.items() if n >= KEPT_SHARE * log.cases),
        common_pairs(log),
        MOST_SIZE * max(model.score.net.size for model in defaults),
        max(model.fitness or 0 for model in better) - FITNESS_GIVEN_UP,
    )
