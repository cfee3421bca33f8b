"""Aligning single traces with a net: through its automaton if it has one, else by searching."""

from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from math import inf
from typing import Literal

import numpy as np

from patterngen.alignment.automaton import Automaton, automaton_of, codes_of
from patterngen.alignment.cost_vectors import NEVER, PLAIN, Prices, Steps, step_word, steps_of
from patterngen.alignment.firing import SILENT
from patterngen.alignment.lower_bound import label_bounds_of, loose_bounds
from patterngen.alignment.marking_equation import MarkingEquation
from patterngen.alignment.markings import TooManyMarkings, Unbounded
from patterngen.alignment.moves import Alignment, Move
from patterngen.alignment.optimal_alignment import LOG_MOVE, SYNC_MOVE, model_side, optimal_script
from patterngen.alignment.search import (
    NO_TRANSITION,
    Found,
    Query,
    Space,
    most_states,
    search,
    space_of,
)
from patterngen.errors import InputError
from patterngen.kernels import Codes, Flags, Ints
from patterngen.kernels.dispatch import monotonic
from patterngen.net import Net, Transition
from patterngen.progress import waits

SEARCH_STATES = 250_000
"""Per trace, by default."""
_SECONDS_TO_BOUND = 6.0
"""For the linear programmes that guide a search, at most; and at most a fifth of the time left."""
_CELLS_PER_SECOND = 2 * 10**8
"""Of cost vectors, roughly."""
_CELLS_ALWAYS_ALLOWED = 10**8
_NO_RUN = "The net has no complete run: its final marking cannot be reached."

Lack = Literal["time", "states", "memory"]
"""Why an aligner gave up. More time or a higher limit mends the first two, but not the last."""


class GaveUp(InputError):
    def __init__(self) -> None:
        super().__init__("The search for an alignment outgrew its limit.")


class Aligner:
    """Words are codes from `codes`, and each event has its own price for a log move.

    Every method that aligns can raise `GaveUp`. An aligner belongs to one thread.
    """

    def __init__(self, net: Net, limit: int = SEARCH_STATES) -> None:
        self.net, self.limit = net, limit
        self.time_left: Callable[[], float] = lambda: inf
        """Seconds. Quick alignments are made even when there are none."""
        self.lacks: set[Lack] = set()
        """Why it has given up so far."""
        self.automaton: Automaton | None = None
        self.obstacle: str | None = None
        """Why there is no automaton."""
        self._steps: dict[tuple[Prices, bool], Steps] = {}
        self._rests: dict[tuple[bytes, int], frozenset[int] | None] = {}
        try:
            self.automaton = automaton_of(net)
        except (Unbounded, TooManyMarkings) as obstacle:
            self.obstacle = str(obstacle)

    def codes(self, activities: Sequence[str]) -> Codes:
        return codes_of(self.net.labels, activities)

    def steps(self, prices: Prices, *, backward: bool) -> Steps:
        assert self.automaton is not None
        if (prices, backward) not in self._steps:
            states, labels = self.automaton.states, len(self.net.labels)
            self._steps[prices, backward] = steps_of(states, labels, prices, backward=backward)
        return self._steps[prices, backward]

    def cost(self, word: Codes, log_prices: Ints, prices: Prices, below: int = NEVER) -> int:
        """The least cost, or anything from `below` on if it is not less than that."""
        if self.automaton is None:
            return self._search(Query(word, log_prices, prices.model, 0, below)).cost
        self._check_time_for(word)
        forward = self.steps(prices, backward=False)
        costs = forward.origin.copy()
        step_word(forward, word, log_prices, costs, np.empty_like(costs))
        return int(costs[self.automaton.states.final].min())

    def script(self, word: Codes, log_prices: Ints, prices: Prices) -> Codes:
        """An optimal alignment without its silent moves, as `optimal_script` writes it."""
        if self.automaton is not None:
            self._check_time_for(word)
            backward = self.steps(prices, backward=True)
            return optimal_script(self.automaton.states, backward, prices.model, word, log_prices)
        found = self._search(Query(word, log_prices, prices.model, 0, NEVER))
        if found.cost == NEVER:
            raise InputError(_NO_RUN)
        transitions, positions = found.path.T
        labels = np.append(self._space.rule.labels, SILENT)[transitions]
        taken = np.where(transitions == NO_TRANSITION, LOG_MOVE, SYNC_MOVE)
        advances = np.diff(positions, prepend=0) > 0
        script: Codes = np.where(advances, taken, labels).astype(np.int32)
        return np.compress(advances | (labels != SILENT), script)

    def shortest_length(self) -> int:
        """The fewest visible steps of a complete run."""
        if self.automaton is not None:
            return int(self.steps(PLAIN, backward=True).origin[0]) // PLAIN.model
        try:
            return len(self.script(self.codes(()), np.zeros(0, np.int64), PLAIN))
        except GaveUp:
            equation, seconds = MarkingEquation(self.net), self._seconds_to_bound()
            if all(equation.rules_out(final, seconds) for final in self.net.finals):
                raise InputError(_NO_RUN) from None
            raise

    def moves(self, trace: Sequence[str], script: Codes) -> Alignment:
        """A script with the transitions that perform it, silent ones included."""
        side = side_of(script, self.codes(trace))
        query = Query(side, np.full(len(side), NEVER), PLAIN.model, len(side) + 1, 1)
        # The word is known to be a run, so the search is narrow however long it is.
        path = self._search(query, self.limit + 64 * len(side)).path
        run = [self.net.transitions[k] for k in path[::-1, 0].tolist()]
        moves, position = [], 0
        for move in script.tolist():
            if move == LOG_MOVE:
                moves.append(Move("log", trace[position], None, position))
            else:
                while (fired := run.pop()).label is None:
                    moves.append(Move("silent", None, fired.id, None))
                if move == SYNC_MOVE:
                    moves.append(Move("sync", fired.label, fired.id, position))
                else:
                    moves.append(Move("model", fired.label, fired.id, None))
            position += move < 0
        return (*moves, *(Move("silent", None, fired.id, None) for fired in reversed(run)))

    def rest_of_run(self, word: Codes, fixed: int) -> frozenset[int] | None:
        """The labels of the other steps of some complete run that has the word's letters in turn.

        The first `fixed` of them begin the run; with more than there are, the word is the whole
        run. None if there is no such run.
        """
        key = word.tobytes(), fixed
        if key not in self._rests:
            cost, path = self._search(Query(word, np.full(len(word), NEVER), 0, fixed, 1))
            others = path[np.diff(path[:, 1], prepend=0) == 0, 0]
            labels = frozenset(self._space.rule.labels[others].tolist()) - {SILENT}
            self._rests[key] = None if cost else labels
        return self._rests[key]

    def starts_a_run(self, word: Codes) -> bool:
        """Whether some complete run begins with the word."""
        return self.rest_of_run(word, len(word)) is not None

    def can_come(self, word: Codes, label: int) -> bool:
        """Whether some complete run that begins with the word has the label after it."""
        return self.rest_of_run(np.append(word, np.int32(label)), len(word)) is not None

    def shortest_run(self, start: Sequence[str], *, ends: bool) -> list[Transition]:
        """Of the complete runs that begin so, or with `ends` are so. There must be one."""
        word = self.codes(start)
        query = Query(word, np.full(len(word), NEVER), PLAIN.model, len(word) + ends, NEVER)
        path = self._search(query, 4 * self.limit + 64 * len(word)).path
        return [self.net.transitions[k] for k in path[:, 0].tolist()]

    def gave_up(self, lack: Lack) -> GaveUp:
        """The error to raise."""
        self.lacks.add(lack)
        return GaveUp()

    @cached_property
    def _space(self) -> Space:
        space, unsolved = _space_of(self.net, guided=self.automaton is None)
        if unsolved:
            equation, count = MarkingEquation(self.net), len(self.net.labels)
            deadline = monotonic() + self._seconds_to_bound()
            for k in sorted(unsolved):
                waits.get()("Finding how often each activity can occur", k / count)
                seconds = deadline - monotonic()
                most = equation.most_firings(self.net.labels[k], seconds) if seconds > 0 else None
                if most is None:
                    break
                space.bounds.most[k] = most
                unsolved.discard(k)
        return space

    def _seconds_to_bound(self) -> float:
        return min(max(self.time_left() / 5, 0.1), _SECONDS_TO_BOUND)

    def _search(self, query: Query, limit: int | None = None) -> Found:
        limit = limit or self.limit
        found = search(self._space, query, limit, self._pause)
        if found is None:
            raise self.gave_up("states" if limit < most_states(self._space) else "memory")
        return found

    def _pause(self) -> None:
        waits.get()("Searching for a hard alignment", None)
        if self.time_left() <= 0:
            raise self.gave_up("time")

    def _check_time_for(self, word: Codes) -> None:
        """A pass over a word cannot be stopped, so one that cannot end in time is not begun."""
        assert self.automaton is not None
        cells = len(word) * len(self.automaton.states.final)
        if cells > _CELLS_ALWAYS_ALLOWED and cells > _CELLS_PER_SECOND * self.time_left():
            raise self.gave_up("time")


@lru_cache(maxsize=8)
def _space_of(net: Net, guided: bool) -> tuple[Space, set[int]]:
    """With the labels whose most firings are still to be found. Aligners fill those in."""
    if guided:
        return space_of(net, label_bounds_of(net)), set(range(len(net.labels)))
    return space_of(net, loose_bounds(net)), set()


def side_of(script: Codes, word: Codes) -> Codes:
    """The activities that the model performs."""
    side = np.empty(len(script), np.int32)
    return side[: model_side(script, word, side)]


def skipped(script: Codes) -> Flags:
    """Per event, whether it is a log move."""
    return np.equal(script[script < 0], LOG_MOVE)


def align(net: Net, trace: Sequence[str]) -> Alignment:
    """An alignment of least cost, and among those one with the fewest model moves."""
    aligner = Aligner(net)
    script = aligner.script(aligner.codes(trace), np.full(len(trace), PLAIN.log), PLAIN)
    return aligner.moves(trace, script)
