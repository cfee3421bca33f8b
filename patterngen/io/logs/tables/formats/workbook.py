"""Excel workbooks (XLSX and XLSM)."""

import re
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import timedelta
from itertools import islice
from typing import Any

import numpy as np
from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from patterngen.errors import InputError, question
from patterngen.io import limits
from patterngen.io.logs import Pulse
from patterngen.io.logs.options import ReadOptions
from patterngen.io.logs.tables.formats.header import Header, find_header
from patterngen.io.logs.tables.table import (
    BLOCK_ROWS,
    SAMPLE_ROWS,
    Block,
    Row,
    Table,
    distinct_titles,
    sample_rows,
    text_cells,
)
from patterngen.io.source import ZIP, Opened, check_unpacked
from patterngen.messages import Message, Option, listed, quoted

_FILLED_CELL = re.compile(rb"""\sr=["']([A-Za-z]+)(\d{1,12})["'][^<>]*+(?<!/)>""")


def workbook_table(file: Opened, options: ReadOptions, pulse: Pulse) -> Table:
    _check_archive(file, pulse)
    with _plain_errors(file.name):
        file.stream.seek(0)
        book = CalamineWorkbook.from_filelike(file.stream)
    sheets = [s for s in book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
    sheets.sort(key=lambda sheet: sheet.visible != SheetVisibleEnum.Visible)
    titles = tuple(sheet.name for sheet in sheets)
    tried = [t for t in titles if t.casefold() == (options.sheet or t).casefold()]
    if not tried:
        problem = f"{file.name} has no sheet {quoted(options.sheet or 'with cells')}."
        raise question(problem, "sheet", titles)
    best = None
    for title in tried:
        pulse()
        with _plain_errors(file.name):
            sheet = book.get_sheet_by_name(title)
        rows = [[_cell_text(cell) for cell in row] for row in islice(_rows(sheet), SAMPLE_ROWS)]
        header = find_header(rows, options)
        merit = (header.known, len(rows) > header.first)
        if best is None or merit > best[0]:
            best = merit, sheet, header, rows
        if merit == (3, True):
            break
    assert best
    return _table(file, *best[1:], titles, options)


def _table(
    file: Opened,
    sheet: CalamineSheet,
    header: Header,
    rows: Sequence[Row],
    titles: tuple[str, ...],
    options: ReadOptions,
) -> Table:
    columns = distinct_titles(header.cells, file.name)
    notices = list(header.notices)
    if len(titles) > 1 and not options.sheet:
        others = listed(title for title in titles if title != sheet.name)
        read = f"Read the sheet {quoted(sheet.name)}, and not {others}; see "
        notices.append(Message(read, Option("sheet"), "."))

    def blocks(wanted: Sequence[int]) -> Iterator[Block]:
        body, number = islice(_rows(sheet), header.first, None), header.first + 1
        while some := list(islice(body, BLOCK_ROWS // 8)):
            cells = {i: text_cells([_cell_text(row[i]) for row in some]) for i in wanted}
            yield Block(np.arange(number, number + len(some)), cells)
            number += len(some)

    return Table(
        name=file.name,
        columns=columns,
        sample=sample_rows(rows[header.first :], len(columns)),
        blocks=blocks,
        notices=notices,
        sheets=titles,
        sheet=sheet.name,
    )


def _rows(sheet: CalamineSheet) -> Iterator[list[Any]]:
    """The rows from row 1. Cells that are merged downward each get the value that they show."""
    if sheet.start is None:
        return
    left = sheet.start[1]
    merged = {
        (top, column - left): bottom
        for (top, column), (bottom, _) in sheet.merged_cell_ranges or ()
        if bottom > top and 0 <= column - left < sheet.width
    }
    columns = {column for _, column in merged}
    shown: dict[int, tuple[int, Any]] = {}
    for index, row in enumerate(sheet.iter_rows()):
        for column in columns:
            if (index, column) in merged:
                shown[column] = merged[index, column], row[column]
            elif column in shown and index <= shown[column][0]:
                row[column] = shown[column][1]
        yield row


def _cell_text(cell: object) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(cell.total_seconds(), 60)
        return f"{minutes // 60:02.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
    return str(cell)


def _check_archive(file: Opened, pulse: Pulse) -> None:
    """Hold a workbook to the limits first: its reader makes room for a sheet's whole rectangle."""
    with _plain_errors(file.name):
        archive = zipfile.ZipFile(file.stream) if file.head.startswith(ZIP) else None
    if archive is None or "xl/workbook.xml" not in archive.namelist():
        raise InputError(
            f"{file.name} is an XLS, XLSB or ODS file, or has a password. Save it as XLSX or CSV."
        )
    size = sum(member.file_size for member in archive.infolist())
    check_unpacked(file.name, size, file.outer_size)
    if size > limits.WORKBOOK_BYTES:
        limit = f"{limits.size_text(limits.WORKBOOK_BYTES)} for an unpacked workbook"
        raise limits.past_limit(file.name, limit)
    for member in archive.infolist():
        height = width = 0
        tail = b""
        with _plain_errors(file.name):
            part = archive.open(member)
        while True:
            with _plain_errors(file.name):
                chunk = part.read(limits.MB)
            if not chunk:
                break
            if cells := _FILLED_CELL.findall(tail + chunk):
                width = max(width, *map(_column_number, {letters for letters, _ in cells}))
                height = max(height, *map(int, {digits for _, digits in cells}))
            if height * width > limits.SHEET_CELLS:
                raise limits.past_limit(file.name, f"{limits.SHEET_CELLS:,} cells per sheet")
            tail = chunk[-256:]
            pulse()


def _column_number(letters: bytes) -> int:
    return sum((letter & 31) * 26**place for place, letter in enumerate(letters[::-1][:8]))


@contextmanager
def _plain_errors(name: str) -> Iterator[None]:
    try:
        yield
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in the reader's Rust code is no Exception.
        raise InputError(f"{name} is a damaged workbook ({error}).") from None
