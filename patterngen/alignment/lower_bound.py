"""A quick lower bound on what the rest of an alignment costs, read off the net's structure.

An event whose label no token can lead to must be a log move, and a label that some token cannot
avoid, but no event has, must be a model move. Counting only those never overestimates.

Sets of labels are bits. Labels past the last bit share bits, which only weakens the bound.
"""

from functools import reduce
from operator import and_, or_
from typing import NamedTuple

import numpy as np

from patterngen.alignment.cost_vectors import NEVER
from patterngen.alignment.firing import Marking
from patterngen.interning import copy
from patterngen.kernels import ONE, Codes, Ints, inner_kernel, kernel
from patterngen.net import Net, Transition

_BITS = 63
_ALL = 2**_BITS - 1
ANY_NUMBER = 2**40
_SURPLUS, _LABELS_LEFT = _BITS, _BITS + 1
"""The columns of `skip_costs_of` that follow those of the bits."""
_MOST_PER_COLUMN = NEVER // (2 * (_BITS + 1))
"""So that the sum of a row stays below `NEVER`."""


class LabelBounds(NamedTuple):
    possible: Ints
    """Per place, and last for none, the labels that arcs lead to from there."""
    needed: Ints
    """Per place, the labels that every way of getting rid of its token fires."""
    most: Ints
    """Per label, how often a run can fire it. The label past the last cannot fire."""


def loose_bounds(net: Net) -> LabelBounds:
    """For searches that need no guidance."""
    places = len(net.places)
    most = np.append(np.full(len(net.labels), ANY_NUMBER), 0)
    return LabelBounds(np.full(places + 1, _ALL), np.zeros(places, np.int64), most)


def label_bounds_of(net: Net) -> LabelBounds:
    """With no limit yet on any label's firings: the marking equation gives those."""
    bit = {None: 0} | {label: 1 << k % _BITS for k, label in enumerate(net.labels)}
    takers: dict[str, list[Transition]] = {place: [] for place in net.places}
    earlier: dict[str, set[str]] = {place: set() for place in net.places}
    for transition in net.transitions:
        for place in transition.inputs:
            takers[place].append(transition)
        for place in transition.outputs:
            earlier[place].update(transition.inputs)
    final = {place for marking in net.finals for place in marking}
    possible = dict.fromkeys(net.places, 0)
    needed = {place: 0 if place in final else _ALL for place in net.places}

    def ways(place: str, sets: dict[str, int]) -> list[int]:
        return [reduce(or_, (sets[p] for p in t.outputs), bit[t.label]) for t in takers[place]]

    pending = set(net.places)
    while pending:
        place = pending.pop()
        before = possible[place], needed[place]
        possible[place] = reduce(or_, ways(place, possible), 0)
        needed[place] = reduce(and_, ways(place, needed), needed[place])
        if before != (possible[place], needed[place]):
            pending |= earlier[place]
    sources = [t for t in net.transitions if not t.inputs]
    always = reduce(or_, (bit[t.label] for t in sources), 0)
    always = reduce(or_, (possible[p] for t in sources for p in t.outputs), always)
    most = loose_bounds(net).most
    return LabelBounds(np.array([*possible.values(), always]), np.array([*needed.values()]), most)


@kernel
def skip_costs_of(bounds: LabelBounds, word: Codes, log_prices: Ints) -> Ints:
    """Per position, a row on what it costs to skip the events from there on.

    Column `b` is for the events of bit `b` that a run has room for, and `_SURPLUS` for those past
    their label's most firings. `_LABELS_LEFT` holds the bits of all the events.
    """
    skip_costs = np.zeros((len(word) + 2, _LABELS_LEFT + 1), np.int64)
    room, cheapest = bounds.most.copy(), NEVER
    for price in log_prices:
        cheapest = min(cheapest, price)
    for i in range(len(word) - 1, -1, -1):
        copy(skip_costs[i + 1], skip_costs[i])
        column = word[i] % _BITS if room[word[i]] > 0 else _SURPLUS
        room[word[i]] -= 1
        skip_costs[i, column] = min(skip_costs[i, column] + cheapest, _MOST_PER_COLUMN)
        skip_costs[i, _LABELS_LEFT] |= ONE << word[i] % _BITS
    return skip_costs


@inner_kernel
def least_left(bounds: LabelBounds, marking: Marking, skip_costs: Ints, model_price: int) -> int:
    """The bound for a marking, given the position's row of `skip_costs_of`."""
    possible, needed = bounds.possible[-1], 0
    for place in range(len(bounds.needed)):
        possible |= bounds.possible[place] if marking[place] else 0
        needed |= bounds.needed[place] if marking[place] else 0
    needed &= ~skip_costs[_LABELS_LEFT]
    total = skip_costs[_SURPLUS]
    for bit in range(_BITS):
        total += (0 if possible >> bit & 1 else skip_costs[bit]) + (needed >> bit & 1) * model_price
    return int(total)
