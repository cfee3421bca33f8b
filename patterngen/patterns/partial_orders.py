"""The partial order of a variant: its normal form, its cuts and its edges.

An event precedes each later one that is not concurrent with it. Two variants have the same partial
order exactly when swaps of concurrent neighbours turn one into the other, so their
lexicographically least order identifies it. A *cut* has everything before it precede everything
after it, and so falls at the same position in every order.
"""

from typing import NamedTuple

import numpy as np

from patterngen.interning import Table, intern
from patterngen.kernels import Codes, Flags, Ints, inner_kernel, kernel
from patterngen.patterns.local_oracle import Pairs
from patterngen.words import Words


class Relation(NamedTuple):
    """Activities `a` and `b` are concurrent if `matrix[row[a], row[b]]`."""

    row: Codes
    matrix: Flags


def relation_of(pairs: Pairs, activities: int) -> Relation:
    # Activities that are concurrent with nothing share row 0, which keeps the matrix small.
    involved = sorted({activity for pair in pairs for activity in pair})
    row = np.zeros(activities, np.int32)
    row[involved] = np.arange(1, len(involved) + 1)
    matrix = np.zeros((len(involved) + 1,) * 2, np.bool_)
    for a, b in pairs:
        matrix[row[a], row[b]] = matrix[row[b], row[a]] = True
    return Relation(row, matrix)


def edges_of(events: Codes, relation: Relation) -> tuple[tuple[int, int], ...]:
    """The transitive reduction of "earlier and not concurrent"."""
    rows = relation.row[events].tolist()
    below: list[int] = []  # per event, a bit for each event that precedes it
    latest: dict[int, int] = {}
    edges = []
    for j, activity in enumerate(events.tolist()):
        reached = 0
        for i in sorted(latest.values(), reverse=True):
            if not relation.matrix[rows[i], rows[j]] and not reached >> i & 1:
                edges.append((i, j))
                reached |= below[i] | 1 << i
        below.append(reached)
        latest[activity] = j
    return tuple(sorted(edges))


@inner_kernel
def concurrent(relation: Relation, a: int, b: int) -> bool:
    """Whether two activities are concurrent. None is with itself."""
    return bool(relation.matrix[relation.row[a], relation.row[b]])


@kernel
def cut_variants(
    variants: Words, chosen: Ints, relation: Relation, tag: int, pieces: Table, parts: Codes
) -> None:
    """Write each chosen variant's parts over its positions in `parts`, padded with -1.

    A part is a single event's activity, or `len(relation.row)` plus the number of a piece. A piece
    is interned as `tag` and its least order. Variants without a piece are left as they are.
    """
    for k in chosen:
        start = variants.starts[k]
        trace = _least_order(variants.letters[start : variants.starts[k + 1]], relation)
        cuts = _cuts(trace, relation)
        if len(cuts) == len(trace):
            continue
        row = np.empty(len(trace) + 1, np.int64)
        row[0] = tag
        begin = 0
        for end in cuts:
            if end - begin == 1:
                parts[start + begin] = trace[begin]
            else:
                for i in range(begin, end):
                    row[1 + i - begin] = trace[i]
                parts[start + begin] = len(relation.row) + intern(pieces, row[: 1 + end - begin])
            begin = end


@kernel
def _least_order(trace: Codes, relation: Relation) -> Codes:
    """The lexicographically least order, which all variants of a partial order share."""
    least = trace.copy()
    for j in range(1, len(trace)):
        place, i = j, j - 1
        while i >= 0 and concurrent(relation, least[i], trace[j]):
            if least[i] > trace[j]:
                place = i
            i -= 1
        for i in range(j, place, -1):
            least[i] = least[i - 1]
        least[place] = trace[j]
    return least


@kernel
def _cuts(trace: Codes, relation: Relation) -> Ints:
    """The positions at which the parts of a trace end, its length included.

    There, no last event of the prefix is concurrent with a first one of the rest.
    """
    first_from = np.empty(len(trace), np.int64)  # an event is a first one of `trace[c:]` from here
    reach = np.zeros(len(trace) + 1, np.int64)
    for j in range(len(trace)):
        c = j
        while c > 0 and concurrent(relation, trace[c - 1], trace[j]):
            c -= 1
        first_from[j] = c
        reach[c] = j + 1
    cuts, count = np.empty(len(trace), np.int64), 0
    last, size = np.empty(len(trace), np.int32), 0
    for c in range(1, len(trace) + 1):
        kept = 0
        for i in range(size):
            if concurrent(relation, last[i], trace[c - 1]):
                last[kept] = last[i]
                kept += 1
        last[kept] = trace[c - 1]
        size = kept + 1
        reach[c] = max(reach[c], reach[c - 1])
        j, crossed = c, False
        while j < reach[c] and not crossed:
            if first_from[j] <= c:
                for i in range(size):
                    crossed |= concurrent(relation, last[i], trace[j])
            j += 1
        if not crossed:
            cuts[count] = c
            count += 1
    return cuts[:count]
