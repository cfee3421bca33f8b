"""Knowing tables that do not have one row per event of one case, to refuse them by name."""

import re

from patterngen.errors import InputError
from patterngen.io.logs.tables import column_names
from patterngen.io.logs.tables.survey import Survey
from patterngen.io.logs.tables.table import Table
from patterngen.io.logs.tables.time_guessing import TimeCandidate
from patterngen.messages import Message, Option, listed

_LIST = re.compile(r"""\[(['"]).*\1, ?\1.*\1\]""")


def object_centric(table: Table, case: int | None) -> InputError | None:
    if case is None:
        found = any(re.match("ocel[:_]", title, re.IGNORECASE) for title in table.columns)
    else:
        found = any(_LIST.fullmatch(row[case]) for row in table.sample)
        found |= table.columns[case].startswith("ocel:type:") and any(
            row[case].startswith("[") for row in table.sample
        )
    if not found:
        return None
    return InputError(
        f"{table.name} is an object-centric log (OCEL): an event can belong to several objects. "
        "Flatten it on one object type first, so that each row is one event of one case."
    )


def one_row_per_case(
    table: Table, case: int | None, times: list[TimeCandidate], survey: Survey
) -> InputError | None:
    """For a table where no column is plainly the activity: ids that never repeat, and dates."""
    dates = [c for c in times if c.content in ("date", "moment")]
    is_interval = len(dates) == 2 and all(c.name.pure for c in dates)
    patterns = column_names.CASE_IF_REPEATED
    named = [i for i, t in enumerate(table.columns) if column_names.rank(t, patterns) is not None]
    ids = named if case is None else [case]
    if len(dates) < 2 or is_interval or not ids or any(map(survey.repeats, ids)):
        return None
    return InputError(
        Message(
            f"{table.name} seems to have one row per case, with a column of dates for each step: "
            f"{listed(c.title for c in dates)}. A log needs one row per event, with a case, an "
            "activity and a time: unpivot those columns (Excel's Power Query, or pandas' melt). "
            "If its rows are events after all, set ",
            Option("case"),
            " and ",
            Option("activity"),
            ".",
        )
    )
