"""Picking, summing and comparing the findings of models."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from patterngen.measure.results import Finding, ModelResult
from patterngen.patterns.pattern import Demand, Kind, Pattern

KINDS: tuple[Kind, ...] = ("repetitive", "concurrent")
NOUNS: dict[Kind, str] = {"repetitive": "repetition", "concurrent": "concurrency"}

LEAST_SCALE = 0.05
"""So that a model that loses next to nothing is not painted in the deepest tint."""
NEGLIGIBLE = 1e-12
"""Sums that differ by less than this differ by rounding alone."""


class Difference(NamedTuple):
    """What one finding costs each of two models."""

    demand: Demand
    first: float
    second: float


def demand_of(finding: Finding | Pattern | Demand) -> Demand:
    """What names a finding across models and matchings."""
    return Demand(finding.kind, finding.activities)


def finding_for(model: ModelResult, demand: Demand | None) -> Finding | None:
    return next((f for f in model.findings if (f.kind, f.activities) == demand), None)


def unfulfilled(model: ModelResult, activity: str | None = None) -> tuple[Finding, ...]:
    """The findings with a loss, largest first; with `activity`, only those that hold it."""
    return tuple(
        f for f in model.findings if f.loss > 0 and (activity is None or activity in f.activities)
    )


def is_about_the_log(model: ModelResult) -> bool:
    """False for a model that shares no label with the log, whose score says nothing."""
    return not set(model.score.net.labels).isdisjoint(model.score.patterns.log.activities)


def has_patterns(model: ModelResult, kind: Kind) -> bool:
    return any(demand.kind == kind for demand in model.score.patterns.demands)


def lost(model: ModelResult, kind: Kind) -> float:
    """The generalization that a model loses to one kind of pattern."""
    return sum(f.loss for f in unfulfilled(model) if f.kind == kind)


def activity_losses(model: ModelResult) -> dict[str, dict[Kind, float]]:
    """Per activity and kind, the summed loss of the findings that the activity is in."""
    losses: dict[str, dict[Kind, float]] = defaultdict(dict)
    for finding in unfulfilled(model):
        for activity in dict.fromkeys(finding.activities):
            losses[activity][finding.kind] = losses[activity].get(finding.kind, 0) + finding.loss
    return dict(losses)


def loss_scale(models: Iterable[ModelResult]) -> float:
    """The end of one colour scale for all `models`; 0 if they lose nothing."""
    per_activity = (kinds for model in models for kinds in activity_losses(model).values())
    return max((max(LEAST_SCALE, *kinds.values()) for kinds in per_activity), default=0.0)


def differences(first: ModelResult, second: ModelResult) -> list[Difference]:
    """The findings that cost the two models differently, largest gap first."""
    one, other = ({demand_of(f): f.loss for f in model.findings} for model in (first, second))
    # A finding that the budget left unscored under one model cannot be compared.
    shared = (Difference(demand, one[demand], other[demand]) for demand in one if demand in other)
    differing = (d for d in shared if abs(d.first - d.second) > NEGLIGIBLE)
    return sorted(differing, key=lambda d: (-abs(d.first - d.second), d.demand))
