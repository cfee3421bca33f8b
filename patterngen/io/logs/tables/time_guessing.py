"""Guessing which columns hold the end and start times, from their names and first values."""

import re
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from patterngen.io.logs.tables import column_names
from patterngen.io.logs.tables.table import Table
from patterngen.io.logs.times.date_forms import ISO, NUMBERS
from patterngen.io.logs.times.parsing import NO_TIME, UNREADABLE, as_texts, parse, parse_as

Content = Literal["moment", "date", "clock", "number", "blank", "text"]
JOIN = " + "
# What spreadsheets and databases add to a bare date, and to a bare clock.
MIDNIGHT = re.compile(r"[ T](00?:00(:00)?(\.0+)?Z?|12:00(:00)? AM)$")
DAY_ZERO = re.compile(r"^(1899-12-3[01]|1900-01-01)[ T]")

_HAS_CLOCK = re.compile(r"\d:\d\d|\dT\d|\d[ -]\d\d?[.h]\d\d(?![./-]\d{4})")
_PACKED_CLOCK = re.compile(r"\d{3,6}|0[.,]\d+")


class TimeCandidate(NamedTuple):
    """A column that may hold times, or a date column joined with a clock column."""

    title: str
    indices: tuple[int, ...]
    name: column_names.TimeName
    content: Content


def candidates(
    table: Table, case: int | None, taken: Sequence[int | None], form: str | None
) -> list[TimeCandidate]:
    singles = [
        TimeCandidate(title, (i,), column_names.time_name(title), _content(_values(table, i), form))
        for i, title in enumerate(table.columns)
        if i not in taken and not column_names.is_duration(title)
    ]
    pairs = list(_pairs(table, singles))
    paired = {index for pair in pairs for index in pair.indices}
    found = pairs + [c for c in singles if c.indices[0] not in paired and _may_be_time(table, c)]
    # Beside real dates, the numbers under a name such as "End" are more likely ids or amounts.
    if any(c.content in ("moment", "date") and _varies_within_cases(table, c, case) for c in found):
        return [c for c in found if c.content != "number" or c.name.timely]
    return found


def guess_ends(table: Table, found: list[TimeCandidate], case: int | None) -> list[TimeCandidate]:
    """The best candidates for the time that orders events; several if nothing tells them apart."""

    def merit(c: TimeCandidate) -> tuple[object, ...]:
        dated = c.content in ("moment", "date")
        twins = [
            o for o in found if o.name.pure and (o.name.side, o.content) == ("start", c.content)
        ]
        is_end = c.name.pure and c.name.side == "end"
        varies = any(_varies_within_cases(table, o, case) for o in [c, *twins * is_end])
        return (
            column_names.bare(c.title).endswith("timetimestamp") and c.content != "blank",
            c.content != "blank" and (c.name.pure or dated),
            varies or (c.name.pure and c.content == "moment"),
            c.name.pure and c.content != "text",
            dated,
            varies,
            ("start", "any", "end").index(c.name.side),
            c.content == "moment",
            "stamp" in column_names.bare(c.title),
        )

    best = max(map(merit, found), default=None)
    return [c for c in found if merit(c) == best]


def guess_start(
    table: Table, found: list[TimeCandidate], end: TimeCandidate, case: int | None
) -> TimeCandidate | None:
    def fits(c: TimeCandidate) -> bool:
        if c.indices == end.indices or c.content in ("text", "blank"):
            return False
        if _varies_within_cases(table, end, case) and not _varies_within_cases(table, c, case):
            return c.name.side == "start" and c.name.pure and c.content == end.content
        if c.name.side == "start":
            return c.name.pure or (end.name.side == "end" and not end.name.pure)
        plain = c.name.side == "any" and c.name.pure and c.content == "moment"
        return plain and end.name.side == "end"

    fitting = filter(fits, found)
    return max(fitting, key=lambda c: (c.name.side == "start", c.name.pure), default=None)


def _values(table: Table, index: int) -> list[str]:
    cells = (row[index].strip() for row in table.sample)
    return list(dict.fromkeys(filter(None, cells)))[:30]


def holds_text(table: Table, index: int) -> bool:
    return _content(_values(table, index), None) == "text"


def holds_numbers(table: Table, index: int) -> bool:
    return _content(_values(table, index), None) == "number"


def _content(values: list[str], form: str | None) -> Content:
    texts = as_texts(value.encode() for value in values)
    if form and 2 * (parse_as(texts, form).under(ISO) > UNREADABLE).sum() > len(values):
        return "moment"
    parsed = parse(texts)
    filled = int((parsed.blank != NO_TIME).sum())
    if not filled:
        return "blank"
    orders = {
        reading.order
        for reading, moments in parsed.moments.items()
        if (moments > UNREADABLE).sum() * 2 >= filled
    }
    if orders.intersection(NUMBERS):
        return "number"
    if "clock" in orders or (orders and all(map(DAY_ZERO.match, values))):
        return "clock"
    clocks = any(_HAS_CLOCK.search(MIDNIGHT.sub("", value)) for value in values)
    return "text" if not orders else "moment" if clocks else "date"


def _may_be_time(table: Table, c: TimeCandidate) -> bool:
    if c.content in ("moment", "date"):
        return True
    if c.content == "text":  # Better an error about its form than the order of the rows.
        return c.name.pure and c.name.timely
    is_bound = column_names.bare(c.title) in ("from", "to", "von", "bis")
    if c.content == "number" and (is_bound or not c.name.pure):
        epoch = all(
            re.fullmatch(r"(1\d{9}(\d{3})*)(\.\d+)?", v) for v in _values(table, *c.indices)
        )
        return epoch and bool(
            c.name.timely or is_bound or re.search("(ed|am)(at|on)?$", column_names.bare(c.title))
        )
    flags = set(_values(table, *c.indices)) <= {"0", "1"}
    return c.name.timely or (c.name.pure and not flags)


def _pairs(table: Table, singles: list[TimeCandidate]) -> Iterator[TimeCandidate]:
    def mostly(c: TimeCandidate, pattern: re.Pattern[str]) -> bool:
        values = _values(table, *c.indices)
        matches = sum(map(bool, map(pattern.fullmatch, values)))
        return c.content == "number" and 2 * matches > len(values)

    def is_day(c: TimeCandidate) -> bool:
        named = bool(re.search("dat|fecha", column_names.bare(c.title)))
        return c.content == "date" or (named and mostly(c, re.compile(r"\d{8}|[2-6]\d{4}")))

    days = list(filter(is_day, singles))
    for clock in singles:
        packed = clock.name.timely and clock not in days and mostly(clock, _PACKED_CLOCK)
        fitting = [day for day in days if day.name.side in (clock.name.side, "any")] or days
        if (clock.content != "clock" and not packed) or not fitting:
            continue
        at = clock.indices[0]
        day = min(
            fitting,
            key=lambda d: (
                d.name.side != clock.name.side,
                d.name.pure != clock.name.pure,
                abs(at - 0.6 - d.indices[0]),  # The nearest, and the left one of two.
            ),
        )
        if clock.name.timely or clock.name.pure or at == day.indices[0] + 1:
            side = day.name.side if clock.name.side == "any" else clock.name.side
            name = column_names.TimeName(side, day.name.pure or clock.name.pure, True)
            yield TimeCandidate(day.title + JOIN + clock.title, (*day.indices, at), name, "moment")


def _varies_within_cases(table: Table, c: TimeCandidate, case: int | None) -> bool:
    """A date that belongs to the case, such as its deadline, cannot order the case's events."""
    if case is None:
        return True
    values = {
        (row[case], *(row[i] for i in c.indices)) for row in table.sample if row[c.indices[0]]
    }
    return len(values) > len({value[0] for value in values})
