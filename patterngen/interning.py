"""Numbers for distinct rows of integers: markings, sets of states, down-sets, cost vectors.

A hash table with linear probing, over one pool of cells. Equal rows get equal numbers, and numbers
count up from 0 in the order of arrival. So a table is also the queue of a breadth-first search, and
a row is new exactly when its number is the table's size before the call.
"""

from typing import Any, NamedTuple

import numpy as np

from patterngen.kernels import Codes, Ints, inner_kernel, stands_in_for

FULL = -1
"""In place of a number: the row is new, and the table has no room for it."""

# The increment and the two multipliers of the SplitMix64 generator.
_GOLDEN_GAMMA = np.uint64(0x9E3779B97F4A7C15)
_FIRST_MIXER = np.uint64(0xBF58476D1CE4E5B9)
_SECOND_MIXER = np.uint64(0x94D049BB133111EB)


class Table(NamedTuple):
    """Row `k` is `pool[starts[k]:starts[k + 1]]`; `size[0]` rows are in use."""

    pool: Ints
    starts: Ints
    slots: Codes
    """Per hash value, a row's number plus 1, or 0. A power of two long, and at most half full."""
    size: Ints


def new_table(rows: int, cells: int) -> Table:
    """A table for at most so many rows and cells. Memory is only taken up as it fills."""
    slots = np.zeros(1 << (2 * rows).bit_length(), np.int32)
    starts = np.zeros(rows + 1, np.int64)
    return Table(np.empty(cells, np.int64), starts, slots, np.zeros(1, np.int64))


@inner_kernel
def intern(table: Table, row: Ints) -> int:
    """The row's number. New rows are numbered in turn, or get `FULL`."""
    pool, starts, slots, size = table
    mask = len(slots) - 1
    slot = np.int64(_hash(row) & np.uint64(mask))
    while slots[slot]:
        known = slots[slot] - 1
        if starts[known + 1] - starts[known] == len(row):
            other = pool[starts[known] : starts[known + 1]]
            difference = 0
            for i in range(len(row)):
                difference |= other[i] ^ row[i]
            if difference == 0:
                return int(known)
        slot = (slot + 1) & mask
    number = size[0]
    start = starts[number]
    if number + 1 == len(starts) or start + len(row) > len(pool):
        return FULL
    copy(row, pool[start : start + len(row)])
    starts[number + 1] = start + len(row)
    slots[slot] = number + 1
    size[0] = number + 1
    return int(number)


@inner_kernel
def _hash(row: Ints) -> np.uint64:
    """Each cell is mixed with its position and the results are summed, so the loop vectorises."""
    digest = np.uint64(0)
    for i in range(len(row)):
        digest += _mixed(np.uint64(row[i]), np.uint64(i))
    return digest


@stands_in_for(_hash)
def _hash_at_once(row: Ints) -> np.uint64:
    """NumPy's arrays wrap around in silence, where its numbers complain."""
    return np.uint64(_mixed(row.astype(np.uint64), np.arange(len(row), dtype=np.uint64)).sum())


@inner_kernel
def _mixed(cell: Any, position: Any) -> Any:
    """Multiplying carries low bits upwards, and each shift folds the high half back down."""
    cell = cell + position * _GOLDEN_GAMMA
    cell = (cell ^ (cell >> np.uint64(31))) * _FIRST_MIXER
    cell = (cell ^ (cell >> np.uint64(29))) * _SECOND_MIXER
    return cell ^ (cell >> np.uint64(32))


@inner_kernel
def copy(source: Ints, target: Ints) -> None:
    """Write `source` over the start of `target`: quicker to compile and to run than a slice."""
    for i in range(len(source)):
        target[i] = source[i]


@inner_kernel
def clear(table: Table) -> None:
    """Forget all rows, so that numbers start from 0 again."""
    for slot in range(len(table.slots)):
        table.slots[slot] = 0
    table.size[0] = 0
