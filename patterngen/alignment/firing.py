"""A net in arrays, and its firing rule. A marking is a row of 16-bit token counts."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from patterngen.errors import InputError
from patterngen.kernels import Ints, inner_kernel, offsets
from patterngen.net import Net, Tokens

SILENT = -1
"""The label of a silent transition or edge. It sorts before all others."""
MOST_TOKENS = 2**16 - 1
_PLACES_PER_CELL = 4

Marking = NDArray[np.uint16]


class Lists(NamedTuple):
    """List `k` is `items[starts[k]:starts[k + 1]]`."""

    starts: Ints
    items: Ints


class Arcs(NamedTuple):
    """Per transition, its places and their weights, laid out as in `Lists`."""

    starts: Ints
    places: Ints
    weights: Ints


class Rule(NamedTuple):
    labels: Ints
    """Per transition, an index into `Net.labels`, or `SILENT`."""
    takes: Arcs
    gives: Arcs
    initial: Ints
    finals: Ints
    """One per row. Markings are packed four places to a cell, for interning."""


def lists_of(lists: Sequence[Iterable[int]]) -> Lists:
    rows = [list(row) for row in lists]
    return Lists(offsets([len(row) for row in rows]), np.fromiter(chain(*rows), np.int64))


@lru_cache(maxsize=8)
def rule_of(net: Net) -> Rule:
    place = {name: k for k, name in enumerate(net.places)}
    label = {name: k for k, name in enumerate(net.labels)}

    def arcs(sides: list[Tokens]) -> Arcs:
        bags = [dict.fromkeys(side) for side in sides]
        places = [place[name] for bag in bags for name in bag]
        weights = [side.count(name) for side, bag in zip(sides, bags, strict=True) for name in bag]
        return Arcs(offsets([*map(len, bags)]), np.array(places, int), np.array(weights, int))

    def packed(tokens: Tokens) -> Ints:
        marking = np.zeros((len(place) // _PLACES_PER_CELL + 1) * _PLACES_PER_CELL, np.uint16)
        for name, count in Counter(tokens).items():
            if count > MOST_TOKENS:
                raise InputError(f"Place {name} has more than {MOST_TOKENS:,} tokens, the limit.")
            marking[place[name]] = count
        return marking.view(np.int64)

    if not net.finals:
        raise InputError("The net has no final marking, so no run is complete.")
    return Rule(
        np.array(
            [SILENT if t.label is None else label[t.label] for t in net.transitions], np.int64
        ),
        arcs([t.inputs for t in net.transitions]),
        arcs([t.outputs for t in net.transitions]),
        packed(net.initial),
        np.array([packed(final) for final in net.finals]),
    )


@inner_kernel
def lacking(takes: Arcs, marking: Marking, transition: int) -> int:
    """An input place with too few tokens, or -1 if the transition is enabled."""
    for k in range(takes.starts[transition], takes.starts[transition + 1]):
        if marking[takes.places[k]] < takes.weights[k]:
            return int(takes.places[k])
    return -1


@inner_kernel
def fire(takes: Arcs, gives: Arcs, marking: Marking, transition: int) -> bool:
    """Fire an enabled transition, changing the marking in place. False if a place overflows."""
    for k in range(takes.starts[transition], takes.starts[transition + 1]):
        marking[takes.places[k]] -= takes.weights[k]
    for k in range(gives.starts[transition], gives.starts[transition + 1]):
        if marking[gives.places[k]] + gives.weights[k] > MOST_TOKENS:
            return False
        marking[gives.places[k]] += gives.weights[k]
    return True
