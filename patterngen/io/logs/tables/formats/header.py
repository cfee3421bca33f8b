"""Finding the header among a table's first rows, below any title."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from patterngen.io.logs.options import ReadOptions
from patterngen.io.logs.tables import column_names
from patterngen.io.logs.tables.table import Row
from patterngen.io.logs.times.date_forms import NUMBERS, layouts_of
from patterngen.io.logs.times.parsing import TEXT_BYTES, shape_of
from patterngen.messages import counted

_TITLE_ROWS = 50
_NAMED_COLUMNS = 200


class Header(NamedTuple):
    known: int
    """How many of case, activity and time it names."""
    first: int
    """The index of the first row of events."""
    cells: Row
    notices: tuple[str, ...] = ()


def find_header(rows: Sequence[Row], options: ReadOptions) -> Header:
    widths = [filled_width(row) for row in rows]
    usual = max(Counter(filter(None, widths)).items(), key=lambda w: w[::-1], default=(0, 0))[0]
    known = [_known(row, options) for row in rows[:_TITLE_ROWS]]
    if max(known, default=0) >= 2:
        index = max(range(len(known)), key=lambda i: (known[i], widths[i] >= usual))
    else:
        index = next((i for i, width in enumerate(widths) if width >= usual), 0)
    above = sum(map(bool, widths[:index]))
    notices = (f"Skipped {counted(above, 'row')} above the table.",) if above else ()
    if not rows or any(map(_is_date, rows[index])):
        nameless = [""] * max(widths, default=0)
        return Header(0, index, nameless, (*notices, "The table has no header row."))
    return Header(_known(rows[index], options), index + 1, rows[index], notices)


def with_row_names(rows: Sequence[Row], options: ReadOptions) -> Header:
    """The header, with a cell more where each row starts with a name of its own, as R writes it."""
    header = find_header(rows, options)
    body = rows[header.first :]
    one_more = all(len(row) == len(header.cells) + 1 for row in body)
    if not (one_more and len({row[0] for row in body}) == len(body) > 1):
        return header
    timely = [i for i, title in enumerate(header.cells) if column_names.time_name(title).timely]
    shifted, as_is = (sum(_is_date(row[i + k]) for row in body for i in timely) for k in (1, 0))
    if shifted < as_is or not any(row[-1].strip() for row in body):
        return header
    notice = "Took the first cell of each row for its name, as the header has one cell less."
    return header._replace(cells=["", *header.cells], notices=(*header.notices, notice))


def filled_width(row: Row) -> int:
    """The number of cells up to the last that holds something."""
    return next((i for i in range(len(row), 0, -1) if row[i - 1].strip()), 0)


def _known(row: Row, options: ReadOptions) -> int:
    cells = [cell.strip() for cell in row[:_NAMED_COLUMNS] if 0 < len(cell) < 80]
    if len(cells) < 2 or any(map(_is_date, cells)):
        return 0
    cases = column_names.CASE + column_names.CASE_IF_REPEATED

    def names(chosen: str | None, patterns: tuple[str, ...]) -> bool:
        return chosen in cells or any(column_names.rank(c, patterns) is not None for c in cells)

    times = map(column_names.time_name, cells)
    timed = options.time in cells or any(name.pure and name.timely for name in times)
    return names(options.case, cases) + names(options.activity, column_names.ACTIVITY) + timed


def _is_date(cell: str) -> bool:
    layouts = layouts_of(shape_of(cell.strip().encode()[:TEXT_BYTES]))
    return bool(layouts) and not any(reading.order in NUMBERS for reading in layouts or ())
