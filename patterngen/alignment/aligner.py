"""Aligning single traces with a net: through its automaton if it has one, else by searching."""

from collections.abc import Sequence
from functools import cached_property, lru_cache

import numpy as np

from patterngen.alignment.automaton import Automaton, automaton_of, codes_of
from patterngen.alignment.cost_vectors import NEVER, PLAIN, Prices, Steps, step_word, steps_of
from patterngen.alignment.firing import SILENT
from patterngen.alignment.lower_bound import label_bounds_of, loose_bounds
from patterngen.alignment.markings import TooManyMarkings, Unbounded
from patterngen.alignment.moves import Alignment, Move
from patterngen.alignment.optimal_alignment import LOG_MOVE, SYNC_MOVE, model_side, optimal_script
from patterngen.alignment.search import NO_TRANSITION, Found, Query, Space, search, space_of
from patterngen.errors import InputError
from patterngen.kernels import Codes, Flags, Ints
from patterngen.net import Net, Transition

SEARCH_STATES = 250_000
"""Per trace, by default."""


class GaveUp(InputError):
    def __init__(self) -> None:
        super().__init__("The search for an alignment outgrew its limit. Raise the budget.")


class Aligner:
    """Words are codes from `codes`, and each event has its own price for a log move.

    Every method that aligns can raise `GaveUp`. An aligner belongs to one thread.
    """

    def __init__(self, net: Net, limit: int = SEARCH_STATES) -> None:
        self.net, self.limit = net, limit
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
        forward = self.steps(prices, backward=False)
        costs = forward.origin.copy()
        step_word(forward, word, log_prices, costs, np.empty_like(costs))
        return int(costs[self.automaton.states.final].min())

    def script(self, word: Codes, log_prices: Ints, prices: Prices) -> Codes:
        """An optimal alignment without its silent moves, as `optimal_script` writes it."""
        if self.automaton is not None:
            backward = self.steps(prices, backward=True)
            return optimal_script(self.automaton.states, backward, prices.model, word, log_prices)
        found = self._search(Query(word, log_prices, prices.model, 0, NEVER))
        if found.cost == NEVER:
            raise InputError("The net has no complete run: its final marking cannot be reached.")
        transitions, positions = found.path.T
        labels = np.append(self._space.rule.labels, SILENT)[transitions]
        taken = np.where(transitions == NO_TRANSITION, LOG_MOVE, SYNC_MOVE)
        advances = np.diff(positions, prepend=0) > 0
        script: Codes = np.where(advances, taken, labels).astype(np.int32)
        return np.compress(advances | (labels != SILENT), script)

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

    @cached_property
    def _space(self) -> Space:
        return _space_of(self.net, guided=self.automaton is None)

    def _search(self, query: Query, limit: int | None = None) -> Found:
        found = search(self._space, query, limit or self.limit)
        if found is None:
            raise GaveUp
        return found


@lru_cache(maxsize=8)
def _space_of(net: Net, guided: bool) -> Space:
    return space_of(net, label_bounds_of(net) if guided else loose_bounds(net))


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
