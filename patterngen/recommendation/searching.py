"""Choosing where to climb from, and sharing the time among those starts.

A good start is hard to tell by its own figure, so several get a little time, the better half of
them more, and the best the rest.
"""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import islice
from random import Random

from patterngen.alignment import is_sound
from patterngen.discovery import MINERS, sweep
from patterngen.errors import Cancelled, InputError
from patterngen.kernels.workers import cores
from patterngen.measure.results import ModelResult
from patterngen.net import Net
from patterngen.recommendation.aim import aim_of, figures_of
from patterngen.recommendation.allowance import Allowance, Spent
from patterngen.recommendation.climbing import Climber, Trail
from patterngen.recommendation.judging import Judge

_FOR_THE_DEFAULTS, _FOR_THE_SWEEP = 0.5, 0.15
"""Shares of the allowance, at most."""
_HEATS = ((4, 0.45), (2, 0.7), (1, 1))
"""How many climb, and until which share of the allowance is used."""
_MOST_STARTS = 8
_MOST_THREADS = 8


class Search:
    """Once made it has the two default nets, so there is always something to return."""

    def __init__(
        self, judge: Judge, allowance: Allowance, on_best: Callable[[Trail], None]
    ) -> None:
        self._judge, self._allowance, self._on_best = judge, allowance, on_best
        log = judge.patterns.log
        allowance.stage = "Discovering the default models"
        self._sweep = sweep(log, _FOR_THE_DEFAULTS * allowance.seconds, allowance.report)
        nets = [mined.net for mined in islice(self._sweep, len(MINERS))]
        began = allowance.elapsed
        self.defaults = [judge.score(net, allowance.report) for net in nets]
        # The check on other cases scores one net more, on a quarter as many.
        allowance.seconds -= allowance.elapsed - began
        self._aim = aim_of(log, self.defaults)
        self.notices: list[str] = []
        self.best = max((Trail(model, model.name) for model in self.defaults), key=self._rank)
        on_best(self.best)

    @property
    def within_limits(self) -> bool:
        return self._rank(self.best)[0]

    def run(self, own: Sequence[Net], seed: int) -> None:
        """Until the allowance is spent, no climb goes on, or `progress` cancels."""
        threads = min(cores(), _MOST_THREADS)
        with ThreadPoolExecutor(threads) as pool:
            try:
                climber = Climber(self._judge, self._aim, self._allowance, pool, Random(seed))
                self._race(climber, self._starts(own))
            except Spent:
                pass
            except Cancelled:
                self.notices.append(
                    "The search was cancelled; this is the best model it had found."
                )
            finally:
                self._allowance.end()

    def _starts(self, own: Sequence[Net]) -> list[Trail]:
        """The user's nets, and then the others by their worth."""
        allowance, theirs = self._allowance, []
        for net in own:
            allowance.stage = f"Scoring {net.name}"
            if is_sound(net) and (trail := self._start(net)):
                theirs.append(trail)
            else:
                self.notices.append(
                    f"The search did not start from {net.name}: it needs a net that is sound and "
                    "can be scored exactly."
                )
        mined = [Trail(model, model.name) for model in self.defaults if _can_climb(model)]
        allowance.stage = "Trying the miners' other settings"
        while allowance.used < _FOR_THE_SWEEP and (found := next(self._sweep, None)):
            mined += filter(None, [self._start(found.net)])
        distinct = {figures_of(trail.model): trail for trail in reversed(mined)}
        theirs, mined = (
            sorted(trails, key=lambda trail: -trail.worth(self._aim))
            for trails in (theirs, distinct.values())
        )
        return [*mined[:2], *theirs[:2], *mined[2:], *theirs[2:]][:_MOST_STARTS]

    def _start(self, net: Net) -> Trail | None:
        self._allowance.nets += 1
        with suppress(InputError):
            if _can_climb(model := self._judge.score(net, self._allowance.go_on)):
                self._consider(trail := Trail(model, net.name))
                return trail
        return None

    def _race(self, climber: Climber, starts: list[Trail]) -> None:
        allowance = self._allowance
        climbs: dict[Iterator[Trail], Trail] = {climber.climb(start): start for start in starts}
        for heat, (count, until) in enumerate(_HEATS):
            if heat:
                climbs = dict(sorted(climbs.items(), key=lambda c: -c[1].worth(self._aim)))
            # A climb that ends early leaves its time to the next.
            for done, climb in enumerate(list(climbs)):
                if allowance.used >= until:
                    break
                turn = allowance.used + (until - allowance.used) / max(count - done, 1)
                allowance.stage = f"Editing {climbs[climb].start}"
                for trail in climb:
                    climbs[climb] = trail
                    self._consider(trail)
                    if allowance.used >= turn:
                        break
                else:
                    del climbs[climb]

    def _consider(self, trail: Trail) -> None:
        if self._rank(trail) > self._rank(self.best):
            self.best = trail
            self._on_best(trail)

    def _rank(self, trail: Trail) -> tuple[bool, float]:
        return not self._aim.shortfall(trail.net, figures_of(trail.model)), trail.worth(self._aim)


def _can_climb(model: ModelResult) -> bool:
    return model.exact and bool(is_sound(model.score.net))
