"""The orders of one piece: all of them, or a uniform sample.

A walk through the lattice that takes each edge by its chance draws every order equally often. A
piece too wide for a lattice is shuffled by a Markov chain instead, and its orders are counted by an
estimator.
"""

from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from patterngen.kernels import Codes, Floats, inner_kernel, kernel, offsets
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
    starts = offsets(np.bincount(lattice.sources, minlength=lattice.targets[-1] + 1))
    ends = lattice.sources[:1]
    layers = []  # per step and path: the path that it extends, and its activity
    while ends[0] != lattice.targets[-1]:
        degrees = starts[ends + 1] - starts[ends]
        before = np.repeat(np.arange(len(ends)), degrees)
        edges = (starts[ends] - offsets(degrees)[:-1])[before] + np.arange(len(before))
        layers.append((before.astype(np.int32), lattice.activities[edges]))
        ends = lattice.targets[edges]
    orders = np.empty((len(ends), len(layers)), np.int32)
    paths: Codes = np.arange(len(ends), dtype=np.int32)
    for step, (extended, activities) in reversed(list(enumerate(layers))):
        orders[:, step], paths = activities[paths], extended[paths]
    return orders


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
    size, activities = len(events), len(relation.row)
    # An activity's events form a chain, and only the first that is left of each can be chosen.
    chains, width = np.empty(activities, np.int64), 0
    firsts, later = np.full(activities, size), np.zeros(activities, np.int64)
    nexts, pull = np.empty(size, np.int64), np.ones(size)
    for i in range(size - 1, -1, -1):
        for other in chains[:width]:
            pull[i] += 0 if concurrent(relation, events[i], other) else later[other]
        if not later[events[i]]:
            chains[width] = events[i]
            width += 1
        later[events[i]] += 1
        nexts[i], firsts[events[i]] = firsts[events[i]], i
    logs, chances = np.zeros(len(draws)), np.empty(width)
    for k in range(len(draws)):
        heads, blockers = firsts.copy(), np.zeros(activities, np.int64)
        for own in chains[:width]:
            for other in chains[:width]:
                blockers[own] += heads[other] < heads[own] and not concurrent(relation, own, other)
        for step in range(size):
            total, chosen = 0.0, 0
            for c in range(width):
                free = heads[chains[c]] < size and not blockers[chains[c]]
                chances[c] = pull[heads[chains[c]]] if free else 0.0
                total += chances[c]
            rest = draws[k, step] * total
            for c in range(width):
                if chances[c] and rest >= 0:
                    chosen, rest = c, rest - chances[c]
            logs[k] += np.log(total / chances[chosen])
            own = chains[chosen]
            heads[own] = nexts[heads[own]]
            for other in chains[:width]:
                if heads[other] < heads[own] and not concurrent(relation, own, other):
                    blockers[own] += 1
                    blockers[other] -= 1
    return logs
