"""From fulfilments to a model's figures and findings."""

from dataclasses import replace
from itertools import takewhile

import numpy as np

from patterngen.errors import InputError
from patterngen.kernels import Floats, offsets
from patterngen.measure.results import Finding, ModelResult, Score
from patterngen.settings import Matching

_THIN_REMAINDER = 0.1


def summarise(score: Score, matching: Matching, name: str | None = None) -> ModelResult:
    """Where the budget left patterns out, those that it reached stand for their whole kind."""
    patterns = score.patterns
    values = np.nan_to_num(score.fulfilments[matching])
    reached = patterns.weights * score.covered
    if len(patterns) and not reached.any():
        raise InputError(
            f"No pattern could be aligned within {score.budget:g} s. Raise the budget."
        )
    bounds = offsets([len(group) for group in patterns.groups])
    weights, kinds = reached.copy(), {}
    for group, start, stop in zip(patterns.groups, bounds, bounds[1:], strict=False):
        own = weights[start:stop]
        kinds[group.kind] = _mean(values[start:stop], own)
        own *= group.weights.sum() / own.sum() if own.any() else 1
    mean = _mean(values, weights)
    generalization = 1.0 if mean is None else mean
    interval = coverage = None
    if not score.exact:
        total = max(int(patterns.weights.sum()), 1)
        coverage = float(reached.sum()) / total if len(patterns) else 1.0
        low = coverage - float((reached * (1 - values)).sum()) / total
        margin = score.margin / total
        high = min(low + (1 - coverage) + margin, 1.0)
        interval = (min(max(low - margin, 0.0), generalization), max(high, generalization))
    findings = _findings(score, values, weights)
    solid = None if patterns.thin_pairs else generalization
    if score.solid is not None:
        second = summarise(score.solid, matching)
        solid = second.generalization
        findings = tuple(replace(f, thin=True) if _is_thin(f, second) else f for f in findings)
    return ModelResult(
        name=score.net.name if name is None else name,
        exact=score.exact,
        generalization=generalization,
        repetitive=kinds["repetitive"],
        concurrent=kinds["concurrent"],
        fitness=score.fitness,
        precision=score.precision,
        interval=interval,
        coverage=coverage,
        findings=findings,
        notices=(*score.net.notices, *score.notices),
        score=score,
        excess=score.excess.value,
        excess_findings=score.excess.findings,
        solid_generalization=solid,
    )


def _is_thin(finding: Finding, solid: ModelResult) -> bool:
    """Whether, without the thin pairs, its activities lose less than a tenth of what it does."""
    if finding.kind != "concurrent" or not finding.loss > 0:
        return False
    own, lost = set(finding.activities), 0.0
    for other in takewhile(lambda f: f.loss > 0, solid.findings):
        if other.kind == "concurrent" and own.issuperset(other.activities):
            lost += other.weight * (1 - other.fulfilment)
    return lost < _THIN_REMAINDER * finding.weight * (1 - finding.fulfilment)


def _mean(values: Floats, weights: Floats) -> float | None:
    total = float(weights.sum())
    return 1 - float((weights * (1 - values)).sum()) / total if total else None


def _findings(score: Score, values: Floats, weights: Floats) -> tuple[Finding, ...]:
    patterns, count = score.patterns, len(score.patterns.demands)
    lost, total = weights * (1 - values), float(weights.sum())
    order = np.lexsort((-patterns.weights, -lost, weights == 0, patterns.demand_of))
    starts = offsets(np.bincount(patterns.demand_of, minlength=count)).tolist()
    whole, reached, losses = (
        np.bincount(patterns.demand_of, column, count).tolist()
        for column in (patterns.weights, weights, lost)
    )
    findings = [
        Finding(
            kind=demand.kind,
            activities=demand.activities,
            weight=round(whole[k]),
            fulfilment=1 - losses[k] / reached[k],
            loss=losses[k] / total,
            cases=int(patterns.cases[k]),
            patterns=order[starts[k] : starts[k + 1]],
        )
        for k, demand in enumerate(patterns.demands)
        if reached[k]
    ]
    return tuple(sorted(findings, key=_rank))


def _rank(finding: Finding) -> tuple[float, float, int]:
    """Of equal losses, whatever their last bits, the plainer failure comes first."""
    return -round(finding.loss, 13), round(finding.fulfilment, 13), -finding.weight
