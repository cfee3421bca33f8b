"""Reading a column of times in one format, which only the whole column can settle."""

from typing import get_args

import numpy as np
import pyarrow.compute as pc

from patterngen.errors import InputError
from patterngen.io.logs.tables.table import Block, Cells, Table
from patterngen.io.logs.tables.time_guessing import DAY_ZERO, MIDNIGHT, TimeCandidate
from patterngen.io.logs.times.date_forms import DAY_ORDERS, ISO, NUMBERS, Order, Reading
from patterngen.io.logs.times.parsing import (
    NO_TIME,
    TEXT_BYTES,
    UNREADABLE,
    Moments,
    Texts,
    parse,
    shape_of,
)
from patterngen.messages import Message, Option, quoted

_TAIL_ROWS = 500
_FIVE_YEARS = 5 * 365 * 86400 * 10**9
_RULED_OUT: dict[bool | None, tuple[Order, ...]] = {
    None: (),
    True: ("month first", "year first"),
    False: ("day first", "year first"),
}


class TimeColumn:
    """Keeps the column's moments under each reading that has fitted every cell so far."""

    def __init__(self, table: Table, column: TimeCandidate, day_first: bool | None) -> None:
        self.title = quoted(column.title)
        self.example = ""
        self.zoned: set[bool] = set()
        self._tail: list[bytes] = []
        self._table = table
        self._indices = column.indices
        self._day_first = day_first
        self._rows = 0
        self._parts: dict[Reading, list[Moments]] = {}

    def add(self, block: Block) -> None:
        texts = _fixed_width(_joined(*(block.cells[index] for index in self._indices)))
        parsed = parse(texts, self._parts.keys() or None)
        filled = np.flatnonzero(parsed.blank != NO_TIME)
        if not self._parts and len(filled):
            self.example = quoted(texts[filled[0]].decode(errors="replace"))
            allowed = [r for r in parsed.moments if r.order not in _RULED_OUT[self._day_first]]
            self._parts = {r: [np.full(self._rows, NO_TIME)] for r in allowed or [ISO]}
        faults = []
        for reading in list(self._parts):
            moments = parsed.under(reading)
            self._parts[reading].append(moments)
            if (unreadable := moments == UNREADABLE).any():
                faults.append(int(unreadable.argmax()))
                del self._parts[reading]
        if faults and not self._parts:
            row = max(faults)
            raise self._unreadable(int(block.numbers[row]), texts[row].decode(errors="replace"))
        self._rows += len(texts)
        self._tail = [*self._tail, *texts[-_TAIL_ROWS:].tolist()][-_TAIL_ROWS:]
        self.zoned |= parsed.zoned

    def finish(self) -> dict[Reading, Moments]:
        """The readings that remain plausible, the likeliest first. Empty for a blank column."""
        found = sorted(self._parts, key=lambda reading: get_args(Order).index(reading.order))
        if found and found[0].order not in NUMBERS:
            found = (
                [r for r in found if r.order in DAY_ORDERS]
                if found[0].order in DAY_ORDERS
                else found[:1]
            )
        moments = {reading: np.concatenate(self._parts.pop(reading)) for reading in found}
        self._parts.clear()
        if len(found) < 2 or found[0].order in NUMBERS:
            return moments
        spans = {reading: _span(moments[reading]) for reading in found}
        found.sort(key=spans.__getitem__)
        usual = [reading for reading in found if reading.order != "year first"]
        # 24-01-05 is 5 January 2024 only where the log would otherwise last far longer.
        least = 0 if found[0].separator == "-" else _FIVE_YEARS
        if spans[usual[0]] > max(4 * spans[found[0]], least) and found[0] not in usual:
            usual = found[:1]
        return {reading: moments[reading] for reading in usual}

    def broken_off(self) -> str | None:
        """The last time of a text file, if it is only the beginning of one like those above it."""
        if self._table.separator is None or len(self._tail) < 2:
            return None
        *above, last = map(shape_of, self._tail)
        begun = last and last not in above and any(shape.startswith(last) for shape in above)
        return quoted(self._tail[-1].decode(errors="replace")) if begun else None

    def _unreadable(self, number: int, text: str) -> InputError:
        table = self._table
        where = f"{table.name}, {table.unit} {number:,}: {quoted(text)} in column {self.title}"
        if self._day_first is not None:
            order = "day" if self._day_first else "month"
            return InputError(
                f"{where} is not a date with the {order} first, in the column's format."
            )
        if quoted(text) != self.example:
            return InputError(
                f"{where} is not a valid time in the format of the cells above it, such as "
                f"{self.example}. A column must have one format."
            )
        return InputError(
            Message(
                f"{where} is not a time in a known format. Write it like 2024-01-31 09:30:00, "
                "or choose another column with ",
                Option("time"),
                ".",
            )
        )


def _span(moments: Moments) -> int:
    return int(moments.max()) - int(moments.min(where=moments != NO_TIME, initial=moments.max()))


def _joined(dates: Cells, clocks: Cells | None = None) -> Cells:
    dates = pc.utf8_trim_whitespace(dates)
    if clocks is None:
        return dates
    dates = pc.replace_substring_regex(dates, MIDNIGHT.pattern, "")
    clocks = pc.replace_substring_regex(pc.utf8_trim_whitespace(clocks), DAY_ZERO.pattern, "")
    clocks = pc.if_else(pc.ascii_is_decimal(clocks), pc.ascii_lpad(clocks, 6, "0"), clocks)
    joined = pc.if_else(pc.equal(dates, ""), "", pc.binary_join_element_wise(dates, clocks, " "))
    # A serial date and the fraction of its day add up.
    return pc.replace_substring_regex(joined, r"^(\d{5}) 0+([.,]\d+)?$", r"\1\2")


def _fixed_width(cells: Cells) -> Texts:
    width = pc.max(pc.binary_length(cells)).as_py() or 1
    if width > TEXT_BYTES:
        return np.array([text.encode() for text in cells.to_pylist()], f"S{TEXT_BYTES}")
    padded = pc.ascii_rpad(cells, width, "\0")
    return np.frombuffer(padded.buffers()[2], f"S{width}", len(cells))
