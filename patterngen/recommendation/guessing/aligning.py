"""Aligning many words with a small deterministic automaton, in 32 bits.

As in `cost_vectors`, but a vector holds a suffix's costs less the price of skipping all of it. A
log move then changes nothing, and an event only lowers the states that lead to its activity.
"""

from typing import NamedTuple

import numpy as np

from patterngen.alignment.states import States
from patterngen.kernels import Codes, Flags, inner_kernel, kernel
from patterngen.words import Words

TIE_BITS = 10
LOG = 1 << 19
MODEL = LOG + (1 << TIE_BITS)
LONGEST = 500
"""Of a word. With that, and `MOST_STATES` model moves in a row, costs stay clear of `_FAR`."""
_FAR = 1 << 30
_LANES = 32
"""Rows are padded to a multiple, so that their loops vectorise without a remainder."""

REACHED, LEFT, VERDICT = range(3)
"""A *trail* has a row per event, and one for each case's end. These are its columns: the state
that the row before it reached, the state after any model moves, and one of the following."""
FITS, SKIPPED, AFTER_GAP = range(3)


class Tables(NamedTuple):
    following: Codes
    """Per label and state; -1 if there is no such edge."""
    sources: Codes
    """Per label, the states that have an edge with it."""
    counts: Codes
    """Per label, how many those are."""
    distances: Codes
    """Row `t` has the cost of model moves from each state to `t`; the last, to a final state."""


@kernel
def tables_of(states: States, labels: int) -> Tables:
    size, width = len(states.final), -(-len(states.final) // _LANES) * _LANES
    tables = Tables(
        np.full((labels, size), -1, np.int32),
        np.empty((labels, size), np.int32),
        np.zeros(labels, np.int32),
        np.full((size + 1, width), _FAR, np.int32),
    )
    for state in range(size):
        tables.distances[state, state] = 0
        for e in range(states.starts[state], states.starts[state + 1]):
            label = states.labels[e]
            tables.following[label, state] = states.targets[e]
            tables.sources[label, tables.counts[label]] = state
            tables.counts[label] += 1
    grew = True
    while grew:
        grew = False
        for state in range(size):
            for e in range(states.starts[state], states.starts[state + 1]):
                grew |= _lower(tables.distances, states.targets[e], tables.distances, state, MODEL)
            if states.final[state]:
                _lower(tables.distances, size, tables.distances, state, 0)
    return tables


@inner_kernel
def _lower(costs: Codes, row: int, others: Codes, other: int, extra: int) -> bool:
    """Lower a row of `costs` to one of `others` plus `extra`. Returns whether any cost fell."""
    fell, plus = np.int32(0), np.int32(extra)
    for state in range(costs.shape[1]):
        cost = min(costs[row, state], np.int32(others[other, state] + plus))
        fell = np.int32(fell | (cost ^ costs[row, state]))
        costs[row, state] = cost
    return bool(fell != 0)


@inner_kernel
def accepts(tables: Tables, word: Codes) -> bool:
    state = 0
    for letter in word:
        state = tables.following[letter, state]
        if state < 0:
            return False
    return bool(tables.distances[len(tables.distances) - 1, state] == 0)


@inner_kernel
def fill(tables: Tables, word: Codes, prices: Codes, rest: Codes) -> None:
    """Write to `rest[i]` the vector of `word[i:]`, whose events cost `prices` to skip."""
    following, sources, counts, distances = tables
    for state in range(rest.shape[1]):
        rest[len(word), state] = distances[len(distances) - 1, state]
    for i in range(len(word) - 1, -1, -1):
        label, new, old = word[i], rest[i], rest[i + 1]
        for state in range(len(new)):
            new[state] = old[state]
        for k in range(counts[label] - 1, -1, -1):
            source = sources[label, k]
            cost = np.int32(old[following[label, source]] - prices[i])
            if cost < new[source]:
                toward = distances[source]
                for state in range(len(new)):
                    new[state] = min(new[state], np.int32(cost + toward[state]))


@kernel
def neglect_of(cases: Words, trail: Codes, needed: Flags) -> float:
    """As in `Parts`. A case takes an activity if any of its events of it is synchronous."""
    counts = np.zeros((4, len(needed)), np.int64)
    holding, taking, held_by, taken_by = counts[0], counts[1], counts[2], counts[3]
    for k in range(len(cases.counts)):
        for event in range(cases.starts[k], cases.starts[k + 1]):
            label, fits = cases.letters[event], trail[event + k, VERDICT] != SKIPPED
            holding[label] += cases.counts[k] * (held_by[label] <= k)
            taking[label] += cases.counts[k] * (fits & (taken_by[label] <= k))
            held_by[label], taken_by[label] = k + 1, max(taken_by[label], (k + 1) * fits)
    neglect = 0.0
    for label in range(len(needed)):
        if needed[label] and 2 * taking[label] < holding[label]:
            neglect += 1 - 2 * taking[label] / holding[label]
    return neglect


@kernel
def align_all(
    states: States, tables: Tables, cases: Words, sides: Words, trail: Codes
) -> tuple[int, int]:
    """The cost and the activities allowed before each step of the sides, both summed by cases.

    Fills in `sides` and `trail`. Ties go as in `optimal_script`.
    """
    rest = np.empty((LONGEST + 1, tables.distances.shape[1]), np.int32)
    prices = np.full(LONGEST, LOG, np.int32)
    size, all_costs, all_allowed = 0, 0, 0
    for k in range(len(cases.counts)):
        word, row = cases.letters[cases.starts[k] : cases.starts[k + 1]], cases.starts[k] + k
        fits = accepts(tables, word)
        if not fits:
            fill(tables, word, prices, rest)
        state, i, cost, allowed = 0, 0, 0, 0
        trail[row, REACHED], trail[row, VERDICT] = 0, FITS
        while i < len(word) or not states.final[state]:
            label, target = -1, -1
            if i < len(word):
                label, target = word[i], tables.following[word[i], state]
                trail[row + i, LEFT] = state
                if not fits and (target < 0 or rest[i + 1, target] - LOG != rest[i, state]):
                    target = -1
                    if rest[i + 1, state] == rest[i, state]:
                        trail[row + i, VERDICT] = SKIPPED
                        i, cost = i + 1, cost + 1
                        trail[row + i, REACHED], trail[row + i, VERDICT] = state, FITS
                        continue
            if target >= 0:
                i += 1
                trail[row + i, REACHED], trail[row + i, VERDICT] = target, FITS
            else:
                e = states.starts[state]
                while rest[i, states.targets[e]] + MODEL != rest[i, state]:
                    e += 1
                label, target, cost = states.labels[e], states.targets[e], cost + 1
                trail[row + i, VERDICT] = AFTER_GAP
            allowed += states.starts[state + 1] - states.starts[state]
            sides.letters[size], state = label, target
            size += 1
        trail[row + i, LEFT] = state
        sides.starts[k + 1] = size
        all_costs += cost * cases.counts[k]
        all_allowed += allowed * cases.counts[k]
    return all_costs, all_allowed
