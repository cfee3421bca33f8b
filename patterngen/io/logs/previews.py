"""A first look at a log, to show before it is read."""

from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

from patterngen.errors import Ambiguous
from patterngen.io.logs.options import ReadOptions
from patterngen.io.logs.traces import NAME, LogHeader, keys_of

PREVIEW_ROWS = 20


@dataclass(frozen=True, kw_only=True)
class Preview:
    """The first rows as text, and the columns chosen or guessed (None: none, or not known)."""

    format: str
    is_table: bool
    columns: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    case: str | None = None
    activity: str | None = None
    time: str | None = None
    start: str | None = None
    sheets: tuple[str, ...] = ()
    sheet: str | None = None
    classifiers: tuple[str, ...] = ()
    encoding: str | None = None
    separator: str | None = None
    lifecycle_column: str | None = None
    order: str | None = None


def preview_of_traces(kind: str, header: LogHeader, options: ReadOptions) -> Preview:
    case, columns = f"case:{NAME}", tuple(key for key in header.keys if key != f"case:{NAME}")
    rows = (
        (trace.id or f"#{number}", *(event.get(key, "") for key in columns))
        for number, trace in enumerate(header.sample, 1)
        for event in trace.events
    )
    chosen: list[str | None] = [None] * 3
    with suppress(Ambiguous):
        keys = keys_of(header, options, kind)
        chosen = [k if k in columns else None for k in (keys.activity[0], keys.time, keys.start)]
    return Preview(
        format=kind,
        is_table=False,
        columns=(case, *columns),
        rows=tuple(islice(rows, PREVIEW_ROWS)),
        case=case,
        activity=chosen[0],
        time=chosen[1],
        start=chosen[2],
        classifiers=tuple(header.classifiers),
    )
