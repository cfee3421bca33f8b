"""Questions about all of a column's values, where its first rows can mislead.

An export may list all start rows first, or one event of each case. So the first rows are trusted
only where they settle a question, and otherwise the table is read until something does.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress

import pyarrow as pa

from patterngen.errors import InputError
from patterngen.io.logs import Pulse
from patterngen.io.logs.tables.table import Row, Table

_MOST_VALUES = 1_000_000


class Survey:
    def __init__(self, table: Table, pulse: Pulse) -> None:
        self._table, self._pulse = table, pulse

    def few_values(self, column: int, most: int) -> set[str]:
        """The distinct values in lower case, or none if there are more than `most`."""
        values: set[str] = set()
        for (value,) in self._combinations([column]):
            values.add(value.lower())
            if len(values) > most:
                return set()
        return values - {""}

    def varies(self, column: int, within: Sequence[int]) -> bool:
        """Whether two rows that agree `within` these columns have different values in `column`."""
        firsts: dict[Row, str] = {}
        rows = self._combinations([*within, column])
        return any(all(row) and firsts.setdefault(row[:-1], row[-1]) != row[-1] for row in rows)

    def repeats(self, column: int) -> bool:
        """Whether two rows have the same value, among the first million."""
        values = [value for row in self._table.sample if (value := row[column].strip())]
        if len(set(values)) < len(values):
            return True
        seen: set[str] = set()
        for cells in self._blocks([column]):
            values = list(filter(None, cells.column(0).to_pylist()))
            before = len(seen)
            seen.update(values)
            if len(seen) < before + len(values):
                return True
            if len(seen) > _MOST_VALUES:
                break
        return False

    def _combinations(self, columns: Sequence[int]) -> Iterator[tuple[str, ...]]:
        """Each combination of values in these columns at least once."""
        for row in self._table.sample:
            yield tuple(row[index].strip() for index in columns)
        for cells in self._blocks(columns):
            distinct = cells.group_by(cells.column_names, use_threads=False).aggregate([])
            texts = (map(str.strip, values.to_pylist()) for values in distinct.columns)
            yield from zip(*texts, strict=True)

    def _blocks(self, columns: Sequence[int]) -> Iterator[pa.Table]:
        if len(self._table.columns) < 2:
            return
        with suppress(InputError):  # The reading proper reports faults.
            for block in self._table.blocks(sorted({0, 1, *columns})):
                self._pulse()
                yield pa.table({str(k): block.cells[index] for k, index in enumerate(columns)})
