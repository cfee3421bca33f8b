"""Putting a table's events in order, case by case.

Events are sorted by time, then by the order column if there is one, and then by row: from the top,
or from the bottom in a table that lists the newest first. Where the times fit both day first and
month first, cases are sorted under each, and the user is asked only if some case differs.
"""

import numpy as np
from numpy.typing import NDArray

from patterngen.errors import Ambiguous
from patterngen.io.logs.options import ReadOptions
from patterngen.io.logs.overlaps import Ints
from patterngen.io.logs.tables.events import EventReader, Events
from patterngen.io.logs.tables.time_column import TimeColumn
from patterngen.io.logs.times.date_forms import DATED, DAY_ORDERS, NUMBERS, Reading
from patterngen.io.logs.times.parsing import NO_TIME, Moments
from patterngen.io.logs.variant_counts import Batch, VariantCounter
from patterngen.log import packed_ids
from patterngen.messages import Message, Option, counted, listed, quoted

Rows = NDArray[np.intp]


def count_cases(
    events: Events, reader: EventReader, options: ReadOptions, counter: VariantCounter
) -> list[str]:
    """Add the cases to the counter, each sorted stably by time. Gives notices."""
    time, start = reader.time, reader.start
    readings = [r for r in events.times if r in events.starts] or list(events.times)
    if readings and readings[0].order not in DAY_ORDERS:
        readings = readings[:1]
    starts = [_starts_under(reading, events) for reading in readings] or [None]
    upward = [options.order != "" and _is_newest_first(events, r) for r in readings] or [False]
    counts = counter.counting_kinds()
    untimed = started = tied = tied_cases = 0
    for ids, lengths, rows in events.batches():
        cases, kinds = np.repeat(np.arange(len(ids)), lengths), events.kinds[rows]
        begins = [None if column is None else column[rows] for column in starts]
        ends = [events.times[reading][rows] for reading in readings] or [
            np.full(len(rows), NO_TIME)
        ]
        times = [
            end if begin is None or not readings else np.where(end == NO_TIME, begin, end)
            for end, begin in zip(ends, begins, strict=True)
        ]
        ranks = None if events.ranks is None else events.ranks[rows]
        order, *others = (
            _sorted(cases, moments, ranks, up) for moments, up in zip(times, upward, strict=True)
        )
        for other in others:
            if len(differing := np.flatnonzero(kinds[other] != kinds[order])):
                assert time
                raise _day_or_month(counter.name, time, ids[cases[differing[0]]])
        batch = Batch(
            packed_ids(ids),
            lengths,
            kinds[order],
            times[0][order],
            None if begins[0] is None else begins[0][order],
        )
        counter.add(batch)
        untimed += int((times[0] == NO_TIME).sum())
        started += int((times[0] != ends[0]).sum())
        ties = _ties(cases, batch, None if ranks is None else ranks[order], counts)
        tied, tied_cases = tied + len(ties), tied_cases + len(np.unique(ties))
    if time is None:
        return []
    notices = _about_format(time, readings)
    if upward[0]:
        fact = "The rows run from the newest to the oldest, and so were read from the bottom; "
        keep = Option("order", ""), " keeps events of the same time as they are listed."
        notices.append(Message(fact, *keep) if tied else fact.removesuffix("; ") + ".")
    if start and events.starts and readings and starts[0] is None:
        notices.append(f"Ignored the start times: {start.title} and {time.title} differ in kind.")
    if started:
        notices.append(f"Placed {counted(started, 'event')} with no end time by the start time.")
    if not readings:
        notices.append(f"Column {time.title} is empty, so events are in the order of the rows.")
    elif untimed:
        row = "below" if upward[0] else "above"
        notices.append(f"Kept {counted(untimed, 'event')} with no time behind the row {row}.")
    if tied:
        fact = (
            f"Found {counted(tied, 'tie')} in {counted(tied_cases, 'case')}: events with the same "
            "time are in the order of their rows, which affects what looks concurrent."
        )
        advice = Message(" If a column gives their order, name it with ", Option("order"), ".")
        notices.append(fact if reader.order else Message(fact, advice))
    return notices


def _starts_under(reading: Reading, events: Events) -> Moments | None:
    """The start times that can be compared with end times under this reading."""
    if reading in events.starts:
        return events.starts[reading]
    for own, moments in events.starts.items():
        if own.order in DATED and reading.order in DATED:
            return moments
    return None


def _is_newest_first(events: Events, reading: Reading) -> bool:
    """Whether time falls from row to row within cases, more than once and nine times in ten."""
    falls = rises = 0
    for _, _, rows in events.batches():
        timed = rows[events.times[reading][rows] != NO_TIME]
        cases, times = events.cases[timed], events.times[reading][timed]
        same = cases[1:] == cases[:-1]
        falls += int((same & (times[1:] < times[:-1])).sum())
        rises += int((same & (times[1:] > times[:-1])).sum())
        if 10 * rises > len(events.cases):
            return False
    return falls > 1 and falls >= 9 * rises


def _sorted(cases: Ints, times: Moments, ranks: Moments | None, upward: bool) -> Rows:
    """The order of each case's events. Without a time or rank, one takes that of the row before."""
    positions = np.arange(len(cases))
    rows = np.lexsort((-positions, cases)) if upward else positions
    opens_case = np.diff(cases, prepend=-1) != 0

    def filled(values: Moments) -> Moments:
        known = (values != NO_TIME) | opens_case
        return values[np.maximum.accumulate(np.where(known, positions, 0))]

    times = filled(times[rows])
    if ranks is not None:
        return rows[np.lexsort((filled(ranks[rows]), times, cases))]
    if ((times[1:] >= times[:-1]) | opens_case[1:]).all():
        return rows
    return rows[np.lexsort((times, cases))]


def _ties(cases: Ints, batch: Batch, ranks: Moments | None, counts: NDArray[np.bool_]) -> Ints:
    """The case of each event that has the time and rank of the one before, and another activity."""
    timed = counts[batch.kinds] & (batch.times != NO_TIME)
    cases, kinds, times = cases[timed], batch.kinds[timed], batch.times[timed]
    same = (cases[1:] == cases[:-1]) & (times[1:] == times[:-1]) & (kinds[1:] != kinds[:-1])
    if ranks is not None:
        same &= ranks[timed][1:] == ranks[timed][:-1]
    tied: Ints = cases[1:][same]
    return tied


def _day_or_month(name: str, time: TimeColumn, case: str) -> Ambiguous:
    message = Message(
        f"In column {time.title} of {name}, day and month cannot be told apart (as in "
        f"{time.example}), and the order of events in case {quoted(case)} depends on it. Choose ",
        Option("day_first", asked=True),
        ".",
    )
    return Ambiguous(message, "day_first", ("day first", "month first"))


def _about_format(time: TimeColumn, readings: list[Reading]) -> list[str]:
    notices = []
    order = readings[0].order if readings else None
    subject = f"times such as {time.example} in column {time.title}"
    if len(readings) > 1:
        notices.append(
            f"Day and month cannot be told apart in {subject}. The order of events is the same "
            f"either way, and they were read {order}."
        )
    elif order in DAY_ORDERS:
        notices.append(f"Read {subject} {order}.")
    elif order in NUMBERS:
        notices.append(f"Read {subject} as numbers, the smallest first.")
    elif order == "clock":
        notices.append(f"Read {subject} as times of one day, since they have no date.")
    if time.mixed:
        notices.append(
            f"Column {time.title} has times in several formats, such as {listed(time.mixed)}. Each "
            "was read in its own. If a spreadsheet converted some of them, check that it did not "
            "swap day and month."
        )
    if order not in NUMBERS and (last := time.broken_off()):
        notices.append(f"The last time, {last}, is shorter than the rest. Was the file cut short?")
    if len(time.zoned) > 1:
        notices.append(f"Only some times in column {time.title} have a zone; took the rest as UTC.")
    return notices
