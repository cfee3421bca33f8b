"""A table's rows as events: a few numbers per row, since a case's rows may lie anywhere."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from patterngen.errors import InputError
from patterngen.io.logs.options import ReadOptions
from patterngen.io.logs.spellings import PADDING, tidy
from patterngen.io.logs.tables.column_roles import Roles
from patterngen.io.logs.tables.table import Block, Cells, Table, check_rows
from patterngen.io.logs.tables.time_column import TimeColumn
from patterngen.io.logs.times.date_forms import Reading
from patterngen.io.logs.times.parsing import Moments
from patterngen.io.logs.variant_counts import BATCH_EVENTS, Coder, VariantCounter, check_length
from patterngen.messages import Message, Option, counted

_FLAWS = {
    "case": "Left out {} with no case id",
    "activity": "Left out {} with no activity",
    "header": "Left out {} repeating the header",
    "total": "Left out {} of totals or rules",
    "short": "Took the missing cells of {} as empty",
    "long": "Ignored the cells beyond the header in {}",
}
_TOTAL = r"(?i)^\s*((grand |sub)?totaa?ls?|sum(me|a)?|gesamt\w*|ergebnis|count|[-=_]{2,}):?\s*$"
_BLANK, _HEADER = -1, -2


@dataclass(frozen=True)
class Events:
    """In the order of the rows. Cases are numbered as they first appear."""

    ids: list[str]
    lengths: NDArray[np.int64]
    cases: NDArray[np.int32]
    kinds: NDArray[np.uint16]
    times: dict[Reading, Moments]
    starts: dict[Reading, Moments]
    ranks: Moments | None
    """From the column that orders events of the same time."""

    def batches(self) -> Iterator[tuple[list[str], NDArray[np.int64], NDArray[np.intp]]]:
        """Some whole cases at a time: their ids, their lengths, and their rows case by case."""
        rows, bounds = self._rows_by_case, np.concatenate([[0], np.cumsum(self.lengths)])
        cuts = np.unique(np.searchsorted(bounds, np.arange(0, len(rows), BATCH_EVENTS))).tolist()
        for first, end in pairwise(sorted({*cuts, len(self.ids)})):
            yield self.ids[first:end], self.lengths[first:end], rows[bounds[first] : bounds[end]]

    def without(self, rows: NDArray[np.intp]) -> "Events":
        """Each case must keep an event."""
        cases = np.delete(self.cases, rows)
        times, starts = (
            {reading: np.delete(moments, rows) for reading, moments in column.items()}
            for column in (self.times, self.starts)
        )
        ranks = None if self.ranks is None else np.delete(self.ranks, rows)
        kinds = np.delete(self.kinds, rows)
        return Events(self.ids, np.bincount(cases), cases, kinds, times, starts, ranks)

    @cached_property
    def _rows_by_case(self) -> NDArray[np.intp]:
        return np.argsort(self.cases, kind="stable")


class EventReader:
    def __init__(
        self, table: Table, roles: Roles, options: ReadOptions, counter: VariantCounter
    ) -> None:
        assert roles.case is not None and roles.activity is not None
        self.notices: list[str] = []
        self.time, self.start = (
            column and TimeColumn(table, column.title, column.indices, options)
            for column in (roles.time, roles.start)
        )
        self.order = None
        if roles.order is not None:
            title = table.columns[roles.order]
            self.order = TimeColumn(table, title, (roles.order,), options, is_order=True)
        self._table, self._roles, self._options, self._counter = table, roles, options, counter
        self._case, self._activity = roles.case, roles.activity
        self._ids: dict[str, int] = {}
        self._case_codes: Coder[str] = Coder(
            lambda text: self._ids.setdefault(tidy(text), len(self._ids))
        )
        self._lengths = np.zeros(0, np.int64)
        self._flaws: Counter[str] = Counter()
        self._first_flawed: dict[str, int] = {}

    def read(self) -> Events:
        roles = self._roles
        timed = [i for column in (roles.time, roles.start) if column for i in column.indices]
        wanted = {self._case, self._activity, *timed, roles.lifecycle, roles.order}
        indices = sorted(index for index in wanted if index is not None)
        last = max(set(indices) - {roles.order} | {self._case, self._activity})
        shift_shows = bool(roles.time and last in roles.time.indices)
        cases, kinds = [np.empty(0, np.int32)], [np.empty(0, np.uint16)]
        for whole in self._table.blocks(indices):
            check_rows(self._table.name, int(whole.numbers.max(initial=0)))
            self._check_widths(whole, shift_shows)
            block = self._events_only(whole)
            cases.append(self._cases(block))
            kinds.append(self._kinds(block))
            self._add_times(block)
            self._counter.pulse()
        for flaw, count in self._flaws.items():
            where = self.where(self._first_flawed[flaw], count)
            self.notices.append(f"{_FLAWS[flaw].format(counted(count, 'row'))} ({where}).")
        if self._flaws and not self._ids:
            reasons = (Message(" ", notice) for notice in self.notices)
            raise InputError(Message(f"{self._table.name} has no events.", *reasons))
        return Events(
            list(self._ids),
            self._lengths[: len(self._ids)],
            np.concatenate(cases),
            np.concatenate(kinds),
            self.time.finish() if self.time else {},
            self.start.finish() if self.start else {},
            next(iter(self.order.finish().values()), None) if self.order else None,
        )

    def whole_rows(self) -> Iterator[Block]:
        """Once more the rows that `read` took for events, with all their cells."""
        for block in self._table.blocks(range(len(self._table.columns))):
            self._counter.pulse()
            yield self._events_only(block)

    def where(self, first: int, count: int) -> str:
        place = f"{self._table.unit} {first:,}"
        return f"the first is {place}" if count > 1 else place

    def _check_widths(self, block: Block, shift_shows: bool) -> None:
        """Extra cells may have shifted the others. That shows only if a time stands after them."""
        if block.long and not shift_shows:
            problem = f"{self._table.name}, line {block.long[0]:,}, has more cells than the header."
            advice = " Put quotes around values that hold the separator, or set "
            raise InputError(Message(problem, advice, Option("separator"), "."))
        self._note("long", np.array(block.long))
        self._note("short", np.array(block.short))

    def _note(self, flaw: str, numbers: NDArray[np.int64]) -> None:
        if len(numbers):
            self._flaws[flaw] += len(numbers)
            self._first_flawed.setdefault(flaw, int(numbers[0]))

    def _events_only(self, block: Block) -> Block:
        case, activity = (self._marks(block, index) for index in (self._case, self._activity))
        header = (activity == _HEADER) & (case == _HEADER)
        keep = (case != _BLANK) & (activity != _BLANK) & ~header
        totals = keep & self._totals(block)
        keep &= ~totals
        if keep.all():
            return block
        empty = np.all([self._marks(block, index) == _BLANK for index in block.cells], axis=0)
        self._note("case", block.numbers[(case == _BLANK) & ~empty])
        self._note("activity", block.numbers[(activity == _BLANK) & (case != _BLANK)])
        self._note("header", block.numbers[header])
        self._note("total", block.numbers[totals])
        mask = pa.array(keep)
        return Block(block.numbers[keep], {i: c.filter(mask) for i, c in block.cells.items()})

    def _totals(self, block: Block) -> NDArray[np.bool_]:
        """Rows with no time whose case id is "Total" or a line of dashes."""
        totals = np.zeros(len(block.numbers), bool)
        if self._roles.time:
            times = pc.ascii_trim(block.cells[self._roles.time.indices[0]], " -")
            untimed = np.flatnonzero(pc.binary_length(times).to_numpy() == 0)
            named = pc.match_substring_regex(block.cells[self._case].take(untimed), _TOTAL)
            totals[untimed] = named.to_numpy(zero_copy_only=False)
        return totals

    def _marks(self, block: Block, index: int) -> NDArray[np.int64]:
        cells = pc.utf8_trim(block.cells[index], PADDING)
        blank, header = (
            pc.equal(cells, text).to_numpy(zero_copy_only=False)
            for text in ("", self._table.columns[index])
        )
        marks: NDArray[np.int64] = blank * _BLANK + header * _HEADER
        return marks

    def _cases(self, block: Block) -> NDArray[np.int32]:
        cases = _coded(block.cells[self._case], self._case_codes.__getitem__).astype(np.int32)
        if len(self._ids) > len(self._lengths):
            self._lengths = np.pad(self._lengths, (0, len(self._ids)))
        np.add.at(self._lengths, cases, 1)
        if len(cases):
            longest = self._lengths[cases].argmax()
            check_length(block.cells[self._case][longest].as_py(), self._lengths[cases[longest]])
        return cases

    def _kinds(self, block: Block) -> NDArray[np.uint16]:
        activities = block.cells[self._activity]
        if self._roles.lifecycle is None:
            return _coded(activities, self._counter.code).astype(np.uint16)
        # The last separator splits them again, since no transition holds one.
        steps = pc.replace_substring(block.cells[self._roles.lifecycle], "\n", " ")
        both = pc.binary_join_element_wise(activities, steps, "\n")
        return _coded(both, lambda text: self._counter.code(*text.rsplit("\n", 1))).astype(
            np.uint16
        )

    def _add_times(self, block: Block) -> None:
        if self.time:
            self.time.add(block)
        self.start = self._added(self.start, block, "the start times", self._options.start)
        self.order = self._added(self.order, block, "the order column", self._options.order)

    def _added(
        self, column: TimeColumn | None, block: Block, what: str, chosen: str | None
    ) -> TimeColumn | None:
        """The column with the block, or None if it was only guessed and cannot be read."""
        try:
            if column:
                column.add(block)
        except InputError as error:
            if chosen:
                raise
            self.notices.append(Message(f"Ignored {what}. ", error.message))
            return None
        return column


def _coded(cells: Cells, code: Callable[[str], int]) -> NDArray[np.int64]:
    """`code` of each cell, called once per distinct text."""
    encoded = cells.dictionary_encode()
    codes = np.fromiter(map(code, encoded.dictionary.to_pylist()), np.int64)
    return codes[np.asarray(encoded.indices.to_numpy(), np.intp)]
