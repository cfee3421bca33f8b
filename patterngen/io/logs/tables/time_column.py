"""Reading a column of times in one format, which only the whole column can settle.

Every reading that has fitted all cells so far is kept. Cells of another shape may stand among them
only if they can mean just one moment, as 2024-02-01 or 31.01.2024 can, and 01/02/2024 cannot.
"""

from dataclasses import replace
from typing import get_args

import numpy as np
import pyarrow.compute as pc

from patterngen.errors import InputError
from patterngen.io.logs.options import ReadOptions
from patterngen.io.logs.tables.table import Block, Cells, Table
from patterngen.io.logs.tables.time_guessing import DAY_ZERO, MIDNIGHT
from patterngen.io.logs.times.date_forms import (
    DATED,
    DAY_ORDERS,
    ISO,
    NUMBERS,
    YEAR_AND_MONTH_CLEAR,
    Order,
    Reading,
)
from patterngen.io.logs.times.parsing import (
    NO_TIME,
    TEXT_BYTES,
    UNREADABLE,
    Moments,
    Parsed,
    Texts,
    parse,
    parse_as,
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

    def __init__(
        self,
        table: Table,
        title: str,
        indices: tuple[int, ...],
        options: ReadOptions,
        *,
        is_order: bool = False,
    ) -> None:
        self.title = quoted(title)
        self.example = ""
        self.mixed: list[str] = []
        """Examples, if the column has several formats."""
        self.zoned: set[bool] = set()
        self._tail: list[bytes] = []
        self._table = table
        self._indices = indices
        self._day_first, self._is_order = options.day_first, is_order
        self._form = None if is_order else options.time_format
        self._ruled_out = _RULED_OUT[options.day_first]
        self._rows = 0
        self._first = b""
        self._mixes: dict[Reading, list[str]] = {}
        self._parts: dict[Reading, list[Moments]] = {}

    def add(self, block: Block) -> None:
        texts = _fixed_width(_joined(*(block.cells[index] for index in self._indices)))
        parsed = (
            parse_as(texts, self._form) if self._form else parse(texts, self._parts.keys() or None)
        )
        filled = np.flatnonzero(parsed.blank != NO_TIME)
        if not self._parts and len(filled):
            self._first = texts[filled[0]]
            self.example = quoted(self._first.decode(errors="replace"))
            allowed = [r for r in parsed.moments if r.order not in self._ruled_out]
            self._parts = {r: [np.full(self._rows, NO_TIME)] for r in allowed or [ISO]}
        fits = any(not (parsed.under(reading) == UNREADABLE).any() for reading in self._parts)
        if self._parts and not fits and not self._form:
            parsed = self._in_several_formats(texts)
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

    def _in_several_formats(self, texts: Texts) -> Parsed:
        """The cells under each reading, and those of other shapes as what they must mean."""
        parsed = parse(texts)
        dated = [r for r in parsed.moments if r.order in DATED and r.order not in self._ruled_out]
        if plain := next((r for r in self._parts if r.order in YEAR_AND_MONTH_CLEAR), None):
            unclear = ~parsed.shaped_for(r for r in dated if r.order in YEAR_AND_MONTH_CLEAR)
            if by_day := [r for r in dated if (parsed.shaped_for([r]) & unclear).any()]:
                # A spreadsheet converts the dates that fit its own order, rightly or not.
                if self._table.sheet is not None:
                    return parsed
                self._parts = {reading: list(self._parts[plain]) for reading in by_day}
        evident = parsed.evident(dated)
        moments = dict(parsed.moments)
        for reading in (r for r in self._parts if r.order in DATED):
            own = parsed.shaped_for([reading])
            moments[reading] = np.where(own, parsed.under(reading), evident)
            examples = [*texts[own][:1], *texts[~own & (evident > UNREADABLE)][:1], self._first]
            if not own.any():
                examples.reverse()
            self._mixes.setdefault(reading, [e.decode(errors="replace") for e in examples[:2]])
        return replace(parsed, moments=moments)

    def finish(self) -> dict[Reading, Moments]:
        """The readings that remain plausible, the likeliest first. Empty for a blank column."""
        found = sorted(self._parts, key=lambda reading: get_args(Order).index(reading.order))
        if found and found[0].order not in NUMBERS:
            found = (
                [r for r in found if r.order in DAY_ORDERS and r.separator == found[0].separator]
                if found[0].order in DAY_ORDERS
                else found[:1]
            )
        if found and found[0] in self._mixes:
            self.mixed = self._mixes[found[0]]
            self.example = quoted(self.mixed[0])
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
        if self._is_order:
            return InputError(f"{where} cannot order events: the column needs numbers, or times.")
        if self._form:
            return InputError(f"{where} does not fit the time format {quoted(self._form)}.")
        if self._day_first is not None:
            order = "day" if self._day_first else "month"
            return InputError(
                f"{where} is not a date with the {order} first, in the column's format."
            )
        if quoted(text) != self.example:
            return InputError(
                f"{where} is not a valid time in the format of the cells above it, such as "
                f"{self.example}. Give the column one format."
            )
        return InputError(
            Message(
                f"{where} is not a time in a known format. Give its format with ",
                Option("time_format"),
                ", or choose another column with ",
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
