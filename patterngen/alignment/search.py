"""Aligning by searching the net itself, for nets whose markings cannot be listed.

A* over (marking, position). Only the moves of a stubborn set are tried: those that the next event
needs, and those that compete with them. Some optimal alignment always starts with one of them.
"""

from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from patterngen.alignment.cost_vectors import NEVER
from patterngen.alignment.firing import (
    SILENT,
    Lists,
    Marking,
    Rule,
    fire,
    lacking,
    lists_of,
    rule_of,
)
from patterngen.alignment.lower_bound import LabelBounds, least_left, skip_costs_of
from patterngen.alignment.states import MEMBERS, empty, enter
from patterngen.interning import FULL, Table, copy, intern, new_table
from patterngen.kernels import Codes, Ints, inner_kernel, kernel
from patterngen.net import Net

MOST_CELLS = 40_000_000
"""Of the states of one search, whatever its limit."""
WORK_PER_PAUSE = 100_000_000
"""In cells; about a tenth of a second."""
NO_TRANSITION = -1
_GAVE_UP, _PAUSED = -1, -2
"""In place of a cost."""
_AT_GOAL = -1
_END_OF_WORD = -2
"""In place of the next event's label; no transition has it."""
_ESTIMATE, _MINUS_POSITION, _STATE, _COST = range(4)
"""The columns of the queue, a binary heap that is ordered by the first three."""
_PARENT, _TRANSITION = range(2)
"""The columns of the trail: per state, the move that reached it most cheaply."""


class Space(NamedTuple):
    """A net, indexed for searching."""

    rule: Rule
    labelled: Lists
    """Transitions per label. The label past the last has none."""
    takers: Lists
    givers: Lists
    """Transitions per place: all that need its tokens, and those that add to them."""
    bounds: LabelBounds


class Query(NamedTuple):
    word: Codes
    log_prices: Ints
    model_price: int
    model_from: int
    """Model moves are allowed from this position on."""
    below: int
    """Only an alignment that costs less is of interest."""


class Found(NamedTuple):
    cost: int
    """`NEVER` if there is no such alignment."""
    path: Ints
    """Per move, the transition or `NO_TRANSITION`, and the position after the move."""


class _Frontier(NamedTuple):
    """All that a search needs to go on after a pause."""

    states: Table
    """A row is a packed marking, and then the position in the word."""
    costs: Ints
    trail: Ints
    heap: Ints
    queued: Ints
    """One cell: the heap's size."""


def space_of(net: Net, bounds: LabelBounds) -> Space:
    rule = rule_of(net)
    number = {place: k for k, place in enumerate(net.places)}
    labelled: list[list[int]] = [[] for _ in range(len(net.labels) + 1)]
    takers: list[list[int]] = [[] for _ in net.places]
    givers: list[list[int]] = [[] for _ in net.places]
    for k, transition in enumerate(net.transitions):
        if transition.label is not None:
            labelled[rule.labels[k]].append(k)
        for place in set(transition.inputs):
            takers[number[place]].append(k)
        for place in Counter(transition.outputs) - Counter(transition.inputs):
            givers[number[place]].append(k)
    return Space(rule, lists_of(labelled), lists_of(takers), lists_of(givers), bounds)


def most_states(space: Space) -> int:
    """That fit the memory for one search."""
    return MOST_CELLS // (len(space.rule.initial) + 1)


def search(space: Space, query: Query, limit: int, pause: Callable[[], None]) -> Found | None:
    """None if `limit` states did not suffice. A long search calls `pause`, which may raise."""
    width, limit = len(space.rule.initial) + 1, min(limit, most_states(space))
    skip_costs = skip_costs_of(space.bounds, query.word, query.log_prices)
    room = 512
    while True:
        room = min(room * 8, limit)
        shapes = room, (room, 2), (3 * room, _COST + 1)
        costs, trail, heap = (np.empty(shape, np.int64) for shape in shapes)
        frontier = _Frontier(
            new_table(room, room * width), costs, trail, heap, np.zeros(1, np.int64)
        )
        cost, path = _search(space, query, skip_costs, frontier, WORK_PER_PAUSE)
        while cost == _PAUSED:
            pause()
            cost, path = _search(space, query, skip_costs, frontier, WORK_PER_PAUSE)
        if cost != _GAVE_UP:
            return Found(cost, path)
        if room == limit:
            return None


@kernel
def _search(
    space: Space, query: Query, skip_costs: Ints, frontier: _Frontier, work: int
) -> tuple[int, Ints]:
    """Start or go on. Returns the cost and the path of `Found`.

    The cost is `_GAVE_UP` if the frontier fills up, and `_PAUSED` once the `work` is done.
    """
    rule, word, width = space.rule, query.word, len(space.rule.initial)
    table, costs, trail, heap, _ = frontier
    row, stubborn = np.zeros(width + 1, np.int64), np.zeros((2, len(rule.labels)), np.int64)
    marking, queued = row[:width].view(np.uint16), frontier.queued[0]
    if not table.size[0]:
        copy(rule.initial, row)
        costs[intern(table, row)] = 0
        queued = _push(heap, 0, 0, 0, 0, 0)
    while queued:
        if work < 0:
            frontier.queued[0] = queued
            return _PAUSED, trail[:0]
        state, cost = heap[0, _STATE], heap[0, _COST]
        queued = _pop(heap, queued)
        if cost > costs[state]:
            continue
        before = table.pool[table.starts[state] : table.starts[state + 1]]
        copy(before, row)
        at = row[width]
        label = word[at] if at < len(word) else _END_OF_WORD
        count = _stubborn_set(space, marking, rule.finals.view(np.uint16), label, stubborn)
        if count == _AT_GOAL:
            return cost, _path(table, trail, state)
        work -= (count + 1) * (len(marking) + 64)
        # Each transition as a model move and as a synchronous one, and last the log move.
        for k in range(2 * count + 1):
            transition, price, advance = NO_TRANSITION, 0, 1
            if k < 2 * count:
                transition, advance = stubborn[MEMBERS, k // 2], k % 2
                if advance and rule.labels[transition] != label:
                    continue
                if not advance and rule.labels[transition] != SILENT:
                    price = query.model_price if at >= query.model_from else NEVER
                if price == NEVER or lacking(rule.takes, marking, transition) >= 0:
                    continue
                if not fire(rule.takes, rule.gives, marking, transition):
                    return _GAVE_UP, trail[:0]
            else:
                price = query.log_prices[at] if at < len(word) else NEVER
            row[width] = at + advance
            left = least_left(space.bounds, marking, skip_costs[at + advance], query.model_price)
            estimate = cost + price + left
            if estimate < query.below:
                known = table.size[0]
                target = intern(table, row)
                if target == FULL or queued == len(heap):
                    return _GAVE_UP, trail[:0]
                if target == known or cost + price < costs[target]:
                    costs[target] = cost + price
                    trail[target, _PARENT], trail[target, _TRANSITION] = state, transition
                    queued = _push(heap, queued, estimate, at + advance, target, cost + price)
            copy(before, row)
    return NEVER, trail[:0]


@inner_kernel
def _stubborn_set(space: Space, marking: Marking, finals: Marking, label: int, chosen: Ints) -> int:
    """List in the front `chosen` the transitions to try. Returns their number, or `_AT_GOAL`.

    The set starts from those with the next event's label, or at the word's end from those that mend
    one difference from each final marking. A disabled member adds the givers of a place that it
    lacks, and an enabled one the other takers of its inputs.
    """
    count = 0
    if label >= 0:
        count = _enter_all(chosen, count, space.labelled, label)
    else:
        for final in finals:
            place = 0
            while place < len(final) and marking[place] == final[place]:
                place += 1
            if place == len(final):
                empty(chosen, count)
                return _AT_GOAL
            # A surplus comes first: it has few ways out, and a lack has many ways to be mended.
            for other in range(place, len(final)):
                if marking[other] > final[other]:
                    place = other
                    break
            menders = space.takers if marking[place] > final[place] else space.givers
            count = _enter_all(chosen, count, menders, place)
    takes, k = space.rule.takes, 0
    while k < count:
        transition = chosen[MEMBERS, k]
        place = lacking(takes, marking, transition)
        if place >= 0:
            count = _enter_all(chosen, count, space.givers, place)
        else:
            for place in takes.places[takes.starts[transition] : takes.starts[transition + 1]]:
                count = _enter_all(chosen, count, space.takers, place)
        k += 1
    empty(chosen, count)
    return int(count)


@inner_kernel
def _enter_all(chosen: Ints, count: int, lists: Lists, k: int) -> int:
    """Add list `k` to the front `chosen` of `count` members. Returns the new count."""
    for transition in lists.items[lists.starts[k] : lists.starts[k + 1]]:
        count = enter(chosen, count, transition)
    return count


@kernel
def _path(table: Table, trail: Ints, goal: int) -> Ints:
    """The moves from the initial state to `goal`, as in `Found.path`."""
    length, state = 0, goal
    while state:
        length, state = length + 1, trail[state, _PARENT]
    path, state = np.empty((length, 2), np.int64), goal
    for k in range(length - 1, -1, -1):
        path[k, 0], path[k, 1] = trail[state, _TRANSITION], table.pool[table.starts[state + 1] - 1]
        state = trail[state, _PARENT]
    return path


@inner_kernel
def _push(heap: Ints, size: int, estimate: int, at: int, state: int, cost: int) -> int:
    """Add a row to a heap of `size` rows. Returns the new size.

    Among equal estimates the furthest position comes first, and then the oldest state.
    """
    heap[size, _ESTIMATE], heap[size, _MINUS_POSITION] = estimate, -at
    heap[size, _STATE], heap[size, _COST] = state, cost
    k = size
    while k and _swap_if_less(heap, k, (k - 1) // 2):
        k = (k - 1) // 2
    return size + 1


@inner_kernel
def _pop(heap: Ints, size: int) -> int:
    """Remove row 0, the least, from a heap of `size` rows. Returns the new size."""
    size -= 1
    copy(heap[size], heap[0])
    k = 0
    while 2 * k + 1 < size:
        child = 2 * k + 1 + (2 * k + 2 < size and _less(heap, 2 * k + 2, 2 * k + 1))
        if not _swap_if_less(heap, child, k):
            break
        k = child
    return size


@inner_kernel
def _less(heap: Ints, a: int, b: int) -> bool:
    """Whether row `a` of the heap comes before row `b`."""
    first = heap[a, _ESTIMATE], heap[a, _MINUS_POSITION], heap[a, _STATE]
    return bool(first < (heap[b, _ESTIMATE], heap[b, _MINUS_POSITION], heap[b, _STATE]))


@inner_kernel
def _swap_if_less(heap: Ints, a: int, b: int) -> bool:
    """Swap two rows of the heap if `a` comes before `b`. Returns whether it did."""
    if not _less(heap, a, b):
        return False
    for column in range(_COST + 1):
        heap[a, column], heap[b, column] = heap[b, column], heap[a, column]
    return True
