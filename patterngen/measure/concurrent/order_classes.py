"""All orders of a partial order at once: orders that share a cost vector share their future."""

from typing import NamedTuple

import numpy as np

from patterngen.alignment.cost_vectors import NEVER, TIE_BITS, Steps, join, step
from patterngen.interning import FULL, Table, clear, intern, new_table
from patterngen.kernels import ONE, ZERO, Codes, Floats, Ints, inner_kernel, kernel
from patterngen.measure.concurrent.lattice_chains import Routes, downsets_of, routes_of
from patterngen.patterns.pieces import Pieces

TABLE_BYTES = 48 * 2**20
"""Per direction."""
MOST_CLASSES = 4_000_000
"""Pairs of a down-set and a vector, in one walk."""
OVERFLOW = -1
_TIES = 2**TIE_BITS - 1


class Side(NamedTuple):
    """One direction: its vectors, and what each becomes after one more event."""

    steps: Steps
    routes: Routes
    vectors: Table
    successors: Codes
    """Per vector, two columns per label (outside and inside the pattern); 0 if not known yet."""
    slots: Codes
    """Per vector, where it last stood in the `Bag`."""
    spare: Ints


class Bag(NamedTuple):
    """A stack of classes of orders: a vector, and the share of the orders that have it."""

    vectors: Codes
    shares: Floats
    bounds: Ints
    """Per down-set of the current walk, where its classes start."""
    work: Ints
    """One cell: the work that is left, in cells of vectors."""


def new_side(pieces: Pieces, steps: Steps, *, backward: bool) -> Side:
    size, columns = len(steps.origin), 2 * (len(steps.label_starts) - 1)
    rows = max(TABLE_BYTES // (8 * size + 4 * columns + 28), 2)
    return Side(
        steps,
        routes_of(pieces)[backward],
        new_table(rows, rows * size),
        np.zeros((rows, columns), np.int32),
        np.zeros(rows, np.int32),
        np.empty(size, np.int64),
    )


def forget(side: Side) -> None:
    """Make room for other vectors."""
    side.successors[: side.vectors.size[0]] = 0
    clear(side.vectors)


def new_bag(routes: Routes) -> Bag:
    bounds = np.zeros(routes.edges.targets.max() + 2, np.int64)
    return Bag(
        np.empty(MOST_CLASSES, np.int32), np.empty(MOST_CLASSES), bounds, np.zeros(1, np.int64)
    )


@kernel
def log_moves(
    forward: Side, backward: Side, bag: Bag, parts: Codes, codes: Codes, ranges: Ints, found: Floats
) -> bool:
    """Per piece of one partial order: its mean log moves, and the share of orders with none.

    `ranges` are the two directions' `cost_ranges`, or have no down-set to walk without pruning.
    False if the work, the bag or a table runs out.
    """
    after, count = np.empty((len(found), 2), np.int64), len(found)
    low, high, rest = ZERO, _begin(backward, bag, ZERO), ranges[0]
    for i in range(len(parts) - 1, -1, -1):
        if high == OVERFLOW:
            return False
        if parts[i] >= len(codes):
            count -= 1
            after[count, 0], after[count, 1] = low, high
            if not count:
                break
        kept = after[count, 1] if count < len(found) else low
        low, high = kept, _walk(backward, bag, parts[i], codes, rest, ZERO, low, high, kept)
        rest = rest[: max(len(rest) - downsets_of(backward.routes, parts[i]), 0)]
    low, high, rest = high, _begin(forward, bag, high), ranges[1]
    for part in parts:
        if high == OVERFLOW:
            return False
        if part >= len(codes):
            end = _walk(forward, bag, part, codes, rest, ONE, low, high, high)
            pairs = (end - high) * (after[count, 1] - after[count, 0])
            bag.work[0] -= pairs * len(forward.spare) // 8
            if end == OVERFLOW or bag.work[0] < 0:
                return False
            _join(forward, backward, bag, high, end, after[count], found[count])
            count += 1
            if count == len(found):
                break
        high = _walk(forward, bag, part, codes, rest, ZERO, low, high, low)
        rest = rest[: max(len(rest) - downsets_of(forward.routes, part), 0)]
    return True


@inner_kernel
def _begin(side: Side, bag: Bag, at: int) -> int:
    vector = intern(side.vectors, side.steps.origin)
    if vector == FULL or at == len(bag.vectors):
        return OVERFLOW
    bag.vectors[at], bag.shares[at] = vector, 1.0
    return at + 1


@inner_kernel
def _walk(
    side: Side,
    bag: Bag,
    part: int,
    codes: Codes,
    rest: Ints,
    inside: int,
    low: int,
    high: int,
    to: int,
) -> int:
    """Take the classes `low:high` through a part. The new ones start at `to`; returns their end.

    `rest` are the other direction's cost ranges, the last being that of the part's start.
    """
    edges, bounds = side.routes.edges, bag.bounds
    first, last = side.routes.starts[part], side.routes.starts[part + 1]
    if first == last:
        return OVERFLOW
    bounds[0], top = low, high
    node = 0
    for e in range(first, last):
        if edges.targets[e] != node:
            node = edges.targets[e]
            bounds[node] = top
        label, source = codes[edges.activities[e]], edges.sources[e]
        bag.work[0] -= 4 * (bounds[source + 1] - bounds[source])
        for k in range(bounds[source], bounds[source + 1]):
            vector = side.successors[bag.vectors[k], 2 * label + inside] - 1
            if vector < 0 or len(rest):
                bag.work[0] -= step_work(side)
                ahead = rest[: max(len(rest) - node, 0)]
                vector = _successor(side, bag.vectors[k], label, inside, ahead)
                if vector == FULL:
                    return OVERFLOW
            slot = side.slots[vector]
            if bounds[node] <= slot < top and bag.vectors[slot] == vector:
                bag.shares[slot] += bag.shares[k] * edges.chances[e]
            elif top == len(bag.vectors):
                return OVERFLOW
            else:
                bag.vectors[top], bag.shares[top] = vector, bag.shares[k] * edges.chances[e]
                side.slots[vector] = top
                top += 1
        if bag.work[0] < 0:
            return OVERFLOW
    for k in range(top - bounds[node]):
        bag.vectors[to + k] = bag.vectors[bounds[node] + k]
        bag.shares[to + k] = bag.shares[bounds[node] + k]
    return int(to + top - bounds[node])


@inner_kernel
def step_work(side: Side) -> int:
    return 64 + len(side.spare) + len(side.steps.neighbours) // 2


@inner_kernel
def _successor(side: Side, vector: int, label: int, inside: int, ahead: Ints) -> int:
    new = side.spare
    old = side.vectors.pool[vector * len(new) : (vector + 1) * len(new)]
    step(side.steps, old, label, side.steps.log_price + inside, new)
    if len(ahead):
        # A state whose best case costs more than another's worst is on no optimal alignment.
        cheapest, bound = ahead[-1, 0], join(new, ahead[-1, 1]) | _TIES
        for state in range(len(new)):
            new[state] = NEVER if new[state] + cheapest[state] > bound else new[state]
    least = NEVER
    for state in range(len(new)):
        least = min(least, new[state])
    # The pattern's log moves stay in the vector, so a class needs no count of its own.
    for state in range(len(new)):
        new[state] -= least & ~_TIES if new[state] < NEVER else 0
    successor = intern(side.vectors, new)
    if not len(ahead):
        side.successors[vector, 2 * label + inside] = successor + 1
    return successor


@inner_kernel
def _join(
    forward: Side, backward: Side, bag: Bag, low: int, high: int, after: Ints, found: Floats
) -> None:
    total = moves = clean = 0.0
    size = len(forward.spare)
    for i in range(low, high):
        prefix = forward.vectors.pool[bag.vectors[i] * size : (bag.vectors[i] + 1) * size]
        for j in range(after[0], after[1]):
            suffix = backward.vectors.pool[bag.vectors[j] * size : (bag.vectors[j] + 1) * size]
            inside = join(prefix, suffix) & _TIES
            share = bag.shares[i] * bag.shares[j]
            total += share
            moves += share * inside
            clean += share * (inside == 0)
    found[0], found[1] = moves / total, clean / total
