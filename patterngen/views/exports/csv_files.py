"""Findings, patterns and case ids as CSV files in which no cell is a formula."""

import csv
import re
from typing import Any

import pandas as pd

from patterngen.measure.results import Result
from patterngen.patterns import PatternSet
from patterngen.patterns.pattern import Demand
from patterngen.views.exports.tables import excess_table, findings_table, patterns_table
from patterngen.views.findings import case_ids_of

# Also after a semicolon or a line break: where the list separator is a semicolon, a spreadsheet
# ignores the quotes and starts a new cell there.
_FORMULA = re.compile(r"(^|[;\t\r\n])(\s*[=+\-@＝＋－＠])")


def findings_csv(result: Result) -> bytes:
    return _csv(findings_table(result.models))


def excess_csv(result: Result) -> bytes:
    return _csv(excess_table(result.models))


def case_ids_csv(patterns: PatternSet, demand: Demand) -> bytes:
    return _csv(pd.DataFrame({"Case id": case_ids_of(patterns, demand)}))


def patterns_csv(result: Result) -> bytes:
    table = patterns_table(result)
    table["Case ids"] = [", ".join(result.patterns.case_ids(index)) for index in table.index]
    return _csv(table.reset_index())


def _csv(table: pd.DataFrame) -> bytes:
    """UTF-8 with the byte order mark that Excel needs to recognise it."""
    safe = table.map(_as_text).rename(columns=_as_text)
    text = safe.to_csv(index=False, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\r\n")
    return text.encode("utf-8-sig", errors="replace")


def _as_text(cell: Any) -> Any:
    return _FORMULA.sub(r"\1'\2", cell) if isinstance(cell, str) else cell
