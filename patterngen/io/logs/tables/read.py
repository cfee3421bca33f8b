"""Reading and previewing a table as a log."""

import re
from typing import Any

from patterngen.errors import InputError
from patterngen.io.logs import Pulse
from patterngen.io.logs.options import ReadOptions
from patterngen.io.logs.previews import PREVIEW_ROWS, Preview
from patterngen.io.logs.tables.column_roles import describe, roles_of
from patterngen.io.logs.tables.duplicates import settle_duplicates
from patterngen.io.logs.tables.event_order import count_cases
from patterngen.io.logs.tables.events import EventReader
from patterngen.io.logs.tables.formats.delimited import delimited_table
from patterngen.io.logs.tables.formats.parquet_and_frames import frame_table, parquet_table
from patterngen.io.logs.tables.formats.workbook import workbook_table
from patterngen.io.logs.tables.table import Table
from patterngen.io.logs.variant_counts import VariantCounter
from patterngen.io.source import Opened
from patterngen.log import Log
from patterngen.messages import Message, Option

_ROUNDED = re.compile(r"\d[.,]\d+[Ee]\+\d\d")


def read_table(file: Opened, kind: str, options: ReadOptions, pulse: Pulse) -> Log:
    return _log(_table(file, kind, options, pulse), file.stem, options, pulse)


def read_frame(frame: Any, options: ReadOptions, name: str, pulse: Pulse) -> Log:
    return _log(frame_table(frame, "the DataFrame"), name, options, pulse)


def preview_table(file: Opened, kind: str, options: ReadOptions) -> Preview:
    return _preview(_table(file, kind, options, lambda: None), kind, options)


def preview_frame(frame: Any, options: ReadOptions) -> Preview:
    return _preview(frame_table(frame, "the DataFrame"), "DataFrame", options)


def _table(file: Opened, kind: str, options: ReadOptions, pulse: Pulse) -> Table:
    if kind == "XLSX":
        return workbook_table(file, options, pulse)
    return parquet_table(file) if kind == "Parquet" else delimited_table(file, options)


def _log(table: Table, title: str, options: ReadOptions, pulse: Pulse) -> Log:
    if len(table.columns) < 2:
        problem = (
            f"Found no table in {table.name}: a log needs a case column and an activity column."
        )
        hint = Message(
            " If its cells are separated in an unusual way, set ", Option("separator"), "."
        )
        raise InputError(Message(problem, hint) if table.separator else problem)
    roles = roles_of(table, options, pulse)
    if roles.questions:
        raise roles.questions[0]
    counter = VariantCounter(table.name, options, pulse)
    reader = EventReader(table, roles, options, counter)
    events, about_copies = settle_duplicates(reader.read(), reader, options.drop_duplicates)
    about_order = count_cases(events, reader, options, counter)
    notices = [*table.notices, *describe(table, roles, options), *reader.notices]
    notices += [*about_copies, *about_order]
    if len(events.ids) == len(events.cases) > 1:
        notices.append(
            Message("Every case has just one event. Check the case column (", Option("case"), ").")
        )
    if rounded := next(filter(_ROUNDED.fullmatch, events.ids), None):
        notices.append(
            f"Case ids such as {rounded} look rounded, which merges cases. "
            "Export the column as text."
        )
    if options.classifier:
        classifier, activity = Option("classifier"), Option("activity")
        notices.append(
            Message("Ignored ", classifier, ", which is for XES; a table has ", activity, ".")
        )
    del events  # The largest arrays go before the variants are built.
    return counter.log(title, notices)


def _preview(table: Table, kind: str, options: ReadOptions) -> Preview:
    roles = roles_of(table, options, lambda: None)
    rows = (
        (*row, *(" ".join(row[index] for index in column.indices) for column in roles.joined))
        for row in table.sample[:PREVIEW_ROWS]
    )
    titles: dict[int | None, str] = dict(enumerate(table.columns))
    return Preview(
        format=kind,
        is_table=True,
        columns=table.columns + tuple(column.title for column in roles.joined),
        rows=tuple(rows),
        case=titles.get(roles.case),
        activity=titles.get(roles.activity),
        time=roles.time.title if roles.time else None,
        start=roles.start.title if roles.start else None,
        sheets=table.sheets,
        sheet=table.sheet,
        encoding=table.encoding,
        separator=table.separator,
        lifecycle_column=titles.get(roles.lifecycle),
        order=titles.get(roles.order),
    )
