"""Applying the best ideas in turn, within a budget of precision."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from math import inf
from typing import Any

from patterngen import measure
from patterngen.errors import InputError
from patterngen.measure.results import ModelResult
from patterngen.net import Net
from patterngen.patterns import PatternSet
from patterngen.patterns.pattern import Demand
from patterngen.progress import Progress, no_progress
from patterngen.repair.advising import TimeLimit, TimeUp, about, largest_findings, lowered
from patterngen.repair.conditions import NOISE
from patterngen.repair.idea import Advice, Idea, demand_of, figures_of, precision_of
from patterngen.repair.trials import Trials
from patterngen.settings import Matching, Settings

PRECISION_BUDGET = 0.1
LEAST_MERIT = 0.05
LEAST_RETURN = 0.25
"""The generalization that an applied edit must gain per precision that it costs."""
MOST_EDITS = 25


@dataclass(frozen=True, eq=False)
class Improvement:
    """A model before and after the edits that were applied to it."""

    before: ModelResult
    after: ModelResult
    edits: tuple[Idea, ...] = field(repr=False)
    """In the order applied; each was scored on the net that the previous one left."""
    reason: str
    """Why no further edit was applied."""

    @property
    def net(self) -> Net:
        return self.after.score.net

    def to_dict(self) -> dict[str, Any]:
        """The improvement as `patterngen improve --json` prints it."""
        return {
            "before": figures_of(self.before),
            "after": figures_of(self.after),
            "edits": [edit.to_dict() for edit in self.edits],
            "stopped": self.reason,
            "exact": self.after.exact,
        }


def improve(
    patterns: PatternSet,
    net: Net,
    settings: Settings,
    *,
    precision_budget: float = PRECISION_BUDGET,
    progress: Progress = no_progress,
) -> Improvement:
    """Edit a bound net for as long as its precision stays within the budget of where it began."""
    if not 0 <= precision_budget <= 1:
        raise InputError(f"The precision budget must be between 0 and 1, not {precision_budget}.")
    score = measure.score(patterns, net, budget=settings.budget, progress=progress)
    model = measure.summarise(score, settings.matching)
    least = (model.precision or 0) - precision_budget
    return apply_best(model, settings.matching, least, progress=progress)


def apply_best(
    model: ModelResult,
    matching: Matching,
    least_precision: float,
    known: Iterable[Advice] = (),
    progress: Progress = no_progress,
) -> Improvement:
    """`known` is advice for this model that need not be sought again."""
    limit = TimeLimit(model, progress)
    edits: list[Idea] = []
    merits: dict[Demand, float] = {}
    current, advice = model, {demand_of(one.finding): one for one in known}
    while len(edits) < MOST_EDITS:
        trials = Trials(current, matching)
        if trials.obstacle is not None:
            return Improvement(model, current, tuple(edits), trials.obstacle)
        try:
            best = _best(
                trials, advice, merits, least_precision, about(f"Edit {len(edits) + 1}", limit)
            )
        except TimeUp as error:
            return Improvement(model, current, tuple(edits), str(error))
        if best is None:
            reason = _why_none(current, advice.values(), least_precision)
            return Improvement(model, current, tuple(edits), reason)
        edits.append(best)
        current, advice = best.after, {}
    reason = f"At most {MOST_EDITS} edits are applied in one go."
    return Improvement(model, current, tuple(edits), reason)


def _best(
    trials: Trials,
    advice: dict[Demand, Advice],
    merits: dict[Demand, float],
    least_precision: float,
    progress: Progress,
) -> Idea | None:
    """The best idea that fits. `merits` holds what each finding's idea was worth when last tried.

    An edit seldom makes another worth more, so findings are tried again in that order, and only
    until a fresh idea beats all that are left.
    """
    best: Idea | None = None
    findings = largest_findings(trials.model)
    # The first choice is among the ideas that a user sees; later ones spare the related findings.
    advise = trials.own_advice if merits else trials.advise
    for finding in sorted(findings, key=lambda f: -merits.get(demand_of(f), inf)):
        key = demand_of(finding)
        if best is not None and best.merit >= merits.get(key, inf):
            break
        if key not in advice:
            advice[key] = advise(finding, progress)
        fitting = (i for i in advice[key].ideas if _worthwhile(i) and _fits(i, least_precision))
        idea = next(fitting, None)
        merits[key] = 0 if idea is None else idea.merit
        if idea is not None and (best is None or idea.merit > best.merit):
            best = idea
    return best


def _worthwhile(idea: Idea) -> bool:
    return idea.merit >= LEAST_MERIT and idea.gain >= LEAST_RETURN * idea.precision_lost


def _fits(idea: Idea, least_precision: float) -> bool:
    return precision_of(idea.after) >= least_precision - NOISE


def _why_none(model: ModelResult, advice: Iterable[Advice], least_precision: float) -> str:
    advice = list(advice)
    ideas = [idea for one in advice for idea in one.ideas]
    if not len(model.score.patterns):
        return "The log has no patterns under these settings, so there is nothing to win."
    if not advice:
        return "The model fulfils every pattern."
    if any(map(_worthwhile, ideas)):
        return "Every further idea worth making would exceed the precision budget."
    if ideas:
        return "Every further idea gains too little for what it costs in precision and size."
    why = max(advice, key=lambda one: one.finding.loss).reason or ""
    return f"No idea holds for the findings that were tried. For the largest, {lowered(why)}"
