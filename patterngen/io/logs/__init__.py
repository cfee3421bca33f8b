"""Event logs in any format, read into a `Log`.

read.py picks the reader. XES, MXML and pm4py's log come trace by trace (traces.py); a table comes
row by row, and is first sorted into cases (tables/). Both hand their cases to variant_counts.py.
"""

from collections.abc import Callable

Pulse = Callable[[], None]
"""Called often during a read, to report progress; it raises if the read was cancelled."""
