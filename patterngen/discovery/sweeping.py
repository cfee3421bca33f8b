"""Each miner over its parameters: the defaults first, then the cheap settings, then the dear."""

from collections.abc import Hashable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import product
from math import inf
from typing import NamedTuple

from patterngen.alignment import TooManyMarkings, automaton_of
from patterngen.discovery.mining import Mine, mine_in_time, start_clock
from patterngen.discovery.recipes import EPSILON, ETA, MINERS, TITLES, Miner, Recipe
from patterngen.log import Log
from patterngen.measure.clock import Clock, OutOfTime
from patterngen.net import Net
from patterngen.progress import Progress, no_progress

_SPLIT = [
    Recipe(miner, epsilon, eta)
    for eta, epsilon, miner in product(
        (ETA, 0.1, 0.8, 0, 0.2, 0.6, 1),
        (EPSILON, 0, 0.2, 0.4, 0.7, 1),
        [miner for miner in TITLES if miner != "inductive"],
    )
]
_INDUCTIVE = [
    Recipe("inductive", noise=noise) for noise in (0.4, 0.1, 0.6, 0.3, 0.8, 0.05, 0.5, 1, 0)
]
_ETAS_MENDED = (ETA, 0.1)
_FOR_A_DEFAULT: dict[Miner, float] = {"split": 0.5, "inductive": 0.8, "split-2018": 0.3}
"""The share of the time left that a miner may take with its defaults."""
_FOR_ANOTHER = 0.3


class Mined(NamedTuple):
    recipe: Recipe
    net: Net
    """What `discover` gives for the recipe, and named after it unless that is a default."""


def sweep(log: Log, budget: float, progress: Progress = no_progress) -> Iterator[Mined]:
    """Sound nets, until the settings or `budget` seconds run out; the caller's time counts too.

    The defaults of `MINERS` always come, as the first two. After the defaults, no net comes that
    has the language of an earlier one of its family, unless it is smaller.
    """
    clock = start_clock(log, budget, progress)
    sizes: dict[Hashable, int] = {}
    mines: dict[Miner, Mine] = {}
    for miner, share in _FOR_A_DEFAULT.items():
        if miner not in MINERS and not clock.running():
            return
        net, mines[miner] = mine_in_time(log, Recipe(miner), clock.part("", share))
        sizes.setdefault(_language(Recipe(miner), net), net.size)
        yield Mined(Recipe(miner), net)
    for recipe in _others(mines, clock):
        if not clock.running():
            return
        try:
            net = mines[recipe.miner].net(recipe, clock.part("", _FOR_ANOTHER))
        except (OutOfTime, RecursionError):
            continue
        if net.size < sizes.get(language := _language(recipe, net), inf):
            sizes[language] = net.size
            yield Mined(recipe, replace(net, name=str(recipe)))


def _others(mines: dict[Miner, Mine], clock: Clock) -> Iterator[Recipe]:
    """Split Miner takes a hundredth of Inductive Miner's time, unless its net needs mending."""
    unsound = []
    splitting = clock.part("Running Split Miner", 0.5)
    for recipe in _SPLIT:
        with suppress(OutOfTime, RecursionError):
            if recipe.is_default:
                continue
            if mines[recipe.miner].needs_mending(recipe, splitting):
                unsound.append(recipe)
            else:
                yield recipe
    yield from _INDUCTIVE
    yield from (recipe for recipe in unsound if recipe.eta in _ETAS_MENDED)


def _language(recipe: Recipe, net: Net) -> Hashable:
    """Minimal automata are numbered alike, so equal languages give equal arrays."""
    try:
        automaton = automaton_of(net)
    except TooManyMarkings:
        return recipe.family, net
    return recipe.family, automaton.labels, *(part.tobytes() for part in automaton.states)
