"""Turning written moments into integers that sort as the moments do, a whole column at a time.

Cells are grouped by shape (date_forms.py), and each field of a group is read from the same byte
positions of all its cells at once. Within one reading, a later moment is always a larger integer;
`NO_TIME` and `UNREADABLE` lie below them all.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import partial
from itertools import count
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import NDArray

from patterngen.io.logs.times.date_forms import (
    DAY_ORDERS,
    ISO,
    NUMBERS,
    Layout,
    Reading,
    layouts_of,
)

Moments = NDArray[np.int64]
Texts = NDArray[np.bytes_]
Rows = slice | NDArray[np.intp]

NO_TIME = np.iinfo(np.int64).min
UNREADABLE = NO_TIME + 1
TEXT_BYTES = 96
"""No moment is written longer."""

_ZEROED = bytes.maketrans(b"123456789", b"0" * 9)
_EXACT_SECONDS = 8_000_000_000
_DAY_ZERO = (b"00.01.1900", b"00/01/1900", b"00-01-1900", b"01/00/1900", b"1/0/1900 0", b"1/0/1900")
"""How Excel shows an empty cell that a formula has copied."""


@dataclass(frozen=True)
class Parsed:
    """Per reading that fits some cell, every cell's moment, `NO_TIME` or `UNREADABLE`."""

    moments: dict[Reading, Moments]
    blank: Moments
    """What any other reading gives."""
    zoned: frozenset[bool]
    """Whether there are cells with a time zone, and cells without."""
    shaped: list[tuple[Rows, Collection[Reading]]]
    """Per shape, its cells and the readings that it allows."""

    def under(self, reading: Reading) -> Moments:
        return self.moments.get(reading, self.blank)

    def shaped_for(self, readings: Iterable[Reading]) -> NDArray[np.bool_]:
        """Which cells have a shape that one of the readings allows, valid or not."""
        wanted, cells = set(readings), np.zeros(len(self.blank), bool)
        for rows, allowed in self.shaped:
            cells[rows] = not wanted.isdisjoint(allowed)
        return cells

    def evident(self, readings: Iterable[Reading]) -> Moments:
        """Per cell, its moment if all of these readings that can read it agree."""
        found, disputed = self.blank, np.zeros(len(self.blank), bool)
        for moments in map(self.under, readings):
            disputed |= (moments > UNREADABLE) & (found > UNREADABLE) & (moments != found)
            found = np.where(moments > UNREADABLE, moments, found)
        return np.where(disputed, UNREADABLE, found)


def as_texts(cells: Iterable[bytes]) -> Texts:
    return np.array([cell[:TEXT_BYTES] for cell in cells], dtype=np.bytes_)


def shape_of(text: bytes) -> bytes:
    return text.translate(_ZEROED)


def iso_moments(texts: Texts) -> Moments:
    return parse(texts, (ISO,)).under(ISO)


def parse(texts: Texts, readings: Collection[Reading] | None = None) -> Parsed:
    """Read UTF-8 texts under the given readings, or under all."""
    blank = np.full(len(texts), UNREADABLE)
    found: dict[Reading, Moments] = defaultdict(blank.copy)
    missing = np.zeros(len(texts), bool)
    zoned = set()
    shaped: list[tuple[Rows, Collection[Reading]]] = []
    for shape, rows in _by_shape(texts):
        layouts = layouts_of(shape)
        if layouts is None:
            missing[rows] = True
            continue
        cells = texts[rows]
        shaped.append((rows, layouts))
        if any(reading.order not in NUMBERS for reading in layouts):
            missing[rows] = cells == shape  # Databases write 0000-00-00 for no date.
        if any(reading.order in DAY_ORDERS for reading in layouts) and b"1900" in cells.tobytes():
            missing[rows] |= np.isin(cells.astype("S10"), _DAY_ZERO)
        for reading, layout in layouts.items():
            if readings is None or reading in readings:
                is_number = reading.order in NUMBERS
                found[reading][rows] = (
                    _numbers(cells, reading) if is_number else _moments(cells, layout)
                )
                zoned.add(layout.zoned)
    for moments in (blank, *found.values()):
        moments[missing] = NO_TIME
    return Parsed(dict(found), blank, frozenset(zoned), shaped)


def parse_as(texts: Texts, form: str) -> Parsed:
    """Read texts in a format of `strptime`. The moments stand under `ISO`."""
    import pandas as pd  # Its strptime is several times as quick as Python's.

    blank = parse(texts, ()).blank
    cells = pd.Series([text.decode(errors="replace") for text in texts.tolist()], dtype=object)
    cells = cells.mask(cells.isin(["now", "today"]))  # pandas takes these in any format.
    times = pd.to_datetime(cells, format=form, utc=True, errors="coerce").dt.tz_localize(None)
    exact = times.to_numpy()
    seconds = exact.astype("datetime64[s]")
    fraction = (exact - seconds).astype("timedelta64[ns]").astype(np.int64)
    moments = np.where(np.isnat(exact), blank, _sortable(seconds.astype(np.int64), fraction))
    return Parsed({ISO: moments}, blank, frozenset(), [])


def _by_shape(texts: Texts) -> Iterator[tuple[bytes, Rows]]:
    if not len(texts):
        return
    zeroed = shape_of(texts.tobytes())
    shapes = np.frombuffer(zeroed, texts.dtype)
    if zeroed == zeroed[: texts.itemsize] * len(texts):
        yield bytes(shapes[0]), slice(None)
        return
    numbers: dict[bytes, int] = defaultdict(count().__next__)
    codes = np.fromiter(map(numbers.__getitem__, shapes.tolist()), np.int32, len(texts))
    groups = np.split(np.argsort(codes), np.cumsum(np.bincount(codes))[:-1])
    yield from zip(numbers, groups, strict=True)


def _numbers(cells: Texts, reading: Reading) -> Moments:
    """Epoch times, serial dates and step numbers alike: only their order matters."""
    if reading.order == "whole":
        try:
            return cells.astype(np.int64)
        except (OverflowError, ValueError):
            return np.full(len(cells), UNREADABLE)
    grouping = b" '," if reading.order == "point" else b" '."
    plain = b"\n".join(cells.tolist()).translate(bytes.maketrans(b",", b"."), grouping)
    bits = np.array(list(map(float, plain.split(b"\n")))).view(np.int64)
    # The bits of floats sort as the floats do, but backwards below zero.
    return np.where(bits < 0, NO_TIME - bits, bits)


def _moments(cells: Texts, layout: Layout) -> Moments:
    field = partial(_field, cells.view(np.uint8).reshape(len(cells), -1), layout)
    days, valid = _days(field, layout)
    hour, minute, second = field("H", 0), field("M", 0), field("S", 0)
    if layout.afternoon is not None:
        hour = np.where(hour > 12, hour, hour % 12 + 12 * layout.afternoon)
    clock = hour * 3600 + minute * 60 + second
    valid = valid & (minute < 60) & (second <= 60)
    if "y" in layout.spans:  # A bare clock may be the time since some start.
        valid = valid & (clock <= 86400)
    offset = layout.zone_sign * (field("zh", 0) * 60 + field("zm", 0))
    zone = offset if "zh" in layout.spans else layout.zone_minutes or 0
    seconds = days * 86400 + clock
    if layout.place and "zh" not in layout.spans:
        seconds = seconds - _offsets(layout.place, seconds)
    else:
        seconds = seconds - zone * 60
    nanoseconds = field("f", 0) * 10 ** max(0, 9 - layout.width("f"))
    return np.where(valid, _sortable(seconds, nanoseconds), UNREADABLE)


def _offsets(place: ZoneInfo, local: Moments) -> Moments:
    """In seconds. Clocks change on a quarter hour, and an hour that comes twice is the first."""
    near = np.clip(local, -_EXACT_SECONDS, _EXACT_SECONDS)
    quarters, which = np.unique(near // 900, return_inverse=True)
    times = (datetime(1970, 1, 1) + timedelta(seconds=900 * k) for k in quarters.tolist())
    found = [(place.utcoffset(time) or timedelta()).total_seconds() for time in times]
    return np.array(found, np.int64)[which]


def _field(digits: NDArray[np.uint8], layout: Layout, name: str, absent: int) -> Moments:
    if name not in layout.spans:
        return np.full(1, absent)
    first, end = layout.spans[name]
    value = np.zeros(len(digits), np.int64)
    for position in range(first, min(end, first + 9)):
        value *= 10
        value += digits[:, position] & 15
    return value


def _days(
    field: Callable[[str, int], Moments], layout: Layout
) -> tuple[Moments, NDArray[np.bool_]]:
    """Days since 1970, and whether the calendar has them."""
    year, month = field("y", 1970), field("m", layout.month or 1)
    if layout.width("y") == 2:
        year = year + np.where(year < 69, 2000, 1900)
    months = (year - 1970) * 12 + month - 1
    first = _first_days(months)
    if "week" in layout.spans:
        week, weekday = field("week", 1), field("weekday", 1)
        monday = first + 3 - (first + 6) % 7  # Week 1 holds 4 January.
        valid = (week >= 1) & (week <= 53) & (weekday >= 1) & (weekday <= 7)
        return monday + (week - 1) * 7 + weekday - 1, valid
    ordinal = "yearday" in layout.spans
    day = field("yearday" if ordinal else "d", 1)
    length = _first_days(months + (12 if ordinal else 1)) - first
    valid = (month >= 1) & (month <= 12) & (day >= 1) & (day <= length)
    if "packed" in layout.spans:  # Bare digits are a date only in a likely year.
        valid = valid & ((year >= 1900) & (year < 2100) | (year == 9999))
    return first + day - 1, valid


def _first_days(months: Moments) -> Moments:
    """The day that each month starts on. Numpy's calendar is slow, so each is looked up once."""
    calendar = np.arange(months.min(), months.max() + 1).astype("datetime64[M]")
    days: Moments = calendar.astype("datetime64[D]").astype(np.int64)[months - months.min()]
    return days


def _sortable(seconds: Moments, nanoseconds: Moments) -> Moments:
    """Nanoseconds since 1970; far from then, where those overflow, time runs in microseconds."""
    near = np.clip(seconds, -_EXACT_SECONDS, _EXACT_SECONDS)
    beyond = (seconds - near) * 10**6 + nanoseconds // 1000
    return near * 10**9 + np.where(np.abs(seconds) < _EXACT_SECONDS, nanoseconds, beyond)
