"""Small questions about a net's runs, so that a sentence claims only what is so."""

from functools import cache, lru_cache

import numpy as np

from patterngen.alignment import automaton_of
from patterngen.alignment.automaton import Automaton
from patterngen.alignment.firing import SILENT
from patterngen.errors import InputError
from patterngen.kernels import Flags
from patterngen.net import Net


class Language:
    """Every state of an automaton lies on a complete run, so a path is part of one."""

    def __init__(self, automaton: Automaton) -> None:
        self._states = states = automaton.states
        self._codes = {label: code for code, label in enumerate(automaton.labels)}
        self._sources = np.repeat(np.arange(len(states.final)), np.diff(states.starts))
        self._starts = cache(self._starts_of)
        self._eventually = cache(self._eventually_of)
        self.loops = cache(self._loops)

    def in_a_row(self, *word: str) -> bool:
        """Whether some run holds `word` with nothing in between."""
        return bool(self._starts(word).any())

    def later(self, first: str, second: str) -> bool:
        """Whether some run has `second` anywhere after `first`."""
        return bool(self._before(first, self._eventually(second)).any())

    def either_order(self, first: str, second: str) -> bool:
        """Whether, at some point, a run can go on with the two in either order."""
        return bool((self._starts((first, second)) & self._starts((second, first))).any())

    def _loops(self, body: tuple[str, ...]) -> bool:
        """Whether runs hold `body` any number of times in a row."""
        goals = self._starts(())
        while not np.array_equal(starts := self._leading_by(body, goals), goals):
            goals = starts
        return bool(goals.any())

    def _starts_of(self, word: tuple[str, ...]) -> Flags:
        if not word:
            return np.ones_like(self._states.final)
        return self._leading_by(word[:1], self._starts(word[1:]))

    def _leading_by(self, word: tuple[str, ...], goals: Flags) -> Flags:
        for activity in reversed(word):
            goals = self._leading_to(self._before(activity, goals), self._states.labels == SILENT)
        return goals

    def _eventually_of(self, activity: str) -> Flags:
        return self._leading_to(self._starts((activity,)), np.ones(len(self._sources), np.bool_))

    def _before(self, activity: str, goals: Flags) -> Flags:
        states = np.zeros_like(goals)
        if activity in self._codes:
            edges = np.flatnonzero(self._states.labels == self._codes[activity])
            states[self._sources[edges[goals[self._states.targets[edges]]]]] = True
        return states

    def _leading_to(self, goals: Flags, usable: Flags) -> Flags:
        reached, sources, targets = (
            goals.copy(),
            self._sources[usable],
            self._states.targets[usable],
        )
        while (new := reached[targets] & ~reached[sources]).any():
            reached[sources[new]] = True
        return reached


@lru_cache(maxsize=32)
def language_of(net: Net) -> Language | None:
    """None for a net that has no automaton."""
    try:
        return Language(automaton_of(net))
    except InputError:
        return None
