"""Reading an event log from any source. Tables need pyarrow, which is imported only for them."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from patterngen.errors import InputError, check_type
from patterngen.io.encodings import WrongEncoding, encoding_notice, second_guess
from patterngen.io.formats import MODEL_FORMATS, format_of
from patterngen.io.logs.mxml import mxml_header, read_mxml
from patterngen.io.logs.options import ReadOptions
from patterngen.io.logs.pm4py_log import event_log_header, is_event_log, read_event_log
from patterngen.io.logs.previews import PREVIEW_ROWS, Preview, preview_of_traces
from patterngen.io.logs.traces import NAME, Case, LogHeader
from patterngen.io.logs.xes import read_xes, xes_header
from patterngen.io.source import Opened, opened
from patterngen.log import Log
from patterngen.progress import Progress, no_progress

__all__ = ["Preview", "preview", "read_log"]

Result = TypeVar("Result")

_STAGE = "Reading the log"
_DEFAULTS = ReadOptions()
_READERS = {"XES": read_xes, "MXML": read_mxml}
_HEADERS = {"XES": xes_header, "MXML": mxml_header}


def read_log(
    source: Any,
    options: ReadOptions = _DEFAULTS,
    *,
    name: str | None = None,
    progress: Progress = no_progress,
) -> Log:
    """Read a path, bytes, a binary stream, a pandas DataFrame or a pm4py EventLog.

    Raises `InputError` for what cannot be read, and `Ambiguous` where an option must settle how.
    """
    check_type("options", options, ReadOptions)
    if isinstance(source, Log):
        return source
    if is_event_log(source):
        return read_event_log(source, options, name or "log", lambda: progress(_STAGE, None))
    if _is_frame(source):
        from patterngen.io.logs.tables.read import read_frame

        return read_frame(source, options, name or "log", lambda: progress(_STAGE, None))
    with _opened_log(source, name) as (file, kind):

        def pulse() -> None:
            progress(_STAGE, file.share())

        def read(options: ReadOptions) -> Log:
            if kind in _READERS:
                return _READERS[kind](file, options, pulse)
            from patterngen.io.logs.tables.read import read_table

            return read_table(file, kind, options, pulse)

        pulse()
        log, notices = _decoding(file, options, read)
        return replace(log, notices=(*file.notices, *notices, *log.notices))


def preview(source: Any, options: ReadOptions = _DEFAULTS, *, name: str | None = None) -> Preview:
    """The first rows of a log and how they would be read, also where no column can be guessed."""
    if isinstance(source, Log):
        variants = source.variants[:PREVIEW_ROWS]
        sample = [Case(None, [{NAME: a} for a in v.activities]) for v in variants]
        return preview_of_traces("Log", LogHeader(sample), options)
    if is_event_log(source):
        return preview_of_traces("EventLog", event_log_header(source), options)
    if _is_frame(source):
        from patterngen.io.logs.tables.read import preview_frame

        return preview_frame(source, options)
    with _opened_log(source, name) as (file, kind):
        if kind in _HEADERS:
            header, _ = _decoding(file, options, partial(_HEADERS[kind], file))
            return preview_of_traces(kind, header, options)
        from patterngen.io.logs.tables.read import preview_table

        return _decoding(file, options, partial(preview_table, file, kind))[0]


@contextmanager
def _opened_log(source: Any, name: str | None) -> Iterator[tuple[Opened, str]]:
    with opened(source, name) as file:
        kind = format_of(file)
        if kind in MODEL_FORMATS:
            raise InputError(f"{file.name} is a {kind} model, not an event log.")
        yield file, kind


def _decoding(
    file: Opened, options: ReadOptions, read: Callable[[ReadOptions], Result]
) -> tuple[Result, list[str]]:
    """Call `read`, and again if the file turns out not to be UTF-8: an accent may come late."""
    try:
        return read(options), []
    except WrongEncoding as error:
        encoding = None if options.encoding else second_guess(file, error)
        if encoding is None:
            raise
    return read(replace(options, encoding=encoding)), [encoding_notice(encoding)]


def _is_frame(source: object) -> bool:
    return hasattr(source, "iloc") and hasattr(source, "columns")
