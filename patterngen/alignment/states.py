"""Running words through an automaton that may have silent edges and choices."""

from typing import NamedTuple

import numpy as np

from patterngen.alignment.firing import SILENT
from patterngen.kernels import ZERO, Codes, Flags, Ints, inner_kernel


class States(NamedTuple):
    """State 0 starts, and all can finish. A state's edges are sorted by label, silent first."""

    starts: Ints
    labels: Codes
    targets: Codes
    final: Flags


def new_fronts(states: States) -> Ints:
    """Two empty fronts. A front is a set of states: row 0 lists them, and row 1 flags them."""
    return np.zeros((2, 2, len(states.final)), np.int64)


@inner_kernel
def enter(front: Ints, size: int, state: int) -> int:
    """Add a state to a front of `size` states. Returns the new size."""
    if front[1, state]:
        return size
    front[0, size], front[1, state] = state, 1
    return size + 1


@inner_kernel
def empty(front: Ints, size: int) -> None:
    for k in range(size):
        front[1, front[0, k]] = 0


@inner_kernel
def follow_silent(states: States, front: Ints, size: int) -> int:
    k = 0
    while k < size:
        state = front[0, k]
        for e in range(states.starts[state], states.starts[state + 1]):
            if states.labels[e] != SILENT:
                break
            size = enter(front, size, states.targets[e])
        k += 1
    return size


@inner_kernel
def choices_along(states: States, word: Codes, fronts: Ints) -> int:
    """The activities allowed before each letter, summed; -1 if the word is not accepted."""
    front, following = fronts[0], fronts[1]
    size = follow_silent(states, front, enter(front, ZERO, ZERO))
    choices = 0
    for letter in word:
        choices += _labels_leaving(states, front, size)
        reached = ZERO
        for state in front[0, :size]:
            for e in range(states.starts[state], states.starts[state + 1]):
                if states.labels[e] == letter:
                    reached = enter(following, reached, states.targets[e])
        empty(front, size)
        front, following = following, front
        size = follow_silent(states, front, reached)
    accepted = False
    for state in front[0, :size]:
        accepted |= states.final[state]
    empty(front, size)
    return choices if accepted else -1


@inner_kernel
def _labels_leaving(states: States, front: Ints, size: int) -> int:
    """Counted 64 labels at a time, so that no array is needed."""
    count, low, more = 0, 0, True
    while more:
        seen, more = 0, False
        for state in front[0, :size]:
            for label in states.labels[states.starts[state] : states.starts[state + 1]]:
                more |= label >= low + 64
                if low <= label < low + 64 and not seen >> (label - low) & 1:
                    seen |= 1 << (label - low)
                    count += 1
        low += 64
    return count
