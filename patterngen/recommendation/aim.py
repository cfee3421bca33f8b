"""What the search climbs toward: the overall figure, less small charges, within fixed limits."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from patterngen.log import Log
from patterngen.measure.results import ModelResult
from patterngen.net import Net, duplicates_in, unfree_choices

PART = 0.00005
"""The charge for a place, a transition or an arc."""
DUPLICATE = 0.001
"""For one more transition of an activity."""
UNFREE_CHOICE = 0.001
"""For a place whose transitions wait for different places."""

MOST_SIZE = 1.5
"""Times that of the larger default net."""
# The promises are a tenth of the cases and 0.05 of fitness. The search does not see all cases, so
# it keeps a margin.
KEPT_SHARE = 0.05
FITNESS_GIVEN_UP = 0.04
_NEAR_TIE = 0.02
"""Between defaults that are so close overall, other cases may prefer the other one."""
_PER_ACTIVITY_LOST = 0.02


class Figures(NamedTuple):
    generalization: float
    fitness: float
    precision: float


EVEN = Figures(1, 1, 1)


def figures_of(model: ModelResult) -> Figures:
    return Figures(model.generalization, model.fitness or 0, model.precision or 0)


@dataclass(frozen=True)
class Aim:
    activities: frozenset[str]
    """Those that a result must keep."""
    most_size: float
    least_fitness: float
    weights: Figures = EVEN
    """Of the figures in their harmonic mean. Uneven ones push a search off a local top."""

    def worth(self, net: Net, figures: Figures) -> float:
        if not min(figures):
            return -1 - self.shortfall(net, figures)
        mean = sum(self.weights) / sum(w / f for w, f in zip(self.weights, figures, strict=True))
        charge = PART * net.size + DUPLICATE * duplicates_in(net)
        charge += UNFREE_CHOICE * unfree_choices(net)
        return mean - charge - self.shortfall(net, figures)

    def shortfall(self, net: Net, figures: Figures) -> float:
        """0 within the limits. Beyond them it grows, so that edits lead back."""
        return (
            _PER_ACTIVITY_LOST * len(self.activities.difference(net.labels))
            + max(net.size / self.most_size - 1, 0)
            + 2 * max(self.least_fitness - figures.fitness, 0)
        )


def aim_of(log: Log, defaults: Sequence[ModelResult]) -> Aim:
    cases = Counter[str]()
    for variant in log.variants:
        cases.update(dict.fromkeys(variant.activities, variant.count))
    top = max(model.overall or 0 for model in defaults)
    better = [model for model in defaults if (model.overall or 0) >= top - _NEAR_TIE]
    return Aim(
        frozenset(activity for activity, n in cases.items() if n >= KEPT_SHARE * log.cases),
        MOST_SIZE * max(model.score.net.size for model in defaults),
        max(model.fitness or 0 for model in better) - FITNESS_GIVEN_UP,
    )
