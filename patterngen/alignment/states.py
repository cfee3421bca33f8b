"""Running words through an automaton that may have silent edges and choices.

A word is run on a *front*: the set of all states that its prefix can end in. A front both lists and
flags its states, so adding one and emptying it take time only for the members. Kernels that borrow
a front leave it empty.
"""

from typing import NamedTuple

import numpy as np

from patterngen.alignment.firing import SILENT
from patterngen.kernels import CELL_BITS, ONE, Codes, Flags, Ints, inner_kernel


class States(NamedTuple):
    """State 0 starts, and all can finish. A state's edges are sorted by label, silent first."""

    starts: Ints
    """State `s` has the edges `starts[s]:starts[s + 1]` of `labels` and `targets`."""
    labels: Codes
    targets: Codes
    final: Flags


MEMBERS, FLAGS = range(2)
"""A front's rows: its states in the order of entry, and per state whether it is one of them."""


def new_fronts(states: States) -> Ints:
    """Two empty fronts."""
    return np.zeros((2, 2, len(states.final)), np.int64)


@inner_kernel
def enter(front: Ints, size: int, state: int) -> int:
    """Add a state to a front of `size` states. Returns the new size."""
    if front[FLAGS, state]:
        return size
    front[MEMBERS, size], front[FLAGS, state] = state, 1
    return size + 1


@inner_kernel
def empty(front: Ints, size: int) -> None:
    """Remove all `size` states from a front."""
    for k in range(size):
        front[FLAGS, front[MEMBERS, k]] = 0


@inner_kernel
def follow_silent(states: States, front: Ints, size: int) -> int:
    """Add to a front of `size` states all that silent edges reach. Returns the new size."""
    k = 0
    while k < size:
        state = front[MEMBERS, k]
        for e in range(states.starts[state], states.starts[state + 1]):
            if states.labels[e] != SILENT:
                break
            size = enter(front, size, states.targets[e])
        k += 1
    return size


@inner_kernel
def choices_along(states: States, word: Codes, fronts: Ints) -> int:
    """The activities allowed before each letter, summed; -1 if the word is not accepted.

    `fronts` is scratch space from `new_fronts`.
    """
    front, following = fronts[0], fronts[1]
    size = follow_silent(states, front, enter(front, 0, 0))
    choices = 0
    for letter in word:
        choices += _labels_leaving(states, front, size)
        reached = 0
        for state in front[MEMBERS, :size]:
            for e in range(states.starts[state], states.starts[state + 1]):
                if states.labels[e] == letter:
                    reached = enter(following, reached, states.targets[e])
        empty(front, size)
        front, following = following, front
        size = follow_silent(states, front, reached)
    accepted = False
    for state in front[MEMBERS, :size]:
        accepted |= states.final[state]
    empty(front, size)
    return choices if accepted else -1


@inner_kernel
def _labels_leaving(states: States, front: Ints, size: int) -> int:
    """The number of different visible labels on the edges that leave a front.

    They are counted a cell of bits at a time, so that no array is needed.
    """
    count, low, more = 0, 0, True
    while more:
        seen, more = 0, False
        for state in front[MEMBERS, :size]:
            for label in states.labels[states.starts[state] : states.starts[state + 1]]:
                more |= label >= low + CELL_BITS
                if low <= label < low + CELL_BITS and not seen >> (label - low) & 1:
                    seen |= ONE << (label - low)
                    count += 1
        low += CELL_BITS
    return count
