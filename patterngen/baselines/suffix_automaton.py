"""How far back an activity's history elsewhere in the log matches: a suffix automaton.

A state stands for the stretches of the log that end at the same events. Its link leads to the
longest of their suffixes that ends at more events, and its edges are the activities that follow.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from patterngen.kernels import Codes, Ints, inner_kernel

_NONE = -1
_LENGTH, _LINK, _FIRST_EDGE, _DEGREE = range(4)
_ACTIVITY, _TARGET, _NEXT_EDGE = range(3)


class Histories(NamedTuple):
    states: Codes
    edges: Codes
    used: Ints
    """How many states and edges there are."""


def new_histories(events: int) -> Histories:
    """Room for so many events. Memory is only taken up as it fills."""
    states = np.empty((2 * events + 1, 4), np.int32)
    states[0] = 0, _NONE, _NONE, 0
    return Histories(states, np.empty((4 * events, 3), np.int32), np.array([1, 0], np.int64))


@inner_kernel
def add_trace(histories: Histories, trace: Codes) -> None:
    states = histories.states
    last = 0
    for activity in trace:
        if _edge(histories, last, activity) != _NONE:
            last = _split(histories, last, activity)
            continue
        state, last = last, _add_state(histories, states[last, _LENGTH] + 1)
        while state != _NONE and _edge(histories, state, activity) == _NONE:
            _add_edge(histories, state, activity, last)
            state = states[state, _LINK]
        if state != _NONE:
            states[last, _LINK] = _split(histories, state, activity)


@inner_kernel
def match_lengths(histories: Histories, trace: Codes, lengths: NDArray[np.int32]) -> None:
    """For an added trace, set `lengths[i, a]` to the longest suffix of its first `i` events that
    directly precedes an `a` somewhere. `lengths` starts as zeros. No trace may be added afterwards.
    """
    states, edges, _ = histories
    prefix = 0
    for i in range(len(trace)):
        state = prefix
        while state > 0:
            edge = states[state, _FIRST_EDGE]
            while edge != _NONE:
                activity = edges[edge, _ACTIVITY]
                lengths[i, activity] = max(lengths[i, activity], states[state, _LENGTH])
                edge = edges[edge, _NEXT_EDGE]
            # A shorter suffix with the same followers adds nothing, now or later.
            link = states[state, _LINK]
            while link > 0 and states[link, _DEGREE] == states[state, _DEGREE]:
                link = states[link, _LINK]
            states[state, _LINK] = link
            state = link
        prefix = edges[_edge(histories, prefix, trace[i]), _TARGET]


@inner_kernel
def _split(histories: Histories, state: int, activity: int) -> int:
    """The state whose longest stretch is `state`'s plus the activity, split off if need be."""
    states, edges, _ = histories
    old = edges[_edge(histories, state, activity), _TARGET]
    if states[old, _LENGTH] == states[state, _LENGTH] + 1:
        return int(old)
    new = _add_state(histories, states[state, _LENGTH] + 1)
    states[new, _LINK], states[old, _LINK] = states[old, _LINK], new
    edge = states[old, _FIRST_EDGE]
    while edge != _NONE:
        _add_edge(histories, new, edges[edge, _ACTIVITY], edges[edge, _TARGET])
        edge = edges[edge, _NEXT_EDGE]
    while state != _NONE:
        edge = _edge(histories, state, activity)
        if edges[edge, _TARGET] != old:
            break
        edges[edge, _TARGET] = new
        state = states[state, _LINK]
    return new


@inner_kernel
def _edge(histories: Histories, state: int, activity: int) -> int:
    edge = histories.states[state, _FIRST_EDGE]
    while edge != _NONE and histories.edges[edge, _ACTIVITY] != activity:
        edge = histories.edges[edge, _NEXT_EDGE]
    return int(edge)


@inner_kernel
def _add_state(histories: Histories, length: int) -> int:
    row = histories.states[histories.used[0]]
    row[_LENGTH], row[_LINK], row[_FIRST_EDGE], row[_DEGREE] = length, 0, _NONE, 0
    histories.used[0] += 1
    return int(histories.used[0] - 1)


@inner_kernel
def _add_edge(histories: Histories, state: int, activity: int, target: int) -> None:
    source, row = histories.states[state], histories.edges[histories.used[1]]
    row[_ACTIVITY], row[_TARGET], row[_NEXT_EDGE] = activity, target, source[_FIRST_EDGE]
    source[_FIRST_EDGE] = histories.used[1]
    source[_DEGREE] += 1
    histories.used[1] += 1
