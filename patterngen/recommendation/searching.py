"""Choosing where to start, and sharing the time among the starts.

A *wave* anneals a few starts side by side, one per thread. A large net takes all the time for one
wave. A small one is done sooner, and then further waves try other starts until several are in vain.
Guesses only steer: a net becomes the best by its full score.
"""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor, wait
from contextlib import suppress
from itertools import chain, cycle, islice, zip_longest
from math import ceil
from random import Random
from typing import NamedTuple

from patterngen import measure
from patterngen.alignment import is_sound
from patterngen.discovery import MINERS, sweep
from patterngen.errors import Cancelled, InputError
from patterngen.kernels.workers import cores
from patterngen.measure.results import ModelResult
from patterngen.net import Net
from patterngen.patterns import PatternSet
from patterngen.progress import Progress, no_progress
from patterngen.recommendation.aim import Parts, aim_of, figures_of
from patterngen.recommendation.allowance import TICK, Allowance, Spent
from patterngen.recommendation.annealing import LEGS, Chain, chain_from, run_leg
from patterngen.recommendation.guessing.guesser import Guesser
from patterngen.recommendation.sketch import net_from
from patterngen.settings import Settings

_FOR_THE_DEFAULTS, _FOR_THE_SWEEP = 0.5, 0.1
"""Shares of the allowance, at most."""
_TRIES_PER_START = 50
"""Mining and scoring a net takes about as long."""
_MOST_MINED = 8
_THREADS = 2, 8
"""The least and the most."""
_TRIES_PER_STEP = 2000
_VAIN_WAVES = 4
_LEAST_GAIN = 0.0005
"""Over the net that a start already is, and of a wave."""


class Found(NamedTuple):
    model: ModelResult
    start: Net
    parts: Parts
    editable: bool = True

    @property
    def net(self) -> Net:
        return self.model.score.net


class Search:
    """Once made it has the two default nets, so there is always something to return."""

    def __init__(
        self,
        patterns: PatternSet,
        own: Sequence[Net],
        settings: Settings,
        seed: int,
        allowance: Allowance,
        on_best: Callable[[Found], None],
    ) -> None:
        """The budget of `settings` is that of one score."""
        self._patterns, self._settings = patterns, settings
        self._own, self._random = own, Random(seed)
        self._allowance, self._on_best = allowance, on_best
        allowance.stage = "Discovering the default models"
        self._sweep = sweep(patterns.log, _FOR_THE_DEFAULTS * allowance.seconds, allowance.report)
        nets = [mined.net for mined in islice(self._sweep, len(MINERS))]
        began = allowance.elapsed
        self.defaults = [self._score(net, allowance.report) for net in nets]
        # The search's last net is still to be scored, and then three on the cases set aside.
        allowance.seconds -= allowance.elapsed - began
        self._aim = aim_of(patterns.log, self.defaults)
        known = patterns.log.activities
        others = sorted({label for net in own for label in net.labels}.difference(known))
        self._guesser = Guesser(patterns, (*known, *others), self._aim, seed)
        self.notices: list[str] = []
        self._mined = [self._unedited(model) for model in self.defaults]
        self.best = max(self._mined, key=self._rank)
        on_best(self.best)

    @property
    def within_limits(self) -> bool:
        return self._rank(self.best)[0]

    def run(self) -> None:
        """Until the allowance is spent, more waves are in vain, or `progress` cancels."""
        try:
            self._anneal(self._starts())
        except Spent:
            pass
        except Cancelled:
            self.notices.append("The search was cancelled; this is the best model it had found.")

    def _starts(self) -> list[Net]:
        """By turns the miners' nets and the user's, each by their worth."""
        allowance, theirs = self._allowance, []
        for net in self._own:
            allowance.stage = f"Scoring {net.name}"
            if is_sound(net) and (found := self._start(net)):
                theirs.append(found)
                if not found.editable:
                    self.notices.append(
                        f"The search compared {net.name}, but cannot edit it: it has too many "
                        "states, or a transition without an input or an output."
                    )
            else:
                self.notices.append(
                    f"The search did not start from {net.name}: it needs a net that is sound and "
                    "can be scored exactly."
                )
        mined = [found for found in self._mined if _can_start(found.model)]
        allowance.stage = "Trying the miners' other settings"
        while allowance.used < _FOR_THE_SWEEP and (swept := next(self._sweep, None)):
            mined += filter(None, [self._start(swept.net)])
        distinct = {figures_of(found.model): found for found in reversed(mined)}
        mined, theirs = (
            sorted(group, key=lambda found: -self._rank(found)[1])
            for group in (distinct.values(), theirs)
        )
        by_turns = chain(*zip_longest(mined[:_MOST_MINED], theirs))
        return [found.net for found in by_turns if found and found.editable]

    def _start(self, net: Net) -> Found | None:
        self._allowance.tries += _TRIES_PER_START
        with suppress(InputError):
            if _can_start(model := self._score(net, self._allowance.go_on)):
                self._consider(found := self._unedited(model))
                return found
        return None

    def _unedited(self, model: ModelResult) -> Found:
        net = model.score.net
        parts, fresh = self._aim.parts_of(net), self._chain(net) if is_sound(net) else None
        if fresh is None:
            return Found(model, net, parts, editable=False)
        return Found(model, net, parts._replace(neglect=fresh.now.parts.neglect))

    def _chain(self, net: Net) -> Chain | None:
        return chain_from(net, self._guesser, self._aim, self._random.getrandbits(64))

    def _anneal(self, starts: list[Net]) -> None:
        allowance, threads = self._allowance, min(max(cores(), _THREADS[0]), _THREADS[1])
        if not starts:
            self.notices.append(
                "No net was small and quick enough for the search to edit, so this is the best of "
                "those that it could score."
            )
            return
        turns, vain = cycle(starts), 0
        with ThreadPoolExecutor(threads) as pool:
            while vain < _VAIN_WAVES and allowance.used < 1:
                nets, before = list(islice(turns, threads)), self._rank(self.best)[1]
                allowance.stage = f"Editing {nets[0].name}"
                self._wave(list(filter(None, map(self._chain, nets))), pool)
                vain = 0 if self._rank(self.best)[1] > before + _LEAST_GAIN else vain + 1

    def _wave(self, chains: list[Chain], pool: Executor) -> None:
        allowance = self._allowance
        wanted = _TRIES_PER_STEP * min(one.steps for one in chains) // LEGS
        for leg in range(LEGS):
            left = LEGS - leg
            affordable = (allowance.most_tries - allowance.tries) / left / len(chains)
            tries = ceil(min(wanted, affordable))
            until = allowance.elapsed + (allowance.seconds - allowance.elapsed) / left
            running = [pool.submit(self._leg, one, leg, tries, until) for one in chains]
            allowance.tries += tries * len(chains)
            try:
                while wait(running, TICK).not_done:
                    allowance.report()
                allowance.report()
            except BaseException:
                allowance.end()
                raise
            finally:
                chains = [one.result()[0] for one in running]
                for found in filter(None, (one.result()[1] for one in running)):
                    self._consider(found, _LEAST_GAIN * (self.best.net is self.best.start))
            if allowance.used >= 1:
                return

    def _leg(self, before: Chain, leg: int, tries: int, until: float) -> tuple[Chain, Found | None]:
        """With the full score of its best net, if that is new."""
        allowance, guesser = self._allowance, self._guesser

        def goes_on() -> bool:
            return allowance.elapsed < min(until, allowance.seconds)

        after = run_leg(before, leg, tries, goes_on, guesser, self._aim)
        with suppress(InputError):
            if after.best is not before.best:
                net = net_from(after.best.sketch, guesser.activities)
                if (model := self._score(net, no_progress)).exact:
                    parts = self._aim.parts_of(net)._replace(neglect=after.best.parts.neglect)
                    return after, Found(model, after.start, parts)
        return after, None

    def _score(self, net: Net, progress: Progress) -> ModelResult:
        budget = self._settings.budget
        score = measure.score(
            self._patterns, net, budget=budget, excess=False, solid=False, progress=progress
        )
        return measure.summarise(score, self._settings.matching)

    def _consider(self, found: Found, least_gain: float = 0) -> None:
        within, worth = self._rank(found)
        if (within, worth - least_gain) > self._rank(self.best):
            self.best = found
            self._on_best(found)

    def _rank(self, found: Found) -> tuple[bool, float]:
        parts, figures = found.parts, figures_of(found.model)
        return not self._aim.shortfall(parts, figures), self._aim.worth(parts, figures)


def _can_start(model: ModelResult) -> bool:
    return model.exact and bool(is_sound(model.score.net))
