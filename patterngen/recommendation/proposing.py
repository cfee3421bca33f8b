"""The edits of one round: some of every family, and none that was tried lately."""

from collections.abc import Hashable, Iterator
from itertools import islice
from random import Random
from typing import NamedTuple

from patterngen.alignment import explore
from patterngen.measure.results import ModelResult
from patterngen.measure.rough import thinned
from patterngen.progress import Progress
from patterngen.recommendation.carrying import key_of
from patterngen.recommendation.fitting import fitting_edits
from patterngen.recommendation.pruning import pruning_edits
from patterngen.recommendation.traffic import traffic_of
from patterngen.repair.candidates import candidates, probes_for
from patterngen.repair.edits.blocks import Blocks
from patterngen.repair.edits.edit import Edit
from patterngen.repair.edits.links import Walker
from patterngen.repair.tightening.candidates import tightening_edits
from patterngen.settings import Matching

_CASES_REPLAYED = 250
_FINDINGS, _PER_FINDING = 3, 16
_FITTING, _PRUNING, _TIGHTENING = 100, 60, 30
"""Edits per round."""
_LEAST_STAKE = 0.002
"""A finding's loss, or a deviation's share, below which no edit would pay."""
_LEAST_EXCESS = 0.02
_REST = 4
"""Rounds before an edit, a finding or a deviation is tried again."""


class Proposal(NamedTuple):
    edit: Edit
    key: Hashable
    widens: bool
    """Whether it is meant to raise generalization, so that a guess must measure that."""


class Proposer:
    """It remembers, from round to round, what it has proposed."""

    def __init__(self, matching: Matching, random: Random) -> None:
        self._matching, self._random, self._round = matching, random, 0
        self._resting: dict[Hashable, int] = {}

    def rest(self, key: Hashable, rounds: int) -> None:
        self._resting[key] = self._round + rounds

    def proposals(self, model: ModelResult, progress: Progress) -> Iterator[Proposal]:
        """For a sound net that was scored exactly, with its excess."""
        self._round += 1
        net = model.score.net
        walker, blocks = Walker(explore(net)), Blocks(net)
        replayed = thinned(model.score.patterns.log, _CASES_REPLAYED, self._random.random())
        traffic = traffic_of(net, replayed, progress)

        def widening() -> Iterator[Edit]:
            large = (f for f in model.findings if f.loss > _LEAST_STAKE)
            due = (f for f in large if self._due((f.kind, f.activities, round(f.loss, 3))))
            for finding in islice(due, _FINDINGS):
                probes = probes_for(model, finding, self._matching, progress)
                yield from candidates(probes, blocks, walker, progress)[:_PER_FINDING]

        def tightening() -> Iterator[Edit]:
            if (model.excess or 0) > _LEAST_EXCESS:
                yield from tightening_edits(model, progress)

        def fitting() -> Iterator[Edit]:
            for run, share in traffic.deviations:
                if share > _LEAST_STAKE and self._due((*run.misses, *run.matched)):
                    yield from fitting_edits(run, walker, blocks)

        for edits, count, widens in (
            (widening(), _FINDINGS * _PER_FINDING, True),
            (pruning_edits(net, traffic), _PRUNING, False),
            (tightening(), _TIGHTENING, False),
            (fitting(), _FITTING, False),
        ):
            keyed = (Proposal(edit, key_of(net, edit.net), widens) for edit in edits)
            yield from islice((p for p in keyed if p.edit.net != net and self._due(p.key)), count)

    def _due(self, key: Hashable) -> bool:
        """Whether it has rested enough; if so, its next rest begins."""
        if self._resting.get(key, 0) >= self._round:
            return False
        self.rest(key, _REST)
        return True
