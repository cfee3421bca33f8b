"""A table of text, whatever file it came from."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from patterngen.io import limits

SAMPLE_ROWS = 500
BLOCK_ROWS = 1 << 16

Row = Sequence[str]
Cells = Any
"""A pyarrow array of strings with no nulls."""


@dataclass(frozen=True)
class Block:
    """Consecutive rows of the columns that were asked for."""

    numbers: NDArray[np.int64]
    """Each row's line or row number, as the user's editor shows it."""
    cells: dict[int, Cells]
    short: Sequence[int] = ()
    """The numbers of the rows with fewer cells than the header."""
    long: Sequence[int] = ()


@dataclass(frozen=True, kw_only=True)
class Table:
    name: str
    columns: tuple[str, ...]
    sample: Sequence[Row]
    """The first rows that are not empty, each as wide as `columns`."""
    blocks: Callable[[Sequence[int]], Iterator[Block]]
    """Takes the indices of two or more columns."""
    unit: str = "row"
    notices: list[str] = field(default_factory=list)
    sheets: tuple[str, ...] = ()
    sheet: str | None = None
    encoding: str | None = None
    separator: str | None = None


def distinct_titles(header: Row, name: str) -> tuple[str, ...]:
    """Distinct names: an empty one becomes "column 3", and a second "Time" becomes "Time (2)"."""
    if len(header) > limits.TABLE_COLUMNS:
        raise limits.past_limit(name, f"{limits.TABLE_COLUMNS:,} columns")
    names: dict[str, None] = {}
    copies: Counter[str] = Counter()
    for number, cell in enumerate(header, 1):
        title = unique = " ".join(cell.lstrip("\ufeff").split()) or f"column {number}"
        while unique in names:
            copies[title] += 1
            unique = f"{title} ({copies[title] + 1})"
        names[unique] = None
    return tuple(names)


def sample_rows(rows: Iterable[Row], width: int) -> list[Row]:
    return [[*row, *[""] * width][:width] for row in rows if any(map(str.strip, row))]


def text_cells(texts: Sequence[str]) -> Cells:
    return pa.array(texts, pa.string())


def check_rows(name: str, rows: int) -> None:
    if rows > limits.TABLE_ROWS:
        raise limits.past_limit(name, f"{limits.TABLE_ROWS:,} rows")
