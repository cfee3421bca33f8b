"""Numbers for distinct rows of integers: markings, sets of states, down-sets, cost vectors."""

from typing import NamedTuple

import numpy as np

from patterngen.kernels import Codes, Ints, inner_kernel

FULL = -1


class Table(NamedTuple):
    """Row `k` is `pool[starts[k]:starts[k + 1]]`; `size[0]` rows are in use."""

    pool: Ints
    starts: Ints
    slots: Codes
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
    digest = np.uint64(0)
    for i in range(len(row)):
        # Cells are mixed one by one and then summed, so that the loop vectorises.
        cell = np.uint64(row[i]) + np.uint64(i) * np.uint64(0x9E3779B97F4A7C15)
        cell = (cell ^ (cell >> np.uint64(31))) * np.uint64(0xBF58476D1CE4E5B9)
        cell = (cell ^ (cell >> np.uint64(29))) * np.uint64(0x94D049BB133111EB)
        digest += cell ^ (cell >> np.uint64(32))
    mask = len(slots) - 1
    slot = np.int64(digest & np.uint64(mask))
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
def copy(source: Ints, target: Ints) -> None:
    """Quicker, to compile and to run, than assigning to a slice."""
    for i in range(len(source)):
        target[i] = source[i]


@inner_kernel
def clear(table: Table) -> None:
    for slot in range(len(table.slots)):
        table.slots[slot] = 0
    table.size[0] = 0
