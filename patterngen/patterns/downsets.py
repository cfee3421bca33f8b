"""The down-sets of a piece: a graph whose paths are the piece's orders.

A *down-set* is a set of events that can come first. An edge adds one event, so each path from the
empty set to the whole piece is one order, and counting paths counts orders without listing them.
"""

from typing import NamedTuple

import numpy as np

from patterngen.interning import FULL, Table, copy, intern, new_table
from patterngen.kernels import Codes, Floats, kernel
from patterngen.patterns.partial_orders import Relation, concurrent

_EXACT_IN_FLOATS = 2**53


class Lattice(NamedTuple):
    """Edges between down-sets, sorted by source. Down-sets are numbered by size, from 0."""

    sources: Codes
    targets: Codes
    activities: Codes
    chances: Floats
    """The share of the orders through the source that take this edge."""


def lattice_of(events: Codes, relation: Relation, limit: int) -> tuple[Lattice, int] | None:
    """The lattice and the number of orders; None with more than `limit` down-sets."""
    chains = np.array(sorted(set(events.tolist())), np.int32)
    room = 64
    while True:
        room = min(room * 8, limit)
        table = new_table(room, room * (len(chains) // 2 + 1))
        sources, targets, activities = _edges(events, chains, relation, table)
        if len(sources):
            break
        if room == limit:
            return None
    chances, orders = _chances(sources, targets)
    lattice = Lattice(sources, targets, activities, chances)
    return lattice, int(orders) if orders < _EXACT_IN_FLOATS else _count_exactly(lattice)


def _count_exactly(lattice: Lattice) -> int:
    paths = [1] + [0] * int(lattice.targets[-1])
    for source, target in zip(lattice.sources.tolist(), lattice.targets.tolist(), strict=True):
        paths[target] += paths[source]
    return paths[-1]


@kernel
def _edges(
    events: Codes, chains: Codes, relation: Relation, table: Table
) -> tuple[Codes, Codes, Codes]:
    """The sources, targets and activities of the lattice's edges; none if `table` fills up.

    Events of one activity form a chain, so a down-set is a count for each activity of `chains`. It
    is interned in `table`, two counts to a cell.
    """
    width = len(chains)
    # needs[first[c] + n, d]: how many events of chain d must precede event n of chain c
    first = np.zeros(width + 1, np.int64)
    chain_of = np.zeros(len(events), np.int64)
    for i in range(len(events)):
        while chains[chain_of[i]] != events[i]:
            chain_of[i] += 1
        first[chain_of[i] + 1] += 1
    for c in range(width):
        first[c + 1] += first[c]
    needs = np.zeros((len(events), width), np.int32)
    row = np.zeros(width // 2 + 1, np.int64)
    intern(table, row)
    counts = row.view(np.int32)
    for i in range(len(events)):
        c = chain_of[i]
        for d in range(width):
            if not concurrent(relation, chains[c], chains[d]):
                needs[first[c] + counts[c], d] = counts[d]
        counts[c] += 1
    edges = np.empty((3, len(table.starts) * width), np.int32)
    size, source = 0, 0
    while source < table.size[0]:
        copy(table.pool[table.starts[source] : table.starts[source + 1]], row)
        for c in range(width):
            event = first[c] + counts[c]
            if event == first[c + 1]:
                continue
            waits = False
            for d in range(width):
                waits |= counts[d] < needs[event, d]
            if waits:
                continue
            counts[c] += 1
            target = intern(table, row)
            counts[c] -= 1
            if target == FULL:
                return edges[0, :0].copy(), edges[1, :0].copy(), edges[2, :0].copy()
            edges[0, size], edges[1, size], edges[2, size] = source, target, chains[c]
            size += 1
        source += 1
    return edges[0, :size].copy(), edges[1, :size].copy(), edges[2, :size].copy()


@kernel
def _chances(sources: Codes, targets: Codes) -> tuple[Floats, float]:
    """Each edge's chance, and the number of orders, which is exact below `_EXACT_IN_FLOATS`.

    From the last down-set back, a source's paths are the sum of its targets'.
    """
    paths = np.zeros(targets[-1] + 1)
    paths[-1] = 1.0
    logs = np.zeros(len(paths))  # of the paths, which can outgrow a float
    chances = np.empty(len(sources))
    stop = len(sources)
    while stop:
        start, source, scale = stop, sources[stop - 1], 0.0
        while start and sources[start - 1] == source:
            start -= 1
            scale = max(scale, logs[targets[start]])
        total = 0.0
        for e in range(start, stop):
            paths[source] = min(paths[source] + paths[targets[e]], _EXACT_IN_FLOATS)
            chances[e] = np.exp(logs[targets[e]] - scale)
            total += chances[e]
        for e in range(start, stop):
            chances[e] /= total
        logs[source] = scale + np.log(total)
        stop = start
    return chances, paths[0]
