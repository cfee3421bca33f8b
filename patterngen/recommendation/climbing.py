"""Climbing from one net: rounds of edits, each of which raises the net's worth.

A round guesses at a few hundred edits, all on the same net and on all cores. It then takes the
promising ones best first, carries each over to the net as it has become, and keeps it if a full
score agrees. At a local top, one figure is given more weight for a while and then the weights are
evened again; that detour is kept only if it ends higher. Every net on the way is sound.
"""

from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from math import inf
from random import Random
from typing import NamedTuple

from patterngen.alignment import explore, is_sound
from patterngen.errors import InputError
from patterngen.measure.results import ModelResult
from patterngen.net import Net
from patterngen.recommendation.aim import Aim, Figures, figures_of
from patterngen.recommendation.allowance import Allowance, Spent
from patterngen.recommendation.carrying import Change, carried, change_of
from patterngen.recommendation.judging import Judge
from patterngen.recommendation.proposing import Proposal, Proposer
from patterngen.repair.edits.edit import Edit

LEAST_GAIN = 0.0005
"""Of an edit that does not make the net smaller, and of a detour."""
_DETOURS = (Figures(1, 3, 1), Figures(3, 1, 1), Figures(1, 1, 2), Figures(2, 6, 1))
_ROUNDS_OF_A_DETOUR = 2
_LAGGING = 0.1
"""An edit that promises less than this share of a round's best gain waits for the next round."""
_CARRIED_OVER = 0.35
"""The share of its promise that an edit must keep on a net that others have changed."""
_HOPELESS, _LONG_REST = -0.003, 10
_FEW_MARKINGS = 4096


class Trail(NamedTuple):
    """A net, and how the search came to it."""

    model: ModelResult
    start: str
    steps: tuple[tuple[Edit, Change], ...] = ()

    @property
    def edits(self) -> tuple[Edit, ...]:
        return tuple(edit for edit, _ in self.steps)

    @property
    def net(self) -> Net:
        return self.model.score.net

    def worth(self, aim: Aim) -> float:
        return aim.worth(self.net, figures_of(self.model))

    def then(self, edit: Edit, model: ModelResult) -> "Trail":
        """An edit and its undoing, as a detour leaves them, are nothing to tell a reader of."""
        change = change_of(self.net, model.score.net)
        kept = tuple(step for step in self.steps if not change.undoes(step[1]))
        return Trail(
            model, self.start, kept if len(kept) < len(self.steps) else (*kept, (edit, change))
        )


@dataclass(frozen=True)
class Climber:
    judge: Judge
    aim: Aim
    allowance: Allowance
    pool: Executor
    random: Random

    def climb(self, best: Trail) -> Iterator[Trail]:
        """The best trail so far, after every edit and every round, until no detour helps."""
        for trail in self._ascend(best, inf):
            yield (best := trail)
        vain = 0
        while vain < len(_DETOURS):
            for weights in _DETOURS:
                tilted, away, vain = replace(self.aim, weights=weights), best, vain + 1
                for away in replace(self, aim=tilted)._ascend(best, _ROUNDS_OF_A_DETOUR):  # noqa: B007
                    yield best
                for trail in self._ascend(away, inf) if away is not best else ():
                    if trail.worth(self.aim) > best.worth(self.aim) + LEAST_GAIN:
                        best, vain = trail, 0
                    yield best
                if vain == len(_DETOURS):
                    return

    def _ascend(self, trail: Trail, most_rounds: float) -> Iterator[Trail]:
        proposer, rounds, before = Proposer(self.judge.matching, self.random), 0, None
        while rounds < most_rounds and trail is not before:
            before, rounds = trail, rounds + 1
            for trail in self._take(before, self._guesses(before.model, proposer), proposer):
                yield trail
            yield trail

    def _guesses(self, model: ModelResult, proposer: Proposer) -> list[tuple[float, Proposal]]:
        """The edits that promise a gain, the largest first."""
        allowance, judge, net = self.allowance, self.judge, model.score.net
        if allowance.used >= 1:
            raise Spent
        now = Figures(model.generalization, *judge.rough_quality(net))
        bias = model.generalization - judge.rough_generalization(net, allowance.go_on)
        guess = partial(self._guess, self.aim.worth(net, now), now, bias, _most_markings(net))
        pending = []
        for proposal in proposer.proposals(
            judge.score(net, allowance.go_on, excess=True), allowance.go_on
        ):
            allowance.go_on()
            allowance.nets += 1
            pending.append((self.pool.submit(guess, proposal.edit.net, proposal.widens), proposal))
            if allowance.used >= 1:
                break
        guesses = []
        for future, proposal in pending:
            allowance.go_on()
            if (gain := future.result()) > 0:
                guesses.append((gain, proposal))
            elif gain < _HOPELESS:
                proposer.rest(proposal.key, _LONG_REST)
        return sorted(guesses, key=lambda pair: -pair[0])

    def _guess(
        self, worth: float, now: Figures, bias: float, most_markings: int, net: Net, widens: bool
    ) -> float:
        """About what a net gains over `worth`. `bias` is what a rough generalization is off by."""
        self.allowance.check()
        if not is_sound(net, most_markings):
            return -inf
        figures = Figures(now.generalization, *self.judge.rough_quality(net))
        if widens and self.aim.worth(net, figures._replace(generalization=1)) > worth:
            with suppress(InputError):
                rough = self.judge.rough_generalization(net, self.allowance.check)
                figures = figures._replace(generalization=min(max(rough + bias, 0), 1))
        return self.aim.worth(net, figures) - worth

    def _take(
        self, trail: Trail, guesses: list[tuple[float, Proposal]], proposer: Proposer
    ) -> Iterator[Trail]:
        first, top = trail.net, 0.0
        for promise, (edit, key, widens) in guesses:
            net = carried(first, edit.net, trail.net) if promise >= _LAGGING * top else None
            least = _CARRIED_OVER * promise if trail.net is not first else 0
            if net is None or (least and not self._still_promises(trail, net, widens, least)):
                proposer.rest(key, 0)
                continue
            with suppress(InputError):
                model = self.judge.score(net, self.allowance.go_on)
                gain = self.aim.worth(net, figures_of(model)) - trail.worth(self.aim)
                if model.exact and gain > (
                    0 if net.size < trail.net.size else max(least, LEAST_GAIN)
                ):
                    trail = trail.then(edit._replace(net=net), model)
                    top = max(top, gain)
                    yield trail

    def _still_promises(self, trail: Trail, net: Net, widens: bool, least: float) -> bool:
        self.allowance.go_on()
        if not is_sound(net, _most_markings(trail.net)):
            return False
        new, old = (
            self.aim.worth(one, Figures(trail.model.generalization, *self.judge.rough_quality(one)))
            for one in (net, trail.net)
        )
        return widens or new - old > least


def _most_markings(net: Net) -> int:
    return max(4 * len(explore(net).final), _FEW_MARKINGS)
