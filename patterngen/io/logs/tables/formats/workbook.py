"""Workbooks: XLSX, XLSM, XLSB, XLS and ODS."""

import json
import re
import subprocess
import sys
import zipfile
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from functools import partial
from itertools import islice
from typing import Any

import numpy as np
from python_calamine import CalamineWorkbook

from patterngen.errors import InputError, question
from patterngen.io import limits
from patterngen.io.logs import Pulse
from patterngen.io.logs.options import ReadOptions
from patterngen.io.logs.tables.formats import sheets
from patterngen.io.logs.tables.formats.header import Header, find_header
from patterngen.io.logs.tables.formats.sheets import cell_text, rows_of, sheet_titles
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


Rows = Callable[[], Iterator[Sequence[Any]]]
"""Gives a sheet's rows from the first, as often as it is called."""


def workbook_table(file: Opened, options: ReadOptions, pulse: Pulse) -> Table:
    titles, load = _book(file, pulse)
    tried = [t for t in titles if t.casefold() == (options.sheet or t).casefold()]
    if not tried:
        problem = f"{file.name} has no sheet {quoted(options.sheet or 'with cells')}."
        raise question(problem, "sheet", titles)
    best = None
    for title in tried:
        pulse()
        sheet = load(title)
        rows = [[cell_text(cell) for cell in row] for row in islice(sheet(), SAMPLE_ROWS)]
        header = find_header(rows, options)
        merit = (header.known, len(rows) > header.first)
        if best is None or merit > best[0]:
            best = merit, title, sheet, header, rows
        if merit == (3, True):
            break
    assert best
    return _table(file, *best[1:], titles, options)


def _table(
    file: Opened,
    chosen: str,
    sheet: Rows,
    header: Header,
    rows: Sequence[Row],
    titles: tuple[str, ...],
    options: ReadOptions,
) -> Table:
    columns = distinct_titles(header.cells, file.name)
    notices = list(header.notices)
    if len(titles) > 1 and not options.sheet:
        others = listed(title for title in titles if title != chosen)
        read = f"Read the sheet {quoted(chosen)}, and not {others}; see "
        notices.append(Message(read, Option("sheet"), "."))

    def blocks(wanted: Sequence[int]) -> Iterator[Block]:
        body, number = islice(sheet(), header.first, None), header.first + 1
        while some := list(islice(body, BLOCK_ROWS // 8)):
            cells = {i: text_cells([cell_text(row[i]) for row in some]) for i in wanted}
            yield Block(np.arange(number, number + len(some)), cells)
            number += len(some)

    return Table(
        name=file.name,
        columns=columns,
        sample=sample_rows(rows[header.first :], len(columns)),
        blocks=blocks,
        notices=notices,
        sheets=titles,
        sheet=chosen,
    )


def _book(file: Opened, pulse: Pulse) -> tuple[tuple[str, ...], Callable[[str], Rows]]:
    """The titles of the sheets, and a function that loads one."""
    with _plain_errors(file.name):
        archive = zipfile.ZipFile(file.stream) if file.head.startswith(ZIP) else None
    if archive:
        _check_size(file, archive)
    if archive is None or "xl/workbook.xml" not in archive.namelist():
        texts = _read_apart(file, pulse)
        return tuple(texts), lambda title: partial(iter, texts[title])
    _check_cells(file, archive, pulse)
    with _plain_errors(file.name):
        file.stream.seek(0)
        book = CalamineWorkbook.from_filelike(file.stream)

    def load(title: str) -> Rows:
        with _plain_errors(file.name):
            return partial(rows_of, book.get_sheet_by_name(title))

    return tuple(sheet_titles(book)), load


def _read_apart(file: Opened, pulse: Pulse) -> dict[str, list[Row]]:
    """Every sheet as text, from a process of its own; sheets.py says why."""
    most = (str(limit) for limit in (limits.SHEET_CELLS, limits.WORKBOOK_MEMORY))
    content, pipe = file.read(limits.WORKBOOK_BYTES), subprocess.PIPE
    command = [sys.executable, "-P", sheets.__file__, *most]
    with (
        ThreadPoolExecutor(1) as thread,
        subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe) as process,
    ):
        output = thread.submit(process.communicate, content)
        try:
            while wait([output], timeout=0.1).not_done:
                pulse()
        finally:
            process.kill()
            wait([output])
    texts, complaint = output.result()
    if process.returncode == 0:
        return dict(json.loads(texts))
    if process.returncode == sheets.TOO_LARGE or re.search(b"memory alloc|MemoryError", complaint):
        memory = f"{limits.size_text(limits.WORKBOOK_MEMORY)} of memory"
        raise limits.past_limit(file.name, f"{limits.SHEET_CELLS:,} cells per sheet, or {memory}")
    problem = "has a password" if b"PasswordError" in complaint else "is damaged, or no workbook"
    raise InputError(f"{file.name} {problem}. Save it as XLSX or CSV.")


def _check_size(file: Opened, archive: zipfile.ZipFile) -> None:
    size = sum(member.file_size for member in archive.infolist())
    check_unpacked(file.name, size, file.outer_size)
    if size > limits.WORKBOOK_BYTES:
        limit = f"{limits.size_text(limits.WORKBOOK_BYTES)} for an unpacked workbook"
        raise limits.past_limit(file.name, limit)


def _check_cells(file: Opened, archive: zipfile.ZipFile, pulse: Pulse) -> None:
    """The reader makes room for a sheet's whole rectangle, so that is measured first."""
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
