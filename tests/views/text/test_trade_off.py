from types import SimpleNamespace

import pytest

from patterngen.discovery import Recipe
from patterngen.discovery.trade_off import Point
from patterngen.views.text.trade_off import sweep_verdict

SPLIT, INDUCTIVE = Recipe("split"), Recipe("inductive")
OTHER_SPLIT, OTHER_INDUCTIVE = Recipe("split-2018", eta=0), Recipe("inductive", noise=0.6)


def verdict(figures):
    points = [
        Point(recipe, SimpleNamespace(generalization=generalization, overall=overall))
        for recipe, (generalization, overall) in figures.items()
    ]
    return sweep_verdict(points)


@pytest.mark.parametrize(
    ("others", "wanted"),
    [
        (
            {OTHER_SPLIT: (0.85, 0.6), OTHER_INDUCTIVE: (0.9, 0.75), None: (1, 1)},
            "The verdict holds over the sweep: Inductive Miner generalizes better with every "
            "setting, and Split Miner is better overall (0.80 against 0.75 at their best).",
        ),
        (
            {OTHER_INDUCTIVE: (0.7, 0.9)},
            "The verdict holds only in part: Inductive Miner generalizes better (0.95 against 0.80 "
            "at their best), but Inductive Miner (noise 0.6) is better overall than any "
            "Split Miner net (0.90 against 0.80).",
        ),
        (
            {OTHER_SPLIT: (0.99, 0.5), OTHER_INDUCTIVE: (0.9, 0.801)},
            "The verdict depends on the settings: Split Miner 2018 (epsilon 0.1, eta 0) "
            "generalizes better than any Inductive Miner net (0.99 against 0.95); "
            "Inductive Miner (noise 0.6) draws level overall.",
        ),
    ],
)
def test_the_defaults_verdict_is_held_against_each_miners_best(others, wanted):
    assert verdict({SPLIT: (0.8, 0.8), INDUCTIVE: (0.95, 0.7), **others}) == wanted


def test_a_tie_names_no_winner():
    assert verdict({SPLIT: (1, 0.9), INDUCTIVE: (1, 0.902)}).startswith("Neither miner is ahead")


def test_there_is_no_verdict_without_both_defaults():
    assert verdict({SPLIT: (1, 1), OTHER_INDUCTIVE: (0.5, 0.5)}) is None
    assert verdict({}) is None
