"""The sketch that a search stands on, and the random picks that moves make in it."""

from collections import defaultdict
from functools import cached_property
from itertools import islice
from random import Random
from typing import NamedTuple

from patterngen.kernels import Ints
from patterngen.recommendation.guessing.aligning import LEFT, REACHED, SKIPPED, VERDICT
from patterngen.recommendation.guessing.guesser import Guess, Guesser
from patterngen.recommendation.sketch import Places, Step, unused_places

_HOPS = (1, 1, 2, 2, 3, 4)
_FRESH_PLACES = 6


class Change(NamedTuple):
    removed: list[Step]
    added: list[Step]


class Deviation(NamedTuple):
    """Where a case and the sketch part. Rows `start:stop` of the trail are its log moves."""

    start: int
    stop: int
    marking: Places
    """That the event before them left."""


class Position:
    def __init__(self, guess: Guess, guesser: Guesser, random: Random) -> None:
        self.guess, self.random, self.labels = guess, random, guesser.labels
        self._counts = guesser.counts
        self.takers: dict[int, list[Step]] = defaultdict(list)
        self.givers: dict[int, list[Step]] = defaultdict(list)
        self.by_label: dict[int, list[Step]] = defaultdict(list)
        for step in guess.sketch:
            self.by_label[step.label].append(step)
            for place in step.inputs:
                self.takers[place].append(step)
            for place in step.outputs:
                self.givers[place].append(step)

    @cached_property
    def fresh(self) -> list[int]:
        return list(islice(unused_places(self.guess.sketch), _FRESH_PLACES))

    def chance(self, share: float) -> bool:
        return self.random.random() < share

    def near(self, place: int, forward: float = 0.5) -> int:
        """A place a few steps away, each of which goes forward with that chance."""
        choice = self.random.choice
        for _ in range(choice(_HOPS)):
            if self.chance(forward):
                if self.takers[place]:
                    place = choice(choice(self.takers[place]).outputs)
            elif self.givers[place]:
                place = choice(choice(self.givers[place]).inputs)
        return place

    def deviation(self) -> Deviation | None:
        """Drawn by its cases; None if all cases fit."""
        rows, weights = self._deviations
        if not len(rows):
            return None
        start = int(rows[weights.searchsorted(self.random.random() * weights[-1])])
        if self.chance(0.7):
            while start and self.guess.trail[start - 1, VERDICT] == SKIPPED:
                start -= 1
        return Deviation(start, self.next_kept(start), self.marking(start))

    def next_kept(self, row: int) -> int:
        """The first row from this one on that is no log move."""
        while self.guess.trail[row, VERDICT] == SKIPPED:
            row += 1
        return row

    def marking(self, row: int, *, past_model_moves: bool = False) -> Places:
        state = self.guess.trail[row, LEFT if past_model_moves else REACHED]
        return self.guess.reach.of(state, self.random)

    @cached_property
    def _deviations(self) -> tuple[Ints, Ints]:
        rows = self.guess.trail[:, VERDICT].nonzero()[0]
        return rows, self._counts[rows].cumsum()
