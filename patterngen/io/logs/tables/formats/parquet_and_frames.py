"""Tables whose columns have types: Parquet files and pandas DataFrames."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from patterngen.errors import InputError
from patterngen.io import limits
from patterngen.io.logs.tables.table import (
    BLOCK_ROWS,
    SAMPLE_ROWS,
    Block,
    Cells,
    Table,
    check_rows,
    distinct_titles,
    sample_rows,
    text_cells,
)
from patterngen.io.source import Opened

Batches = Callable[[Sequence[int], int], Iterator[list[Cells]]]
"""Takes the indices of columns and a number of rows, and gives that many at a time."""


def parquet_table(file: Opened) -> Table:
    from pyarrow.parquet import ParquetFile

    with _plain_errors(file.name):
        # A Parquet file is read from its end, which a packed stream cannot do quickly.
        packed = file.stream is not file.outer
        parquet = ParquetFile(pa.BufferReader(file.read(limits.GB)) if packed else file.stream)
        titles = parquet.schema_arrow.names
    check_rows(file.name, parquet.metadata.num_rows)
    if len(set(titles)) < len(titles):
        raise InputError(f"{file.name} has several columns of the same name. Rename them.")

    def batches(wanted: Sequence[int], size: int) -> Iterator[list[Cells]]:
        chosen = [titles[index] for index in wanted]
        with _plain_errors(file.name):
            for batch in parquet.iter_batches(size, columns=chosen, use_threads=False):
                yield [_as_text(batch[title]) for title in chosen]

    return _table(file.name, titles, batches)


def frame_table(frame: Any, name: str) -> Table:
    if levels := [n for n in frame.index.names if n is not None and n not in frame.columns]:
        frame = frame.reset_index(level=levels)

    def batches(wanted: Sequence[int], size: int) -> Iterator[list[Cells]]:
        for first in range(0, len(frame), size):
            yield [_series_text(frame.iloc[first : first + size, index]) for index in wanted]

    return _table(name, [str(title) for title in frame.columns], batches)


def _table(name: str, titles: Sequence[str], batches: Batches) -> Table:
    columns = distinct_titles(titles, name)
    head = next(batches(range(len(columns)), SAMPLE_ROWS), [])

    def blocks(wanted: Sequence[int]) -> Iterator[Block]:
        number = 1
        for cells in batches(wanted, BLOCK_ROWS):
            numbers = np.arange(number, number + len(cells[0]))
            yield Block(numbers, dict(zip(wanted, cells, strict=True)))
            number += len(numbers)

    rows = zip(*(cells.to_pylist() for cells in head), strict=True)
    return Table(name=name, columns=columns, sample=sample_rows(rows, len(columns)), blocks=blocks)


def _series_text(series: Any) -> Cells:
    # Arrow would give objects of mixed types, or of mixed time zones, the type of the first.
    if series.dtype.kind != "O" or str(series.dtype) in ("str", "string", "category"):
        try:
            return _as_text(pa.array(series, from_pandas=True))
        except pa.ArrowException:
            pass
    cells = zip(series, series.isna(), strict=True)
    return text_cells(["" if missing else _object_text(value) for value, missing in cells])


def _object_text(value: object) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) <= 2**53:
        return str(int(value))
    return value.decode(errors="backslashreplace") if isinstance(value, bytes) else str(value)


def _float_texts(cells: Any) -> Cells:
    """Whole numbers in full, as one gap makes floats of a column of ids.

    Those too large to be exact keep their exponent, which brings the notice about rounded ids.
    """
    numbers = cells.to_numpy(zero_copy_only=False)
    whole = (numbers == np.floor(numbers)) & (abs(numbers) <= 2 << np.finfo(numbers.dtype).nmant)
    integers = pa.array(np.where(whole, numbers, 0).astype(np.int64)).cast(pa.string())
    others = pa.array(numbers, mask=whole | np.isnan(numbers)).cast(pa.string())
    return pc.if_else(whole, integers, others).fill_null("")


def _as_text(cells: Any) -> Cells:
    if isinstance(cells, pa.ChunkedArray):
        cells = cells.combine_chunks()
    if pa.types.is_dictionary(cells.type):
        cells = cells.dictionary_decode()
    if pa.types.is_timestamp(cells.type):
        cells = cells.cast(pa.timestamp(cells.type.unit))  # To UTC.
    if pa.types.is_floating(cells.type):
        return _float_texts(cells)
    try:
        texts = cells.cast(pa.string())
        texts.validate(full=True)
    except pa.ArrowException:
        return text_cells(["" if value is None else str(value) for value in cells.to_pylist()])
    return texts.fill_null("")


@contextmanager
def _plain_errors(name: str) -> Iterator[None]:
    try:
        yield
    except (pa.ArrowException, OSError, UnicodeError, OverflowError) as error:
        cause = " ".join(str(error).split())
        raise InputError(
            f"{name} is a Parquet file that is damaged or cut short: {cause}"
        ) from None
