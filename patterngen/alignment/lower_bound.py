"""A quick lower bound on what the rest of an alignment costs, read off the net's structure.

Sets of labels are bits. Labels past the last bit share bits, which only weakens the bound.
"""

from functools import reduce
from operator import and_, or_
from typing import NamedTuple

import numpy as np

from patterngen.alignment.cost_vectors import NEVER
from patterngen.alignment.firing import Marking
from patterngen.interning import copy
from patterngen.kernels import Codes, Ints, inner_kernel, kernel
from patterngen.net import Net

_BITS = 63
_ALL = 2**_BITS - 1
_ANY_NUMBER = 2**40


class Outlook(NamedTuple):
    possible: Ints
    """Per place, and last for none, the labels that arcs lead to from there."""
    needed: Ints
    """Per place, the labels that every way of getting rid of its token fires."""
    most: Ints
    """Per label, how often a run can fire it. The label past the last cannot fire."""


def no_outlook(net: Net) -> Outlook:
    """For searches that need no guidance."""
    places = len(net.places)
    most = np.append(np.full(len(net.labels), _ANY_NUMBER), 0)
    return Outlook(np.full(places + 1, _ALL), np.zeros(places, np.int64), most)


def outlook_of(net: Net) -> Outlook:
    bit = {None: 0} | {label: 1 << k % _BITS for k, label in enumerate(net.labels)}
    takers = {place: [t for t in net.transitions if place in t.inputs] for place in net.places}
    final = {place for marking in net.finals for place in marking}
    possible = dict.fromkeys(net.places, 0)
    needed = {place: 0 if place in final else _ALL for place in net.places}

    def ways(place: str, sets: dict[str, int]) -> list[int]:
        return [reduce(or_, (sets[p] for p in t.outputs), bit[t.label]) for t in takers[place]]

    changed = True
    while changed:
        before = possible.copy(), needed.copy()
        for place in reversed(net.places):
            possible[place] = reduce(or_, ways(place, possible), 0)
            needed[place] = reduce(and_, ways(place, needed), needed[place])
        changed = before != (possible, needed)
    sources = [t for t in net.transitions if not t.inputs]
    always = reduce(or_, (bit[t.label] for t in sources), 0)
    always = reduce(or_, (possible[p] for t in sources for p in t.outputs), always)
    return Outlook(
        np.array([*possible.values(), always]), np.array([*needed.values()]), _most_firings(net)
    )


def _most_firings(net: Net) -> Ints:
    """By the marking equation: no place gives more tokens than it gets."""
    from scipy.optimize import linprog
    from scipy.sparse import dok_array

    row = {place: k for k, place in enumerate(net.places)}
    taken = dok_array((len(row), len(net.transitions)))
    for k, transition in enumerate(net.transitions):
        for places, sign in ((transition.inputs, 1), (transition.outputs, -1)):
            for place in places:
                taken[row[place], k] += sign
    tokens, most = [net.initial.count(place) for place in net.places], []
    for label in net.labels:
        best = linprog([-(t.label == label) for t in net.transitions], taken.tocsr(), tokens)
        most.append(int(1e-3 - best.fun) if best.success else _ANY_NUMBER)
    return np.array([*most, 0])


@kernel
def dues_of(outlook: Outlook, word: Codes, log_prices: Ints) -> Ints:
    """Per position, about the events from there on.

    Per bit, the price of skipping those that a run has room for; then that of skipping the
    others, and the bits of all.
    """
    dues = np.zeros((len(word) + 2, _BITS + 2), np.int64)
    room, cheapest = outlook.most.copy(), NEVER
    for price in log_prices:
        cheapest = min(cheapest, price)
    for i in range(len(word) - 1, -1, -1):
        copy(dues[i + 1], dues[i])
        column = word[i] % _BITS if room[word[i]] > 0 else _BITS
        room[word[i]] -= 1
        dues[i, column] = min(dues[i, column] + cheapest, NEVER >> 7)
        dues[i, _BITS + 1] |= 1 << word[i] % _BITS
    return dues


@inner_kernel
def least_left(outlook: Outlook, marking: Marking, dues: Ints, model_price: int) -> int:
    """Log moves for events that cannot be matched, and model moves for labels without an event."""
    possible, needed = outlook.possible[-1], 0
    for place in range(len(outlook.needed)):
        possible |= outlook.possible[place] if marking[place] else 0
        needed |= outlook.needed[place] if marking[place] else 0
    needed &= ~dues[_BITS + 1]
    total = dues[_BITS]
    for bit in range(_BITS):
        total += (0 if possible >> bit & 1 else dues[bit]) + (needed >> bit & 1) * model_price
    return int(total)
