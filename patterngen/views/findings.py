"""Picking, summing and comparing the findings of models."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from patterngen.kernels import Floats, Ints
from patterngen.measure.results import ExcessFinding, Finding, ModelResult, Result
from patterngen.patterns import PatternSet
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
    thin: bool = False
    """Whether it is thin for the model that it costs more."""


class PatternGroup(NamedTuple):
    """The patterns of one finding, across models."""

    demand: Demand
    cases: int
    patterns: Ints
    """Heaviest unfulfilled first."""
    failing: int
    """How many of them some model leaves unfulfilled."""
    thin: bool
    """Whether it is unfulfilled only on thin evidence."""


def demand_of(finding: Finding | Pattern | Demand) -> Demand:
    """What names a finding across models and matchings."""
    return Demand(finding.kind, finding.activities)


def finding_for(model: ModelResult, demand: Demand | None) -> Finding | None:
    return next((f for f in model.findings if (f.kind, f.activities) == demand), None)


def unfulfilled(model: ModelResult, activity: str | None = None) -> tuple[Finding, ...]:
    """The findings with a loss, largest first and thin ones last; only those with `activity`."""
    wanted = (f for f in model.findings if f.loss > 0 and activity in (None, *f.activities))
    return tuple(sorted(wanted, key=lambda finding: finding.thin))


def excessive(model: ModelResult, activity: str | None = None) -> tuple[ExcessFinding, ...]:
    """The excess findings, largest first; with `activity`, only those that name it."""
    return tuple(
        f
        for f in model.excess_findings
        if activity in (None, f.activity, *f.steps, f.rule and f.rule.x)
    )


def commoner_first(
    patterns: PatternSet, pair: tuple[str, str]
) -> tuple[tuple[str, str], tuple[int, int]]:
    """A pair in the order that more cases show, and the cases with that order and its reverse."""
    there, back = patterns.orders_of(*pair)
    return (pair, (there, back)) if there >= back else ((pair[1], pair[0]), (back, there))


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
    """The findings that cost the two models differently, largest gap first and thin ones last."""
    others = {demand_of(finding): finding for finding in second.findings}
    # A finding that the budget left unscored under one model cannot be compared.
    shared = ((f, others[demand_of(f)]) for f in first.findings if demand_of(f) in others)
    differing = (
        Difference(
            demand_of(one), one.loss, other.loss, (one if one.loss > other.loss else other).thin
        )
        for one, other in shared
        if abs(one.loss - other.loss) > NEGLIGIBLE
    )
    return sorted(differing, key=lambda d: (d.thin, -abs(d.first - d.second), d.demand))


def fulfilments_of(result: Result) -> Floats:
    """Per model and pattern; NaN where not scored."""
    scores = [model.score.fulfilments[result.settings.matching] for model in result.models]
    return np.array(scores, dtype=float).reshape(len(scores), len(result.patterns))


def pattern_groups(
    result: Result,
    *,
    kind: Kind | None = None,
    activity: str | None = None,
    fulfilled: bool | None = None,
) -> list[PatternGroup]:
    """The patterns by finding: by unfulfilled weight, the thin after the solid, then by cases.

    `fulfilled` keeps the patterns that all models fulfil, or those that some model does not.
    """
    patterns, fulfilments = result.patterns, fulfilments_of(result)
    failing = np.asarray((fulfilments < 1).any(axis=0))
    order = np.lexsort((-patterns.weights, ~failing, patterns.demand_of))
    if fulfilled is not None:
        order = order[(fulfilments[:, order] == 1).all(axis=0) if fulfilled else failing[order]]
    solid = {demand_of(f) for model in result.models for f in unfulfilled(model) if not f.thin}
    numbers, starts = np.unique(patterns.demand_of[order], return_index=True)
    groups = [
        PatternGroup(
            d,
            int(patterns.cases[k]),
            own,
            int(failing[own].sum()),
            bool(failing[own[0]]) and d not in solid,
        )
        for k, own in zip(numbers.tolist(), np.split(order, starts[1:]), strict=False)
        if kind in (None, (d := patterns.demands[k]).kind) and activity in (None, *d.activities)
    ]
    return sorted(
        groups,
        key=lambda g: (
            not g.failing,
            g.thin,
            -patterns.weights[g.patterns[: g.failing]].sum(),
            -g.cases,
        ),
    )


def case_ids_of(patterns: PatternSet, demand: Demand) -> list[str]:
    """Every case that holds a pattern of one finding, those of the commonest variant first."""
    group = next(group for group in patterns.groups if group.kind == demand.kind)
    holders = np.unique(group.holder_of[group.demand_of == group.demands.index(demand)])
    variants = sorted(variant for holder in holders.tolist() for variant in group.members[holder])
    return [case for k in variants for case in patterns.log.variants[k].all_case_ids()]
