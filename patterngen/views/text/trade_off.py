"""Whether the verdict between the miners holds over their parameters."""

from collections.abc import Sequence
from typing import NamedTuple

from patterngen.discovery import MINERS, Miner, Recipe
from patterngen.discovery.trade_off import Point
from patterngen.views.text.numbers import apart

_TIE = 0.005
"""Figures that are closer name no winner."""
_CLAIMS = {"generalization": "generalizes better", "overall": "is better overall"}


class _Value(NamedTuple):
    value: float
    recipe: Recipe


class _Claim(NamedTuple):
    holds: bool
    words: str


def sweep_verdict(points: Sequence[Point]) -> str | None:
    """One sentence; None until both defaults are scored.

    What the defaults say holds if the winner's best setting also beats the other's best.
    """
    values = {key: {miner: _values(points, miner, key) for miner in MINERS} for key in _CLAIMS}
    if not all(own and own[0].recipe == Recipe(m) for m, own in values["overall"].items()):
        return None
    claims = [claim for key in _CLAIMS if (claim := _claim(key, values[key]))]
    if not claims:
        return "Neither miner is ahead, with the defaults or with its best settings."
    held, broken = ([c.words for c in claims if c.holds is side] for side in (True, False))
    if not broken:
        return f"The verdict holds over the sweep: {', and '.join(held)}."
    if not held:
        return f"The verdict depends on the settings: {'; '.join(broken)}."
    return f"The verdict holds only in part: {held[0]}, but {broken[0]}."


def _values(points: Sequence[Point], miner: Miner, key: str) -> list[_Value]:
    """In the sweep's order, which starts with the defaults."""
    return [
        _Value(getattr(model, key) or 0, recipe)
        for recipe, model in points
        if recipe and recipe.family == miner
    ]


def _claim(key: str, values: dict[Miner, list[_Value]]) -> _Claim | None:
    best = {miner: max(own, key=lambda each: each.value) for miner, own in values.items()}
    before = _ahead({miner: own[0].value for miner, own in values.items()})
    after = _ahead({miner: each.value for miner, each in best.items()})
    if after is None:
        if before is None:
            return None
        (other,) = MINERS.keys() - {before}
        where = "overall" if key == "overall" else "in generalization"
        return _Claim(False, f"{best[other].recipe} draws level {where}")
    (other,) = MINERS.keys() - {after}
    figures = " against ".join(apart(best[after].value, best[other].value))
    if after != before:
        rival = f"any {MINERS[other]} net"
        return _Claim(False, f"{best[after].recipe} {_CLAIMS[key]} than {rival} ({figures})")
    if min(each.value for each in values[after]) > best[other].value:
        return _Claim(True, f"{MINERS[after]} {_CLAIMS[key]} with every setting")
    return _Claim(True, f"{MINERS[after]} {_CLAIMS[key]} ({figures} at their best)")


def _ahead(values: dict[Miner, float]) -> Miner | None:
    if max(values.values()) - min(values.values()) < _TIE:
        return None
    return max(values, key=values.__getitem__)
