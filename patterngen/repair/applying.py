"""Applying the best ideas in turn, within budgets of precision and fitness."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from numbers import Real
from operator import attrgetter
from typing import Any, get_args

from patterngen import measure
from patterngen.errors import InputError
from patterngen.measure.results import ModelResult, filter_entry
from patterngen.net import Net
from patterngen.patterns import PatternSet
from patterngen.progress import Progress, no_progress
from patterngen.repair.advising import TimeLimit, TimeUp, about
from patterngen.repair.climbing import Chooser, Lead, climb
from patterngen.repair.conditions import Flaw, obstacle, rescored
from patterngen.repair.edits.edit import Direction
from patterngen.repair.idea import Advice, Idea, figures_of
from patterngen.repair.sides import Limits, Side, Tightener, Widener
from patterngen.settings import Matching, Settings

PRECISION_BUDGET = 0.1
FITNESS_BUDGET = 0.03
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
            **filter_entry(self.before.score.patterns.log),
        }


def improve(
    patterns: PatternSet,
    net: Net,
    settings: Settings,
    *,
    precision_budget: float = PRECISION_BUDGET,
    progress: Progress = no_progress,
    direction: Direction = "widen",
    fitness_budget: float = FITNESS_BUDGET,
    include_thin: bool = False,
) -> Improvement:
    """Edit a bound net for as long as its figures stay within the budgets of where they began."""
    check_choices(direction, precision_budget, fitness_budget)
    score = measure.score(patterns, net, budget=settings.budget, progress=progress)
    model = measure.summarise(score, settings.matching)
    limits = Limits.below(model, precision_budget, fitness_budget, direction, include_thin)
    return apply_best(model, settings.matching, limits, progress=progress)


def check_choices(direction: Direction, precision_budget: float, fitness_budget: float) -> None:
    if direction not in get_args(Direction):
        raise InputError(f"The direction must be widen, tighten or both, not {direction!r}.")
    for name, budget in (("precision", precision_budget), ("fitness", fitness_budget)):
        if not isinstance(budget, Real) or not 0 <= budget <= 1:
            raise InputError(f"The {name} budget must be between 0 and 1, not {budget!r}.")


def apply_best(
    model: ModelResult,
    matching: Matching,
    limits: Limits,
    known: Iterable[Advice] = (),
    progress: Progress = no_progress,
) -> Improvement:
    """`known` is advice for this model that need not be sought again."""
    if (hindrance := obstacle(model)) is not None:
        return Improvement(model, model, (), hindrance)
    limit, advice = TimeLimit(model, progress), tuple(known)
    both: dict[str, Side] = {
        "widen": Widener(matching, limits),
        "tighten": Tightener(matching, limits),
    }
    sides = {name: side for name, side in both.items() if limits.direction in (name, "both")}
    edits: list[Idea] = []

    def leads_from(current: ModelResult) -> Iterator[Lead[Idea]]:
        report = about(f"Edit {len(edits) + 1}", limit)
        for name, side in sides.items():
            yield Lead(name, partial(best_of, side, current, report))

    def best_of(side: Side, current: ModelResult, report: Progress) -> Idea | None:
        idea = side.best(current, () if edits else advice, report)
        if idea is None or not model.score.patterns.thin_pairs:
            return idea
        # Only now is it worth knowing which of the edited net's findings are thin.
        after = rescored(model, idea.net, matching, report, solid=True)
        return idea if isinstance(after, Flaw) else replace(idea, after=after)

    reason = f"At most {MOST_EDITS} edits are applied in one go."
    try:
        by_overall_gain = Chooser[Idea](attrgetter("overall_gain"))
        for idea in climb(model, leads_from, by_overall_gain, attrgetter("after")):
            edits.append(idea)
            if len(edits) == MOST_EDITS:
                break
        else:
            reason = " ".join(side.why_none() for side in sides.values())
    except TimeUp as error:
        reason = str(error)
    return Improvement(model, edits[-1].after if edits else model, tuple(edits), reason)
