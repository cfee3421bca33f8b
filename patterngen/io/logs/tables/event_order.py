"""Putting a table's events in order, case by case.

Events are sorted stably by time, so rows with equal times keep their order. Where the times fit
both day first and month first, cases are sorted under each, and the user is asked only if some
case comes out differently.
"""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from patterngen.errors import Ambiguous
from patterngen.io.logs.overlaps import Ints
from patterngen.io.logs.tables.events import Events
from patterngen.io.logs.tables.time_column import TimeColumn
from patterngen.io.logs.times.date_forms import DAY_ORDERS, NUMBERS, Reading
from patterngen.io.logs.times.parsing import NO_TIME, Moments
from patterngen.io.logs.variant_counts import BATCH_EVENTS, Batch, VariantCounter
from patterngen.log import packed_ids
from patterngen.messages import Message, Option, counted, quoted

Rows = NDArray[np.intp]


def count_cases(
    events: Events, time: TimeColumn | None, start: TimeColumn | None, counter: VariantCounter
) -> list[str]:
    """Add the cases to the counter, each sorted stably by time. Gives notices."""
    readings = [r for r in events.times if r in events.starts] or list(events.times)
    if readings and readings[0].order not in DAY_ORDERS:
        readings = readings[:1]
    starts = [_starts_under(reading, events) for reading in readings] or [None]
    counts = counter.counting_kinds()
    untimed = started = tied = tied_cases = 0
    for ids, lengths, rows in _batches(events):
        cases, kinds = np.repeat(np.arange(len(ids)), lengths), events.kinds[rows]
        begins = [None if column is None else column[rows] for column in starts]
        ends = [events.times[reading][rows] for reading in readings] or [
            np.full(len(rows), NO_TIME)
        ]
        times = [
            end if begin is None or not readings else np.where(end == NO_TIME, begin, end)
            for end, begin in zip(ends, begins, strict=True)
        ]
        order, *others = (_sorted(cases, moments) for moments in times)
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
        ties = _ties(cases, batch, counts)
        tied, tied_cases = tied + len(ties), tied_cases + len(np.unique(ties))
    if time is None:
        return []
    notices = _about_format(time, readings)
    if start and events.starts and readings and starts[0] is None:
        notices.append(f"Ignored the start times: {start.title} and {time.title} differ in kind.")
    if started:
        notices.append(f"Placed {counted(started, 'event')} with no end time by the start time.")
    if not readings:
        notices.append(f"Column {time.title} is empty, so events are in the order of the rows.")
    elif untimed:
        notices.append(f"Kept {counted(untimed, 'event')} with no time behind the row above.")
    if tied:
        notices.append(
            f"Found {counted(tied, 'tie')} in {counted(tied_cases, 'case')}: events with the same "
            "time stay in the order of their rows, which affects what looks concurrent."
        )
    return notices


def _starts_under(reading: Reading, events: Events) -> Moments | None:
    """The start times that can be compared with end times under this reading."""
    if reading in events.starts:
        return events.starts[reading]
    dated = ("iso", "named", *DAY_ORDERS)
    for own, moments in events.starts.items():
        if own.order in dated and reading.order in dated:
            return moments
    return None


def _batches(events: Events) -> Iterator[tuple[list[str], Ints, Rows]]:
    """Some whole cases at a time: their ids, their lengths, and their rows case by case."""
    rows = np.argsort(events.cases, kind="stable")
    offsets = np.concatenate([[0], np.cumsum(events.lengths)])
    cuts = np.unique(np.searchsorted(offsets, np.arange(0, len(rows), BATCH_EVENTS))).tolist()
    for first, end in pairwise(sorted({*cuts, len(events.ids)})):
        yield events.ids[first:end], events.lengths[first:end], rows[offsets[first] : offsets[end]]


def _sorted(cases: Ints, times: Moments) -> Rows:
    """The stable order by time. An event with no time takes that of the row above in its case."""
    positions = np.arange(len(cases))
    opens_case = np.diff(cases, prepend=-1) != 0
    times = times[np.maximum.accumulate(np.where((times != NO_TIME) | opens_case, positions, 0))]
    if ((times[1:] >= times[:-1]) | opens_case[1:]).all():
        return positions
    return np.lexsort((times, cases))


def _ties(cases: Ints, batch: Batch, counts: NDArray[np.bool_]) -> Ints:
    """The case of each event that has the time of the one before it, and another activity."""
    timed = counts[batch.kinds] & (batch.times != NO_TIME)
    cases, kinds, times = cases[timed], batch.kinds[timed], batch.times[timed]
    same = (cases[1:] == cases[:-1]) & (times[1:] == times[:-1]) & (kinds[1:] != kinds[:-1])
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
    if order not in NUMBERS and (last := time.broken_off()):
        notices.append(f"The last time, {last}, is shorter than the rest. Was the file cut short?")
    if len(time.zoned) > 1:
        notices.append(f"Only some times in column {time.title} have a zone; took the rest as UTC.")
    return notices
