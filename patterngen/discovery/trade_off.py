"""The sweep's nets with their scores."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from patterngen import measure
from patterngen.discovery.recipes import Recipe
from patterngen.discovery.sweeping import sweep
from patterngen.measure.results import ModelResult
from patterngen.patterns import PatternSet
from patterngen.progress import Progress, no_progress
from patterngen.settings import Settings

SWEEP_BUDGETS = 2
"""A sweep may take as long as scoring so many models."""
_FOR_ONE_SCORE = 0.2


class Point(NamedTuple):
    recipe: Recipe | None
    """None for a model that no miner of the sweep made."""
    model: ModelResult


def trade_off(
    patterns: PatternSet, settings: Settings, progress: Progress = no_progress
) -> Iterator[Point]:
    """Each net of the sweep, as soon as it is scored. Those without a precision are left out."""
    for recipe, net in sweep(patterns.log, SWEEP_BUDGETS * settings.budget, progress):
        budget = settings.budget * (1 if recipe.is_default else _FOR_ONE_SCORE)
        scoring = _during(f"Scoring {recipe}", progress)
        score = measure.score(patterns, net, budget=budget, progress=scoring)
        if score.precision is not None:
            yield Point(recipe, measure.summarise(score, settings.matching))


def frontier(spots: Iterable[tuple[float, float]]) -> list[tuple[float, float]]:
    """The spots that no other equals in one figure and beats in the other, from left to right.

    >>> frontier([(0.2, 0.9), (0.5, 0.9), (0.4, 0.6), (0.8, 0.3), (0.8, 0.1)])
    [(0.5, 0.9), (0.8, 0.3)]
    """
    best: list[tuple[float, float]] = []
    for spot in sorted(spots, reverse=True):
        if not best or spot[1] > best[-1][1]:
            best.append(spot)
    return best[::-1]


def _during(stage: str, progress: Progress) -> Progress:
    return lambda _, share: progress(stage, None)
