"""Rows that are equal in every cell: an event exported twice, or a real repeat within one tick.

Only events that agree in case, kind and time can be such rows. Those are found among the numbers
that were read, and only if there are any is the table read again, to compare their other cells.
"""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from patterngen.io.logs.tables.events import EventReader, Events
from patterngen.messages import Message, Option, counted

_MIX = np.int64(0x2545F4914F6CDD1D)
"""Spreads a case and kind over 64 bits. A chance collision only adds a suspect."""


def settle_duplicates(events: Events, reader: EventReader, drop: bool) -> tuple[Events, list[str]]:
    # Without times, equal rows are the only way in which a table can show a repeat.
    if not (events.times or drop) or not (suspects := _suspects(events)).any():
        return events, []
    hashes, numbers = [], []
    first = 0
    for block in reader.whole_rows():
        mask = suspects[first : first + len(block.numbers)]
        first += len(mask)
        cells = (column.filter(pa.array(mask)) for column in block.cells.values())
        rows = pc.binary_join_element_wise(*cells, "\x1f").to_pylist()
        hashes.append(np.fromiter(map(hash, rows), np.int64))
        numbers.append(block.numbers[mask])
    later = np.ones(int(suspects.sum()), bool)
    later[np.unique(np.concatenate(hashes), return_index=True)[1]] = False
    if not later.any():
        return events, []
    copies = np.flatnonzero(suspects)[later]
    cases = counted(len(np.unique(events.cases[copies])), "case")
    where = reader.where(int(np.concatenate(numbers)[later][0]), len(copies))
    found = f"{counted(len(copies), 'row')} in {cases} equal to an earlier row in every cell"
    if drop:
        return events.without(copies), [f"Left out {found} ({where})."]
    advice = Option("drop_duplicates", True), " keeps only the first."
    return events, [Message(f"Kept {found} ({where}). Each counts as a repeat; ", *advice)]


def _suspects(events: Events) -> NDArray[np.bool_]:
    suspects = np.zeros(len(events.cases), bool)
    times = next(iter(events.times.values()), None)
    for _, _, rows in events.batches():
        keys = (events.cases[rows].astype(np.int64) << 16 | events.kinds[rows]) * _MIX
        if times is not None:
            keys += times[rows]
        ordered = np.sort(keys)
        if len(shared := ordered[1:][ordered[1:] == ordered[:-1]]):
            suspects[rows] = np.isin(keys, shared)
    return suspects
