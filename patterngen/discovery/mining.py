"""One sound net within a time budget.

The miner first gets the whole log. If that takes too long, it gets the most frequent activities,
twice as many each time, and the last net that it finishes is taken.
"""

from collections import Counter
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from importlib import import_module
from math import inf

from patterngen.alignment import TooManyMarkings, automaton_of
from patterngen.discovery.nets import net_of_model
from patterngen.discovery.recipes import EPSILON, ETA, NOISE, Miner, Recipe
from patterngen.discovery.split import SplitNets
from patterngen.errors import InputError
from patterngen.log import Log, Trace, log_of
from patterngen.measure.clock import Clock, OutOfTime, clock_for
from patterngen.messages import Message, Option, listed
from patterngen.net import Net
from patterngen.progress import Progress, no_progress
from patterngen.settings import Settings

BUDGET = 30.0
_FOR_THE_WHOLE_LOG = 2 / 3
_FEWEST = 4
"""So many activities are mined however short the time is."""


def discover(
    log: Log,
    miner: Miner,
    *,
    epsilon: float = EPSILON,
    eta: float = ETA,
    noise: float = NOISE,
    progress: Progress = no_progress,
    budget: float = BUDGET,
) -> Net:
    """The miner's net, through pm4py: sound, and the same each time unless `budget` cuts it short.

    Split Miner takes `epsilon` (higher finds more parallel work) and `eta` (higher drops more rare
    paths). Inductive Miner takes `noise` (higher drops more). Notices say what was mended or left
    out.
    """
    recipe = Recipe(miner, epsilon, eta, noise)
    return mine_in_time(log, recipe, start_clock(log, budget, progress))[0]


def start_clock(log: Log, budget: float, progress: Progress) -> Clock:
    """Check the input, and load pm4py, so that loading costs no activities."""
    Settings(budget=budget)
    if not log.events:
        raise InputError("The log has no events, so there is nothing to discover a model from.")
    progress("Starting the miner", None)
    import_module("patterngen.pm4py_adapter")
    return clock_for(budget, lambda stage, share: progress(stage, share or None))


class Mine:
    """One miner at work on a log's `most` frequent activities."""

    def __init__(self, whole: Log, miner: Miner, most: int, reason: str = "") -> None:
        self._whole, self._miner, self._reason = whole, miner, reason
        self._log = whole
        self._left_out: list[str] = []
        if most < len(whole.activities):
            ranked = _by_frequency(whole)
            self._log, self._left_out = _projected(whole, set(ranked[:most])), ranked[most:]

    @cached_property
    def _split(self) -> SplitNets:
        return SplitNets(self._log, original=self._miner == "split-2018")

    def needs_mending(self, recipe: Recipe, clock: Clock) -> bool:
        return self._miner != "inductive" and bool(self._split.build(recipe, clock).fault)

    def net(self, recipe: Recipe, clock: Clock) -> Net:
        """Raises `OutOfTime`, or `RecursionError` where the model is nested too deeply."""
        part = f" on {len(self._log.activities):,} activities" if self._left_out else ""
        clock = clock.part(f"Running {recipe.title}{part}", 1)
        if self._miner == "inductive":
            net = self._inductive(recipe.noise, clock)
        else:
            net = self._split.sound(recipe, clock)
        return replace(net, name=recipe.title, notices=self._notices(net, recipe.title))

    def _inductive(self, noise: float, clock: Clock) -> Net:
        from patterngen.pm4py_adapter import inductive_tree

        def on_step(share: float) -> None:
            if not clock.running(share):
                raise OutOfTime

        return net_of_model(inductive_tree(self._log, noise, on_step), self._log)

    def _notices(self, net: Net, title: str) -> tuple[str, ...]:
        notices: list[str] = []
        if self._left_out:
            whole, kept = self._whole, self._log
            notices.append(
                Message(
                    f"{title}'s net has only the {len(kept.activities):,} most frequent of the "
                    f"{len(whole.activities):,} activities, with {kept.events:,} of "
                    f"{whole.events:,} events. Left out: {listed(self._left_out, 5)}. ",
                    self._reason,
                )
            )
        empty = sum(variant.count for variant in self._log.variants if not variant.activities)
        if empty and self._miner != "inductive":
            notices.append(f"{title} leaves out cases without events ({empty:,} here).")
        notices += net.notices
        if lacking := sorted(set(self._log.activities) - set(net.labels)):
            notices.append(f"{title} filtered out these activities: {listed(lacking)}.")
        return tuple(notices)


def mine_in_time(log: Log, recipe: Recipe, clock: Clock) -> tuple[Net, Mine]:
    """The net, and the miner on as many activities as it could take."""
    count = len(log.activities)
    endless = replace(clock, deadline=inf)
    try:
        mine = Mine(log, recipe.miner, count)
        first = clock.part("", _FOR_THE_WHOLE_LOG) if count > _FEWEST else endless
        return mine.net(recipe, first), mine
    except OutOfTime:
        reason = Message("Time was too short for all; raise ", Option("budget"), " for more.")
    except RecursionError:
        reason = Message("With all of them, the model is nested too deeply.")
    most, took = _FEWEST, 0.0
    mine = Mine(log, recipe.miner, most, reason)
    best = mine.net(recipe, endless), mine
    with suppress(OutOfTime, RecursionError, TooManyMarkings):
        while (most := 2 * most) < count and 2 * took < (left := clock.left()):
            mine = Mine(log, recipe.miner, most, reason)
            net = mine.net(recipe, clock)
            automaton_of(net)  # More activities are not worth a net that can only be estimated.
            best, took = (net, mine), left - clock.left()
    return best


def _by_frequency(log: Log) -> list[str]:
    """The activities that most cases hold come first."""
    cases: Counter[str] = Counter()
    for variant in log.variants:
        cases.update(dict.fromkeys(variant.activities, variant.count))
    return sorted(log.activities, key=lambda activity: -cases[activity])


def _projected(log: Log, kept: set[str]) -> Log:
    counts: Counter[Trace] = Counter()
    for variant in log.variants:
        counts[tuple(filter(kept.__contains__, variant.activities))] += variant.count
    return log_of(counts)
