"""The orders of one piece: all of them, or a uniform sample.

A walk through the lattice that takes each edge by its chance draws every order equally often. A
piece too wide for a lattice is shuffled by a Markov chain instead, and its orders are counted by an
estimator.
"""

from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from patterngen.kernels import Codes, Floats, inner_kernel, kernel
from patterngen.patterns.downsets import Lattice, lattice_of
from patterngen.patterns.partial_orders import Relation, concurrent

_GUESSES = 200
_SWEEPS_PER_EVENT = 4
_MOST_MOVES = 1_000_000


@dataclass(frozen=True, eq=False, slots=True)
class Shape:
    """A piece, apart from the partial orders that hold it."""

    events: Codes
    """Its least order."""
    relation: Relation
    lattice: Lattice | None
    """None if it has too many down-sets; `orders` is an estimate then."""
    orders: int


def shape_of(events: Codes, relation: Relation, limit: int) -> Shape:
    """With a lattice if there are at most `limit` down-sets."""
    if found := lattice_of(events, relation, limit):
        return Shape(events, relation, *found)
    guesses = min(_GUESSES, 1 + _MOST_MOVES // len(events) ** 2)
    draws = np.random.default_rng(0).random((guesses, len(events)))
    logs = _guess_log_orders(events, relation, draws)
    mean = logs.max() + np.log(np.exp(logs - logs.max()).mean())
    return Shape(events, relation, None, round(Decimal(mean).exp()))


def all_orders(lattice: Lattice) -> Codes:
    """One order per row."""
    leaving: dict[int, list[tuple[int, int]]] = {}
    for source, target, activity in zip(*(column.tolist() for column in lattice[:3]), strict=True):
        leaving.setdefault(source, []).append((target, activity))
    paths: list[tuple[int, tuple[int, ...]]] = [(0, ())]
    while paths[0][0] in leaving:
        paths = [(target, (*path, a)) for node, path in paths for target, a in leaving[node]]
    return np.array([path for _, path in paths], np.int32)


def sample_orders(shape: Shape, count: int, random: np.random.Generator) -> Codes:
    """One order per row: exactly uniform with a lattice, and nearly so without."""
    size = len(shape.events)
    if shape.lattice is not None:
        return _walk(shape.lattice, random.random((count, size)))
    orders = np.tile(shape.events, (count, 1))
    for order in orders:
        moves = min(_SWEEPS_PER_EVENT * size * size, _MOST_MOVES)
        _shuffle(order, shape.relation, random.random((moves, 2)))
    return orders


@kernel
def _walk(lattice: Lattice, draws: Floats) -> Codes:
    """Per row of `draws`, which are uniform in [0, 1), an order: each draw picks the next edge."""
    orders = np.empty(draws.shape, np.int32)
    for k in range(len(draws)):
        node = 0
        for i in range(draws.shape[1]):
            edge, high = 0, len(lattice.sources)
            while edge < high:
                middle = (edge + high) // 2
                edge, high = (
                    (middle + 1, high) if lattice.sources[middle] < node else (edge, middle)
                )
            rest = draws[k, i] - lattice.chances[edge]
            while (
                rest >= 0 and edge + 1 < len(lattice.sources) and lattice.sources[edge + 1] == node
            ):
                edge += 1
                rest -= lattice.chances[edge]
            orders[k, i], node = lattice.activities[edge], lattice.targets[edge]
    return orders


@inner_kernel
def _shuffle(order: Codes, relation: Relation, draws: Floats) -> None:
    """Change `order` in place by Gibbs sampling.

    Each row of `draws` holds two uniform numbers: one takes an event out, and the other puts it
    back anywhere it may stand.
    """
    for k in range(len(draws)):
        at = int(draws[k, 0] * len(order))
        activity, low, high = order[at], at, at
        while low > 0 and concurrent(relation, order[low - 1], activity):
            low -= 1
        while high + 1 < len(order) and concurrent(relation, order[high + 1], activity):
            high += 1
        place = low + int(draws[k, 1] * (high - low + 1))
        towards = 1 if place > at else -1
        for i in range(at, place, towards):
            order[i] = order[i + towards]
        order[place] = activity


@kernel
def _guess_log_orders(events: Codes, relation: Relation, draws: Floats) -> Floats:
    """Per row of uniform `draws`, the logarithm of an unbiased guess at the number of orders.

    This is Knuth's estimator: build an order at random, and multiply up the inverse chances. Events
    with more events waiting on them are chosen more often, which lowers the variance.
    """
    size = len(events)
    blockers, pull = np.zeros(size, np.int64), np.ones(size)
    for j in range(size):
        for i in range(j):
            if not concurrent(relation, events[i], events[j]):
                blockers[j] += 1
                pull[i] += 1
    logs = np.zeros(len(draws))
    for k in range(len(draws)):
        waiting = blockers.copy()
        for step in range(size):
            total, chosen = 0.0, 0
            for i in range(size):
                total += pull[i] * (waiting[i] == 0)
            rest = draws[k, step] * total
            for i in range(size):
                if waiting[i] == 0 and rest >= 0:
                    chosen, rest = i, rest - pull[i]
            logs[k] += np.log(total / pull[chosen])
            waiting[chosen] = -1
            for j in range(chosen + 1, size):
                waiting[j] -= not concurrent(relation, events[chosen], events[j])
    return logs
