"""Split Miner's nets, mended where they are not sound.

Its faults come from parallel pairs whose branches do not join again properly. Without any parallel
pair, the net is a state machine. So a mended net keeps the most frequent pairs that leave it sound,
and has the others in their usual order, or one after the other in either order. Those two nets
compete with that of the nearest sound settings and that of epsilon 0, by the overall figure.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from math import dist
from typing import TYPE_CHECKING, NamedTuple

from patterngen import measure
from patterngen.discovery.nets import fault_of, net_of_model
from patterngen.discovery.recipes import Recipe
from patterngen.log import Log
from patterngen.measure.clock import Clock, OutOfTime
from patterngen.messages import abridged, quoted
from patterngen.net import Net
from patterngen.patterns import PatternSet, find_patterns
from patterngen.settings import Settings

if TYPE_CHECKING:
    from patterngen.pm4py_adapter import Outline

Pairs = tuple[tuple[str, str], ...]

_GRID = [(epsilon / 20, eta / 10) for epsilon in range(1, 21) for eta in range(11)]
_NEAREST_TRIED = 24
_PAIRS_TRIED = 16


class Built(NamedTuple):
    net: Net
    fault: str | None
    parallel: Pairs


class SplitNets:
    """The nets of one log. Many settings give the same one, which is built and scored once."""

    def __init__(self, log: Log, *, original: bool) -> None:
        from patterngen.pm4py_adapter import SplitMiner

        self._log = log
        self._miner = SplitMiner(log, original=original)
        self._built: dict[Outline, Built] = {}
        self._overall: dict[Net, float] = {}
        self._patterns: PatternSet | None = None

    def build(
        self, recipe: Recipe, clock: Clock, only: Pairs | None = None, *, ordered: bool = False
    ) -> Built:
        """The miner's own net; with `only`, one in which no other pair is parallel."""
        clock.check()
        outline = self._miner.outline(recipe.epsilon, recipe.eta, only, ordered=ordered)
        if outline not in self._built:
            net = net_of_model(self._miner.diagram(outline, clock.check), self._log)
            self._built[outline] = Built(net, fault_of(net), outline.parallel)
        return self._built[outline]

    def sound(self, recipe: Recipe, clock: Clock) -> Net:
        """The miner's own net if it is sound, or else the best at hand, with a notice."""
        own = self.build(recipe, clock)
        if own.fault is None:
            return own.net
        clock = clock.part(f"Mending {recipe.title}'s net", 1)
        plain, how = self._without_parallel_work(recipe, clock)
        remedies: dict[Net, str] = {}
        with suppress(OutOfTime):
            for net, remedy in self._remedies(recipe, own.parallel, clock.part(clock.stage, 0.5)):
                remedies.setdefault(net, remedy)
        remedies.setdefault(plain, how)
        best = self._best(list(remedies), clock) or plain
        problem = f"With {_settings(recipe)}, {recipe.title}'s net {own.fault}."
        return replace(best, notices=(f"{problem} {remedies[best]}",))

    def _without_parallel_work(self, recipe: Recipe, clock: Clock) -> tuple[Net, str]:
        plain = replace(recipe, epsilon=0)
        built = self.build(plain, clock)
        if built.fault is None:
            return built.net, f"This net comes from {_settings(plain)}, and has no parallel work."
        # Dropping rarer directions has cut the graph in two. The filter alone never does.
        built = self.build(replace(recipe, epsilon=1), clock, only=())
        return built.net, "It was mended: no pair of activities is parallel or held to one order."

    def _remedies(self, recipe: Recipe, pairs: Pairs, clock: Clock) -> Iterator[tuple[Net, str]]:
        for ordered, way in ((True, "in their usual order"), (False, "one after the other")):
            best = self.build(recipe, clock, (), ordered=ordered)
            for pair in pairs[:_PAIRS_TRIED]:
                built = self.build(recipe, clock, (*best.parallel, pair), ordered=ordered)
                best = best if built.fault else built
            lost = [f"{quoted(a)} and {quoted(b)}" for a, b in pairs if (a, b) not in best.parallel]
            if lost and not best.fault:
                rest = "" if best.parallel else " No parallel work is left."
                how = f"these come {way}, not in parallel: {abridged(lost, 3)}.{rest}"
                yield best.net, f"It was mended: {how}"
        for near in _nearest(recipe):
            if not (built := self.build(near, clock)).fault:
                yield built.net, f"This net comes from {_settings(near)}, the nearest that work."
                return

    def _best(self, nets: list[Net], clock: Clock) -> Net | None:
        """The first with the highest overall figure; None if time is too short to tell."""
        if len(nets) == 1:
            return nets[0]

        def check(stage: str, share: float | None) -> None:
            clock.check()

        with suppress(OutOfTime):
            for net in nets:
                if net not in self._overall:
                    if self._patterns is None:
                        self._patterns = find_patterns(self._log, Settings(), check)
                    budget = min(clock.left(), Settings.budget) / len(nets)
                    score = measure.score(
                        self._patterns,
                        net,
                        budget=budget,
                        excess=False,
                        solid=False,
                        progress=check,
                    )
                    self._overall[net] = measure.summarise(score, "partial").overall or 0
            return max(nets, key=self._overall.__getitem__)
        return None


def _nearest(recipe: Recipe) -> list[Recipe]:
    here = recipe.epsilon, recipe.eta
    points = sorted(_GRID, key=lambda point: round(dist(point, here), 9))[:_NEAREST_TRIED]
    return [replace(recipe, epsilon=epsilon, eta=eta) for epsilon, eta in points]


def _settings(recipe: Recipe) -> str:
    return f"epsilon {recipe.epsilon:g} and eta {recipe.eta:g}"
