"""The rows of a workbook's sheets, from calamine.

calamine makes room for a sheet's whole rectangle, and ends the process if it cannot. Only XLSX can
be measured beforehand, so for other workbooks this file runs as a program of its own, with limited
memory: a workbook on standard input, its sheets as JSON on standard output. It imports no more than
it needs for that.
"""

import io
import json
import sys
from collections.abc import Iterator
from contextlib import suppress
from datetime import timedelta
from typing import Any

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

TOO_LARGE = 3
"""The program's exit status for a sheet with too many cells."""


def sheet_titles(book: CalamineWorkbook) -> list[str]:
    """The visible ones first."""
    sheets = [s for s in book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
    sheets.sort(key=lambda sheet: sheet.visible != SheetVisibleEnum.Visible)
    return [sheet.name for sheet in sheets]


def rows_of(sheet: CalamineSheet) -> Iterator[list[Any]]:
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


def cell_text(cell: object) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(cell.total_seconds(), 60)
        return f"{minutes // 60:02.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
    return str(cell)


def _convert(most_cells: int, most_bytes: int) -> None:
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):  # A lower limit may be in force.
            resource.setrlimit(resource.RLIMIT_DATA, (most_bytes, most_bytes))
    book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    sheets = {title: book.get_sheet_by_name(title) for title in sheet_titles(book)}
    if any((s.end[0] + 1) * s.width > most_cells for s in sheets.values() if s.end):
        sys.exit(TOO_LARGE)
    texts = {title: [[*map(cell_text, row)] for row in rows_of(s)] for title, s in sheets.items()}
    sys.stdout.write(json.dumps(texts))


if __name__ == "__main__":
    _convert(*map(int, sys.argv[1:]))
