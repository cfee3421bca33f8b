"""Files that other tools wrote."""

import pytest

from patterngen.errors import InputError
from patterngen.io.logs.options import ReadOptions
from patterngen.io.logs.read import preview, read_log
from tests.outside import DATA, expected, needs_data

pytestmark = needs_data

CASES = {
    n: e["variants"] for n, e in expected("cases/expected.json", {}).items() if "variants" in e
}


@pytest.mark.parametrize(("name", "variants"), CASES.items())
def test_awkward_files_give_their_variants(name, variants):
    found = {v.activities: v.count for v in read_log(DATA / "cases" / name).variants}
    assert found == {tuple(v["activities"]): v["count"] for v in variants}


@pytest.mark.parametrize(
    ("path", "cause"),
    [
        ("cases/ambiguous_dates.csv", '"timestamp".*day and month.*--day-first'),
        ("cases/cut_short.xes", "ends early"),
        ("dialects/apromore_empty_trace.xes", "no events"),
    ],
)
def test_what_cannot_be_read_names_the_cause(path, cause):
    with pytest.raises(InputError, match=cause):
        read_log(DATA / path)


@pytest.mark.parametrize(("name", "counts"), expected("dialects/expected.json", {}).items())
def test_dialects_give_their_counts(name, counts):
    assert counts.items() <= read_log(DATA / "dialects" / name).counts().items()


FIELD = {n: e for n, e in expected("field/expected.json", {}).items() if not n.endswith(".bpmn")}


@pytest.mark.parametrize(("name", "entry"), FIELD.items(), ids=list(FIELD))
def test_exports_from_the_field(name, entry):
    path, flags = DATA / "field" / name, entry.get("options", [])
    options = ReadOptions(**{f[2:]: v for f, v in zip(flags[::2], flags[1::2], strict=True)})
    if "error" in entry:
        with pytest.raises(InputError, match=entry["says"]):
            read_log(path, options)
        return
    log = read_log(path, options)
    if "log" in entry:
        assert entry["log"].items() <= log.counts().items()
    else:
        found = {v.activities: v.count for v in log.variants}
        assert found == {tuple(v["activities"]): v["count"] for v in entry["variants"]}
    if "notice" in entry:
        assert any(entry["notice"] in notice for notice in log.notices)


def test_a_hebrew_export():
    path = DATA / "dialects" / "apromore_encoding.csv"
    assert preview(path).encoding == "cp1255"
    assert read_log(path).counts() == {"cases": 2, "events": 5, "variants": 2, "activities": 3}


def test_a_workbook_from_excel():
    log = read_log(DATA / "dialects" / "apromore_log.xlsx")
    assert [v.activities for v in log.variants] == [("activity1",), ("activity1", "activity2")]
    assert log.overlaps == {}
