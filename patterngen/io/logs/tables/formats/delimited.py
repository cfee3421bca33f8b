"""CSV and its kin, in any common encoding and with any common separator.

The dialect is the one under which the first rows look most like a table. The body is read in
pieces that end at a line's end: by pyarrow where every row is full and well quoted, and otherwise
by Python's slower `csv`, which forgives more and can name the line of a fault.
"""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice, starmap
from operator import itemgetter
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.csv
from numpy.typing import NDArray

from patterngen.errors import InputError
from patterngen.io import limits
from patterngen.io.encodings import as_utf8, encoding_notice, marked_encoding, text_encoding
from patterngen.io.logs.options import ReadOptions
from patterngen.io.logs.tables.formats.dialects import (
    SEPARATORS,
    Dialect,
    declared_separator,
    dialects_for,
)
from patterngen.io.logs.tables.formats.header import Header, filled_width, with_row_names
from patterngen.io.logs.tables.table import (
    BLOCK_ROWS,
    SAMPLE_ROWS,
    Block,
    Table,
    distinct_titles,
    sample_rows,
    text_cells,
)
from patterngen.io.source import Opened

_PIECE_BYTES = 4 << 20

Record = tuple[int, list[str]]
"""The number of a row's last line, and its cells."""

csv.field_size_limit(max(csv.field_size_limit(), limits.ROW_BYTES))


class _Trial(NamedTuple):
    """The first rows under one dialect."""

    merit: tuple[int, ...]
    """How much they look like a table."""
    dialect: Dialect
    header: Header
    records: list[Record]


def delimited_table(file: Opened, options: ReadOptions) -> Table:
    encoding = marked_encoding(file.head) or options.encoding or text_encoding(file.head)
    lines = list(islice(_lines(_pieces(file, encoding, 0)), SAMPLE_ROWS))
    declared = declared_separator(lines[0]) if lines else None
    skip = 1 if declared else 0
    separators = list(dict.fromkeys(options.separator or (declared or "") + SEPARATORS))

    def trial(dialect: Dialect, suggested: int) -> _Trial:
        text = _lines([dialect.unwrapped("".join(lines[skip:]).encode())])
        records: list[Record] = []
        with suppress(InputError):  # The sample may end inside quotes; the full read reports it.
            records.extend(_records(file.name, text, dialect, skip))
        header = with_row_names([cells for _, cells in records], options)
        width = len(header.cells)
        regular = sum(len(cells) == width > 1 for _, cells in records)
        merit = (header.known, dialect.separator == declared and width > 1, regular, width)
        return _Trial((*merit, suggested), dialect, header, records)

    trials = starmap(trial, dialects_for(lines[skip:], separators))
    _, dialect, header, records = max(trials, key=lambda tried: tried.merit)
    columns = distinct_titles(header.cells, file.name)
    above = records[header.first - 1][0] if header.first else skip
    notices = list(header.notices)
    if not options.encoding and not encoding.startswith("utf"):
        notices.append(encoding_notice(encoding))
    if declared not in (None, dialect.separator) and not options.separator:
        notices.append(f"Ignored the sep= line: the cells are separated by {dialect.separator!r}.")
    if dialect.wrapper:
        notices.append("Took off the quotes or separators that a spreadsheet put around the rows.")
    if dialect.quote != '"':
        notices.append("Read single quotes as the quotes around cells.")
    return Table(
        name=file.name,
        columns=columns,
        sample=sample_rows((cells for _, cells in records[header.first :]), len(columns)),
        blocks=_Body(file, encoding, dialect, above, len(columns)).blocks,
        unit="line",
        notices=notices,
        encoding=encoding,
        separator=dialect.separator,
    )


@dataclass(frozen=True)
class _Body:
    """The rows below the header."""

    file: Opened
    encoding: str
    dialect: Dialect
    above: int
    width: int

    def blocks(self, wanted: Sequence[int]) -> Iterator[Block]:
        line, held = self.above, b""
        whole = _pieces(self.file, self.encoding, _PIECE_BYTES)
        pieces = map(self.dialect.unwrapped, _below(whole, line))
        for more in pieces:
            piece = held + more
            rows, held = self._whole_rows(piece)
            if piece.isspace():
                pass
            elif rows is not None and (
                block := self._regular(piece[: len(piece) - len(held)], line + rows, wanted)
            ):
                yield block
            elif (
                self.dialect.quote.encode() in piece
            ):  # A quoted cell may run on into the next piece.
                yield from self._irregular(chain([piece], pieces), line, wanted)
                return
            else:
                yield from self._irregular([piece], line, wanted)
            line += piece.count(b"\n") - held.count(b"\n")
        yield from self._irregular([held], line, wanted)

    def _whole_rows(self, piece: bytes) -> tuple[NDArray[np.int64] | None, bytes]:
        """The lines on which rows end, or None if unsure, and the beginning of an unended row."""
        lines = np.arange(1, piece.count(b"\n") + 1)
        separator, quote = self.dialect.separator.encode(), self.dialect.quote.encode()
        if quote not in piece:
            return lines, b""
        content = np.frombuffer(piece, np.uint8)
        quotes = np.flatnonzero(content == ord(quote))
        outside = content[np.concatenate([quotes[::2] - 1, quotes[1::2] + 1])]
        if outside.tobytes().translate(None, quote + b"\n" + separator):
            return None if self._odd_quotes(piece) else lines, b""
        breaks = np.flatnonzero(content == ord("\n"))
        ends = np.searchsorted(quotes, breaks) % 2 == 0
        return (lines[ends], piece[breaks[ends][-1] + 1 :]) if ends.any() else (None, b"")

    def _regular(
        self, piece: bytes, numbers: NDArray[np.int64], wanted: Sequence[int]
    ) -> Block | None:
        titles = [str(index) for index in range(self.width)]
        try:
            table = pyarrow.csv.read_csv(
                pa.BufferReader(piece),
                pyarrow.csv.ReadOptions(
                    column_names=titles, use_threads=False, block_size=len(piece) + 1
                ),
                pyarrow.csv.ParseOptions(
                    delimiter=self.dialect.separator,
                    quote_char=self.dialect.quote,
                    ignore_empty_lines=False,
                    newlines_in_values=True,
                ),
                pyarrow.csv.ConvertOptions(
                    check_utf8=False,
                    include_columns=[titles[index] for index in wanted],
                    column_types=dict.fromkeys(titles, pa.string()),
                ),
            )
        except pa.ArrowInvalid:
            return None
        if table.num_rows != len(numbers):
            return None
        cells = {index: table[titles[index]].combine_chunks() for index in wanted}
        return Block(numbers, cells)

    def _odd_quotes(self, piece: bytes) -> bool:
        """Whether the last line may end inside quotes, or spaces stand before a quoted cell."""
        last = piece[piece.rfind(b"\n", 0, -1) + 1 :].decode()
        separator, quote, _ = self.dialect
        ends_open = len(list(csv.reader([last, "\n"], delimiter=separator, quotechar=quote))) == 1
        padded = f"{re.escape(separator)} +{quote}".encode()
        return ends_open or (f" {quote}".encode() in piece and bool(re.search(padded, piece)))

    def _irregular(
        self, pieces: Iterable[bytes], line: int, wanted: Sequence[int]
    ) -> Iterator[Block]:
        records = _records(self.file.name, _lines(pieces), self.dialect, line)
        pick, width = itemgetter(*wanted), self.width
        while True:
            numbers, short, long = [], [], []
            picked: list[str] = []
            for number, row in islice(records, BLOCK_ROWS // 4):
                if len(row) < width:
                    if filled_width(row):
                        short.append(number)
                    row += [""] * (width - len(row))
                elif len(row) > width and filled_width(row) > width:
                    long.append(number)
                numbers.append(number)
                picked += pick(row)
            if not numbers:
                return
            cells = {index: text_cells(picked[i :: len(wanted)]) for i, index in enumerate(wanted)}
            yield Block(np.array(numbers), cells, short, long)


def _pieces(file: Opened, encoding: str, size: int) -> Iterator[bytes]:
    """UTF-8 in pieces of at least `size` bytes that end at a line's end. Each line ends in \\n."""
    held: list[bytes] = []
    total = unbroken = 0
    for chunk in _unix_lines(as_utf8(file, encoding)):
        end = chunk.rfind(b"\n") + 1
        total += len(chunk)
        unbroken = len(chunk) - end if end else unbroken + len(chunk)
        if unbroken > limits.ROW_BYTES:
            raise _long_row(file.name)
        if end and total >= size:
            yield b"".join([*held, chunk[:end]])
            held, total, chunk = [], 0, chunk[end:]
        held.append(chunk)
    if rest := b"".join(held).rstrip(b"\x1a\0"):
        yield rest if rest.endswith(b"\n") else rest + b"\n"


def _unix_lines(chunks: Iterable[bytes]) -> Iterator[bytes]:
    after_return = False
    for chunk in chunks:
        text = chunk.removeprefix(b"\n") if after_return else chunk
        after_return = chunk.endswith(b"\r")
        yield text.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in text else text


def _below(pieces: Iterable[bytes], lines: int) -> Iterator[bytes]:
    for piece in pieces:
        *skipped, rest = piece.split(b"\n", lines)
        lines -= len(skipped)
        if rest:
            yield rest


def _lines(pieces: Iterable[bytes]) -> Iterator[str]:
    return chain.from_iterable(io.StringIO(piece.decode(), newline="\n") for piece in pieces)


def _records(name: str, lines: Iterable[str], dialect: Dialect, above: int) -> Iterator[Record]:
    """The rows. A stray quote is forgiven on one line, but may not swallow the lines below."""
    last = ""
    remembered = ((last := line) for line in lines)
    rows = partial(
        csv.reader, delimiter=dialect.separator, quotechar=dialect.quote, skipinitialspace=True
    )
    reader = rows(remembered, strict=True)
    done = 0
    while True:
        try:
            for row in reader:
                done = reader.line_num
                if row:
                    yield above + done, row
            return
        except csv.Error as error:
            if "field limit" in str(error):
                raise _long_row(name) from None
            if reader.line_num > done + 1 or "end of data" in str(error):
                raise InputError(
                    f"{name} has a quote on line {above + done + 1:,} that is not closed properly, "
                    "or was cut short."
                ) from None
            done += 1
            yield above + done, next(rows([last]))


def _long_row(name: str) -> InputError:
    return limits.past_limit(name, f"{limits.size_text(limits.ROW_BYTES)} per row")
