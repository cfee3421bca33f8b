"""How far back an activity's history elsewhere in the log matches: a suffix automaton.

A state stands for the stretches of the log that end at the same events. Its link leads to the
longest of their suffixes that ends at more events, and its edges are the activities that follow.
State 0 is the empty stretch.
"""

from typing import NamedTuple

import numpy as np

from patterngen.kernels import Codes, Ints, inner_kernel

_NONE = -1
_LENGTH, _LINK, _FIRST_EDGE, _DEGREE = range(4)
_ACTIVITY, _TARGET, _NEXT_EDGE = range(3)
_STATES, _EDGES = range(2)


class SuffixAutomaton(NamedTuple):
    states: Codes
    """A row per state: its longest stretch's length, its link, its first edge, how many it has."""
    edges: Codes
    """A row per edge: its activity, the state that it leads to, the next edge of its source."""
    used: Ints
    """How many states and edges there are."""


def empty_automaton(events: int) -> SuffixAutomaton:
    """Room for so many events. Memory is only taken up as it fills."""
    states = np.empty((2 * events + 1, 4), np.int32)
    states[0] = 0, _NONE, _NONE, 0
    return SuffixAutomaton(states, np.empty((4 * events, 3), np.int32), np.array([1, 0], np.int64))


@inner_kernel
def add_trace(automaton: SuffixAutomaton, trace: Codes) -> None:
    """Extend the automaton to every stretch of the trace, an array of activity codes."""
    states = automaton.states
    last = 0
    for activity in trace:
        if _edge(automaton, last, activity) != _NONE:
            last = _split(automaton, last, activity)
            continue
        state, last = last, _add_state(automaton, states[last, _LENGTH] + 1)
        while state != _NONE and _edge(automaton, state, activity) == _NONE:
            _add_edge(automaton, state, activity, last)
            state = states[state, _LINK]
        if state != _NONE:
            states[last, _LINK] = _split(automaton, state, activity)


@inner_kernel
def match_lengths(automaton: SuffixAutomaton, trace: Codes, lengths: Codes) -> None:
    """For an added trace, set `lengths[i, a]` to the longest suffix of its first `i` events that
    directly precedes an `a` somewhere. `lengths` starts as zeros. No trace may be added afterwards.
    """
    states, edges, _ = automaton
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
        prefix = edges[_edge(automaton, prefix, trace[i]), _TARGET]


@inner_kernel
def _split(automaton: SuffixAutomaton, state: int, activity: int) -> int:
    """The state whose longest stretch is `state`'s plus the activity, split off if need be."""
    states, edges, _ = automaton
    old = edges[_edge(automaton, state, activity), _TARGET]
    if states[old, _LENGTH] == states[state, _LENGTH] + 1:
        return int(old)
    new = _add_state(automaton, states[state, _LENGTH] + 1)
    states[new, _LINK], states[old, _LINK] = states[old, _LINK], new
    edge = states[old, _FIRST_EDGE]
    while edge != _NONE:
        _add_edge(automaton, new, edges[edge, _ACTIVITY], edges[edge, _TARGET])
        edge = edges[edge, _NEXT_EDGE]
    while state != _NONE:
        edge = _edge(automaton, state, activity)
        if edges[edge, _TARGET] != old:
            break
        edges[edge, _TARGET] = new
        state = states[state, _LINK]
    return new


@inner_kernel
def _edge(automaton: SuffixAutomaton, state: int, activity: int) -> int:
    """The row of the state's edge for the activity, or `_NONE`."""
    edge = automaton.states[state, _FIRST_EDGE]
    while edge != _NONE and automaton.edges[edge, _ACTIVITY] != activity:
        edge = automaton.edges[edge, _NEXT_EDGE]
    return int(edge)


@inner_kernel
def _add_state(automaton: SuffixAutomaton, length: int) -> int:
    """The row of a new state with no edges, which is linked to state 0."""
    row = automaton.states[automaton.used[_STATES]]
    row[_LENGTH], row[_LINK], row[_FIRST_EDGE], row[_DEGREE] = length, 0, _NONE, 0
    automaton.used[_STATES] += 1
    return int(automaton.used[_STATES] - 1)


@inner_kernel
def _add_edge(automaton: SuffixAutomaton, state: int, activity: int, target: int) -> None:
    """Put a new edge at the head of the state's list."""
    source, row = automaton.states[state], automaton.edges[automaton.used[_EDGES]]
    row[_ACTIVITY], row[_TARGET], row[_NEXT_EDGE] = activity, target, source[_FIRST_EDGE]
    source[_FIRST_EDGE] = automaton.used[_EDGES]
    source[_DEGREE] += 1
    automaton.used[_EDGES] += 1
