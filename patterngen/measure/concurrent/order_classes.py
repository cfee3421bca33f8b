"""All orders of a partial order at once: orders that share a cost vector share their future.

A *class* is a cost vector with the share of the orders that have it. The walk keeps the classes of
each down-set, and an edge of the lattice steps them all. Vectors are interned after their least
cost is taken off, so orders that differ only by a constant merge. A piece is judged by joining each
class of the prefixes that end with it to each class of the suffixes after it.
"""

from typing import NamedTuple

import numpy as np

from patterngen.alignment.cost_vectors import NEVER, TIE_MASK, Steps, join, step
from patterngen.interning import FULL, Table, intern, new_table
from patterngen.kernels import Codes, Floats, Ints, inner_kernel, kernel
from patterngen.measure.concurrent.lattice_chains import (
    HIGH,
    LOW,
    PartLattices,
    downsets_of,
)
from patterngen.words import Words

OVERFLOW = -1
_OUTSIDE, _INSIDE = 0, 1
"""Of the piece that is judged: the ties that a log move costs there."""


class Direction(NamedTuple):
    """One direction: its vectors, and what each becomes after one more event."""

    steps: Steps
    lattices: PartLattices
    vectors: Table
    successors: Codes
    """Per vector, in column `2 * label + inside`: the next vector plus 1, or 0 if not known yet."""
    slots: Codes
    """Per vector, where it last stood in the `Classes`."""
    spare: Ints
    step_work: int
    """About what computing and interning one vector takes, in cells."""


class Classes(NamedTuple):
    """A stack of classes of orders: a vector, and the share of the orders that have it."""

    vectors: Codes
    shares: Floats
    bounds: Ints
    """Per down-set of the current walk, where its classes start."""
    work: Ints
    """One cell: the work that is left, in cells of vectors."""


def new_direction(steps: Steps, lattices: PartLattices, table_bytes: int) -> Direction:
    size, columns = len(steps.origin), 2 * (len(steps.label_starts) - 1)
    row_bytes = 8 * size + 4 * columns + 28  # the vector, its successors, and the indices
    rows = max(table_bytes // row_bytes, 2)
    return Direction(
        steps,
        lattices,
        new_table(rows, rows * size),
        np.zeros((rows, columns), np.int32),
        np.zeros(rows, np.int32),
        np.empty(size, np.int64),
        64 + size + len(steps.neighbours) // 2,
    )


def new_classes(lattices: PartLattices, room: int) -> Classes:
    bounds = np.zeros(lattices.edges.targets.max() + 2, np.int64)
    return Classes(np.empty(room, np.int32), np.empty(room), bounds, np.zeros(1, np.int64))


class Orders(NamedTuple):
    """The partial orders to walk."""

    spelt: Words
    """In parts, as `Pieces.holders`."""
    codes: Codes
    """Per activity, the net's label."""
    patterns: Ints
    """Per partial order, the number of its first piece; and last the count of all."""
    work: Ints
    """Per partial order, the work that it may take; 0 to pass it over."""


@kernel
def walk_orders(
    forward: Direction,
    backward: Direction,
    classes: Classes,
    orders: Orders,
    first: int,
    stop: int,
    ranges: Ints,
    found: Floats,
) -> int:
    """Write a row of `found` per piece of the partial orders `first:stop`, as `_log_moves` does.

    Returns the first partial order that fails, or else `stop`.
    """
    for k in range(first, stop):
        parts = orders.spelt.letters[orders.spelt.starts[k] : orders.spelt.starts[k + 1]]
        own, classes.work[0] = found[orders.patterns[k] : orders.patterns[k + 1]], orders.work[k]
        if orders.work[k] and not _log_moves(
            forward, backward, classes, parts, orders.codes, ranges, own
        ):
            return k
    return stop


@kernel
def _log_moves(
    forward: Direction,
    backward: Direction,
    classes: Classes,
    parts: Codes,
    codes: Codes,
    ranges: Ints,
    found: Floats,
) -> bool:
    """Write a row of `found` per piece: its mean log moves, and the share of orders with none.

    `parts` spell one partial order. `ranges` are the two directions' `cost_ranges`, or have no
    down-set to walk without pruning. False if the work, the classes or a table run out.
    """
    after, count = np.empty((len(found), 2), np.int64), len(found)
    low, high, rest = 0, _begin(backward, classes, 0), ranges[0]
    for i in range(len(parts) - 1, -1, -1):
        if high == OVERFLOW:
            return False
        if parts[i] >= len(codes):
            count -= 1
            after[count, 0], after[count, 1] = low, high
            if not count:
                break
        kept = after[count, 1] if count < len(found) else low
        low, high = kept, _walk(backward, classes, parts[i], codes, rest, _OUTSIDE, low, high, kept)
        rest = rest[: max(len(rest) - downsets_of(backward.lattices, parts[i]), 0)]
    low, high, rest = high, _begin(forward, classes, high), ranges[1]
    for part in parts:
        if high == OVERFLOW:
            return False
        if part >= len(codes):
            end = _walk(forward, classes, part, codes, rest, _INSIDE, low, high, high)
            pairs = (end - high) * (after[count, 1] - after[count, 0])
            classes.work[0] -= pairs * len(forward.spare) // 8
            if end == OVERFLOW or classes.work[0] < 0:
                return False
            _join(forward, backward, classes, high, end, after[count], found[count])
            count += 1
            if count == len(found):
                break
        high = _walk(forward, classes, part, codes, rest, _OUTSIDE, low, high, low)
        rest = rest[: max(len(rest) - downsets_of(forward.lattices, part), 0)]
    return True


@inner_kernel
def _begin(direction: Direction, classes: Classes, at: int) -> int:
    """Put the class of the empty prefix or suffix at `at`. Returns its end, or `OVERFLOW`."""
    vector = intern(direction.vectors, direction.steps.origin)
    if vector == FULL or at == len(classes.vectors):
        return OVERFLOW
    classes.vectors[at], classes.shares[at] = vector, 1.0
    return at + 1


@inner_kernel
def _walk(
    direction: Direction,
    classes: Classes,
    part: int,
    codes: Codes,
    rest: Ints,
    inside: int,
    low: int,
    high: int,
    to: int,
) -> int:
    """Take the classes `low:high` through a part. The new ones start at `to`; returns their end.

    `rest` are the other direction's cost ranges, the last being that of the part's start. Returns
    `OVERFLOW` if the part has no lattice, or if work or room runs out.
    """
    edges, bounds = direction.lattices.edges, classes.bounds
    first, last = direction.lattices.starts[part], direction.lattices.starts[part + 1]
    if first == last:
        return OVERFLOW
    bounds[0], top = low, high
    node = 0
    for e in range(first, last):
        if edges.targets[e] != node:
            node = edges.targets[e]
            bounds[node] = top
        label, source = codes[edges.activities[e]], edges.sources[e]
        classes.work[0] -= 4 * (bounds[source + 1] - bounds[source])
        for k in range(bounds[source], bounds[source + 1]):
            vector = direction.successors[classes.vectors[k], 2 * label + inside] - 1
            if vector < 0 or len(rest):
                classes.work[0] -= direction.step_work
                ahead = rest[: max(len(rest) - node, 0)]
                vector = _successor(direction, classes.vectors[k], label, inside, ahead)
                if vector == FULL:
                    return OVERFLOW
            slot = direction.slots[vector]
            if bounds[node] <= slot < top and classes.vectors[slot] == vector:
                classes.shares[slot] += classes.shares[k] * edges.chances[e]
            elif top == len(classes.vectors):
                return OVERFLOW
            else:
                classes.vectors[top], classes.shares[top] = (
                    vector,
                    classes.shares[k] * edges.chances[e],
                )
                direction.slots[vector] = top
                top += 1
        if classes.work[0] < 0:
            return OVERFLOW
    for k in range(top - bounds[node]):
        classes.vectors[to + k] = classes.vectors[bounds[node] + k]
        classes.shares[to + k] = classes.shares[bounds[node] + k]
    return int(to + top - bounds[node])


@inner_kernel
def _successor(direction: Direction, vector: int, label: int, inside: int, ahead: Ints) -> int:
    """The number of the vector that one more event makes of `vector`, or `FULL`.

    If `ahead` has rows, its last is the cost range of the rest of the trace, and prunes the result.
    Only a result that is not pruned holds for every trace, and is remembered.
    """
    new = direction.spare
    old = direction.vectors.pool[vector * len(new) : (vector + 1) * len(new)]
    step(direction.steps, old, label, direction.steps.log_price + inside, new)
    if len(ahead):
        # A state whose best case costs more than another's worst is on no optimal alignment.
        cheapest, bound = ahead[-1, LOW], join(new, ahead[-1, HIGH]) | TIE_MASK
        for state in range(len(new)):
            new[state] = NEVER if new[state] + cheapest[state] > bound else new[state]
    least = NEVER
    for state in range(len(new)):
        least = min(least, new[state])
    # The pattern's log moves stay in the vector, so a class needs no count of its own.
    for state in range(len(new)):
        new[state] -= least & ~TIE_MASK if new[state] < NEVER else 0
    successor = intern(direction.vectors, new)
    if not len(ahead):
        direction.successors[vector, 2 * label + inside] = successor + 1
    return successor


@inner_kernel
def _join(
    forward: Direction,
    backward: Direction,
    classes: Classes,
    low: int,
    high: int,
    after: Ints,
    found: Floats,
) -> None:
    """Write one row of `_log_moves` to `found`.

    The prefixes' classes are `low:high`, and the suffixes' are `after[0]:after[1]`.
    """
    total = moves = clean = 0.0
    size = len(forward.spare)
    for i in range(low, high):
        prefix = forward.vectors.pool[classes.vectors[i] * size : (classes.vectors[i] + 1) * size]
        for j in range(after[0], after[1]):
            suffix = backward.vectors.pool[
                classes.vectors[j] * size : (classes.vectors[j] + 1) * size
            ]
            inside = join(prefix, suffix) & TIE_MASK
            share = classes.shares[i] * classes.shares[j]
            total += share
            moves += share * inside
            clean += share * (inside == 0)
    found[0], found[1] = moves / total, clean / total
