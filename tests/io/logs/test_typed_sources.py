"""Workbooks, Parquet, DataFrames and pm4py's logs."""

import gzip
from datetime import UTC, date, datetime, time, timedelta, timezone

import pandas as pd
import pytest

from patterngen.errors import Ambiguous, InputError
from patterngen.io.logs.read import preview, read_log
from tests.io.logs.files import event, notices, ods, parquet, read, traces, xes, xlsx, zipped

HEADER = ["Case ID", "Activity", "Timestamp"]
ROWS = [[1, "b", datetime(2024, 2, 1, 9, 30)], ["1", 10, date(2024, 1, 2)], ["007", "NA", None]]
EXPECTED = {"10 b": 1, "NA": 1}


def test_date_and_number_cells():
    assert traces(xlsx(log=[HEADER, *ROWS])) == EXPECTED


def test_a_table_may_start_anywhere_on_its_sheet():
    rows = [[], [], [None, None, "Export"], [], *([None, None, *row] for row in [HEADER, *ROWS])]
    content = xlsx(log=[*rows, [None, None, None, "x"]])
    assert traces(content) == EXPECTED
    assert "no case id (row 9)" in notices(content)


def test_date_cells_beside_time_cells():
    rows = [[1, "b", date(2024, 1, 2), time(10)], [1, "a", date(2024, 1, 2), timedelta(hours=9)]]
    assert traces(xlsx(log=[["case", "activity", "Date", "Time"], *rows])) == {"a b": 1}


def test_dates_that_a_spreadsheet_converted_only_in_part_are_refused():
    content = xlsx(log=[HEADER, [1, "a", date(2024, 5, 1)], [1, "b", "13/01/2024"]])
    with pytest.raises(InputError, match=r"row 3.*one format"):
        read(content)


def test_merged_cells_hold_for_each_of_their_rows():
    rows = [[None, *HEADER], [None, 1, "a"], [None, None, "b"], [None, None, "z"], [None, 2, "c"]]
    content = xlsx(lambda book: book["log"].merge_cells("B2:B3"), log=rows)
    assert traces(content) == {"a b": 1, "c": 1}


def test_the_sheet_with_a_log_is_found_and_another_can_be_chosen():
    content = xlsx(Empty=[], About=[["An", "export"]], Log=[HEADER, *ROWS], More=[HEADER, [1, "z"]])
    seen = preview(content)
    assert (seen.sheet, seen.sheets) == ("Log", ("Empty", "About", "Log", "More"))
    assert '"More"' in notices(content)
    assert traces(content, sheet="more") == {"z": 1}
    with pytest.raises(Ambiguous, match="no sheet"):
        read(content, sheet="Less")


def test_workbooks_and_parquet_may_be_packed():
    for content in (xlsx(log=[HEADER, [1, "a"]]), parquet(case=[1], activity=["a"])):
        assert traces(gzip.compress(content)) == traces(zipped({"log": content})) == {"a": 1}


def test_parquet_with_typed_columns():
    moments = [datetime(2024, 1, 2, tzinfo=UTC), datetime(2024, 1, 1, tzinfo=UTC), None]
    content = parquet(case=[1.0, 1.0, 2.0], activity=[b"b", b"a", b"c"], time=moments, x=[[1]] * 3)
    assert traces(content) == {"a b": 1, "c": 1}


@pytest.mark.parametrize(
    "times",
    [
        pd.to_datetime(["2024-10-27 01:10Z", "2024-10-27 00:50Z"]).tz_convert("Europe/Berlin"),
        pd.Series([datetime(2024, 1, 1, 9, tzinfo=timezone(timedelta(hours=h))) for h in (0, 2)]),
        pd.Series([datetime(2024, 1, 1, 9), date(2024, 1, 1)]),
        pd.to_datetime([2, 1], unit="ns"),
        pd.to_timedelta([10, 9], unit="D"),
        ["14.01.2024", "13.01.2024"],
        [1704067200.5, 1704067200.25],
    ],
    ids=lambda _: "",
)
def test_a_data_frame_with_any_type_of_time(times):
    frame = pd.DataFrame({"case": [1, "1"], "activity": pd.Categorical(["b", "a"]), "time": times})
    assert traces(frame) == {"a b": 1}


def test_a_data_frame_with_gaps_and_an_index_is_left_as_it_is():
    frame = pd.DataFrame({"case": [1, None, 1, 1], "activity": ["a", "x", None, "b"]})
    indexed = frame.set_index("case")
    assert traces(frame) == traces(indexed) == {"a b": 1}
    assert list(indexed.columns) == ["activity"]
    with pytest.raises(InputError, match="no events"):
        read(frame[:0])


@pytest.mark.filterwarnings("ignore")
def test_bytes_in_a_data_frame_are_text():
    frame = pd.DataFrame({"case": [b"1", "1"], "activity": [b"a", "é".encode()]})
    assert traces(frame) == {"a é": 1}


def test_formulas_with_no_saved_result_are_reported():
    book = xlsx(log=[HEADER, [1, "b", "=DATE(2024,1,2)"], [1, "a", "=DATE(2024,1,1)"]])
    assert 'Column "Timestamp" is empty' in " ".join(read(book).notices)


def test_pm4py_logs_read_like_their_file():
    from pm4py.objects.conversion.log import converter
    from pm4py.objects.log.importer.xes.variants import iterparse

    case = [event("a", "start", 1), event("b", "complete", 2), event("a", "complete", 3)]
    text = xes(case, [event("c", "complete", 1)])
    event_log = iterparse.import_from_string(text, {"show_progress_bar": False})
    frame = converter.apply(event_log, variant=converter.Variants.TO_DATA_FRAME)
    for source in (event_log, frame):
        assert read_log(source).variants == read(text).variants
        assert read_log(source).overlaps == {("a", "b"): 1}
        assert preview(source).activity == "concept:name"


@pytest.mark.parametrize("kind", ["float64", "Float64", object])
def test_long_ids_in_a_column_of_floats_are_written_in_full(kind):
    cases = pd.Series([4500012345678.0, 4500012345678.0, None, 0.5], dtype=kind)
    log = read(pd.DataFrame({"case": cases, "activity": list("abcd")}))
    assert [v.case_ids for v in log.variants] == [("4500012345678",), ("0.5",)]


def test_floats_too_large_to_be_exact_get_a_notice():
    assert "look rounded" in notices(parquet(case=[45000123456789012345.0], activity=["a"]))


def test_an_open_document_sheet():
    content = ods([["An export"], HEADER, [1, "b", "14.01.2024"], [1, "a", "13.01.2024"]])
    assert traces(content) == {"a b": 1} and preview(content).sheet == "log"


def test_an_open_document_sheet_is_held_to_the_limits(monkeypatch):
    monkeypatch.setattr("patterngen.io.limits.WORKBOOK_MEMORY", 200 << 20)
    cell = '<table:table-cell table:number-columns-repeated="90" office:value="1"/>'
    more = f'<table:table-row table:number-rows-repeated="1000000">{cell}</table:table-row>'
    with pytest.raises(InputError, match="past the limit"):
        read(ods([HEADER], more))
