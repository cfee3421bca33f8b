"""Concurrent patterns: the pieces of the variants' partial orders.

Each variant is cut into parts, and spelt with one letter for each. Equal pieces are interned as one
`Shape`, so variants with the same partial order get the same spelling and merge, and a shape's
orders are counted once however many partial orders hold it.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import product
from math import prod

import numpy as np

from patterngen.interning import Table, new_table
from patterngen.kernels import Codes, Ints, offsets
from patterngen.log import Log
from patterngen.patterns.group import Group
from patterngen.patterns.oracles import Verdict
from patterngen.patterns.orders import Shape, all_orders, sample_orders, shape_of
from patterngen.patterns.partial_orders import Relation, cut_variants, edges_of, relation_of
from patterngen.patterns.pattern import Demand, Piece
from patterngen.progress import Progress
from patterngen.words import Words, batches_of, merge, trace_of, words_of

MOST_DOWNSETS = 50_000
"""Per piece."""
MOST_EDGES = 8_000_000
"""Between the down-sets of all pieces together; past it, only small pieces get a lattice."""
_FEW_DOWNSETS = 512
_MOST_LISTED = 2**26
"""Events, in a list of a partial order's orders."""


@dataclass(frozen=True, eq=False)
class Pieces(Group):
    """A holder spells a partial order: activities, and past their codes the numbers of shapes."""

    kind = "concurrent"
    shapes: tuple[Shape, ...]
    shape_of: Ints
    """Per pattern."""

    def patterns_of(self, holder: int) -> range:
        return range(*np.searchsorted(self.holder_of, [holder, holder + 1]).tolist())

    def layout(self, holder: int) -> tuple[Codes, list[tuple[int, int, Shape]]]:
        """The most frequent variant of a partial order, and the start and stop of each piece."""
        spans, at, activities = [], 0, len(self.log.activities)
        for part in self.holders.word(holder).tolist():
            if part < activities:
                at += 1
            else:
                shape = self.shapes[part - activities]
                spans.append((at, at + len(shape.events), shape))
                at += len(shape.events)
        return words_of(self.log).word(self.members[holder][0]), spans

    @cached_property
    def orders(self) -> list[int]:
        """Per partial order."""
        bounds = np.searchsorted(self.holder_of, np.arange(len(self.members) + 1)).tolist()
        factors = [self.shapes[shape].orders for shape in self.shape_of.tolist()]
        return [prod(factors[bounds[k] : bounds[k + 1]]) for k in range(len(self.members))]

    def list_orders(self, holder: int, limit: int) -> Codes | None:
        """All orders of a partial order, one per row; None past `limit`, or if too large."""
        trace, spans = self.layout(holder)
        lattices = [shape.lattice for _, _, shape in spans if shape.lattice is not None]
        if self.orders[holder] > min(limit, _MOST_LISTED // len(trace)) or len(lattices) < len(
            spans
        ):
            return None
        orders = np.tile(trace, (self.orders[holder], 1))
        for order, choice in zip(orders, product(*map(all_orders, lattices)), strict=True):
            for (start, stop, _), events in zip(spans, choice, strict=True):
                order[start:stop] = events
        return orders

    def sample_orders(self, holder: int, count: int, random: np.random.Generator) -> Codes:
        """Independent, uniformly drawn orders of a partial order, one per row."""
        trace, spans = self.layout(holder)
        orders = np.tile(trace, (count, 1))
        for start, stop, shape in spans:
            orders[:, start:stop] = sample_orders(shape, count, random)
        return orders

    def pattern(self, index: int) -> Piece:
        holder = int(self.holder_of[index])
        trace, spans = self.layout(holder)
        start, stop, shape = spans[index - self.patterns_of(holder).start]
        return Piece(
            kind=self.kind,
            activities=self.demands[self.demand_of[index]].activities,
            weight=int(self.holders.counts[holder]),
            trace=trace_of(self.log, trace),
            start=start,
            stop=stop,
            case_ids=self.case_ids(index),
            edges=edges_of(trace[start:stop], shape.relation),
            orders=self.orders[holder],
        )

    def counts(self) -> dict[str, int]:
        return {"partial_orders": len(self.members), "orders": sum(self.orders), **super().counts()}

    @property
    def notices(self) -> tuple[str, ...]:
        wide = np.array([shape.lattice is None for shape in self.shapes], np.bool_)
        if not wide.any():
            return ()
        return (
            f"{wide[self.shape_of].sum():,} of the {len(self):,} concurrent patterns have too many "
            "orders to count, so the number of orders is an estimate.",
        )


def find_pieces(log: Log, verdict: Verdict, progress: Progress) -> Pieces:
    variants, activities = words_of(log), len(log.activities)
    parts = np.full(len(variants.letters), -1, np.int32)
    table = new_table(len(parts) // 2 + 1, 2 * len(parts))
    relations: list[Relation] = []
    for done, (pairs, chosen) in enumerate(verdict.items()):
        if pairs:
            relations.append(relation_of(pairs, activities))
            tag, own = len(relations) - 1, np.array(chosen, np.int64)
            for batch in batches_of(variants.starts[own + 1] - variants.starts[own]):
                progress("Finding partial orders", (done + batch.start / len(own)) / len(verdict))
                some = own[batch.start : batch.stop]
                cut_variants(variants, some, relations[tag], tag, table, parts)
    used = parts >= 0
    holders, members = merge(Words(parts[used], offsets(used)[variants.starts], variants.counts))
    marks = np.flatnonzero(holders.letters >= activities)
    shape_numbers = holders.letters[marks].astype(np.int64) - activities
    shapes = _shapes(table, relations, progress)
    sets = [tuple(sorted(set(shape.events.tolist()))) for shape in shapes]
    numbers = {letters: k for k, letters in enumerate(sorted(set(sets)))}
    return Pieces(
        log,
        holders,
        members,
        np.searchsorted(holders.starts, marks, side="right") - 1,
        tuple(Demand(Pieces.kind, trace_of(log, np.array(letters))) for letters in numbers),
        np.array([numbers[letters] for letters in sets], np.int64)[shape_numbers],
        shapes,
        shape_numbers,
    )


def _shapes(table: Table, relations: list[Relation], progress: Progress) -> tuple[Shape, ...]:
    shapes: list[Shape] = []
    spent, count = 0, int(table.size[0])
    for k in range(count):
        if k % 32 == 0 or shapes[-1].orders > _FEW_DOWNSETS:
            progress("Counting orders", k / count)
        row = table.pool[table.starts[k] : table.starts[k + 1]]
        limit = MOST_DOWNSETS if spent < MOST_EDGES else min(_FEW_DOWNSETS, MOST_DOWNSETS)
        shape = shape_of(row[1:].astype(np.int32), relations[row[0]], limit)
        spent += limit if shape.lattice is None else len(shape.lattice.sources)
        shapes.append(shape)
    return tuple(shapes)
