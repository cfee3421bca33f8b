"""Misreads that would invent or hide a pattern."""

import random

import pytest

from patterngen.errors import Ambiguous, InputError
from patterngen.io.logs.read import preview
from tests.io.logs.files import event, notices, read, table, traces, xes, xlsx


@pytest.mark.parametrize("steps", [("start", "complete"), ("Completed", "Started")])
def test_a_lifecycle_column_is_judged_by_all_its_values(steps):
    rows = [f"{case},a,{step}" for step in steps for case in range(600)]
    text = table(*rows, header="case,activity,kind")
    assert traces(text) == {"a": 600} and preview(text.encode()).lifecycle_column == "kind"
    assert traces(text, lifecycle_column="") == {"a a": 600}


def test_a_status_of_the_whole_case_is_no_lifecycle():
    text = table("1,a,Started", "1,b,Started", "2,a,Completed", header="case,activity,status")
    assert traces(text) == {"a b": 1, "a": 1}


def test_a_lifecycle_column_can_be_named():
    text = table("1,a,complete", "1,b,x", "1,c,y", header="case,activity,k")
    assert traces(text, lifecycle_column="k", lifecycle="complete") == {"a": 1}
    with pytest.raises(Ambiguous, match="--lifecycle-column"):
        read(text, lifecycle_column="j")


@pytest.mark.parametrize("words", ["started completed", "BEGIN END", "gestartet beendet"])
def test_other_words_for_start_and_complete(words):
    start, end = words.split()
    steps = [("a", "scheduled"), ("a", start), ("b", start), ("a", end), ("b", end)]
    rows = [f"1,{a},{step},{k + 1}" for k, (a, step) in enumerate(steps)]
    as_xes = xes([event(a, step, k) for k, (a, step) in enumerate(steps)])
    for source in (table(*rows, header="case,activity,type,time"), as_xes):
        assert traces(source) == traces(source, lifecycle="complete") == {"a b": 1}
        assert read(source).overlaps == {("a", "b"): 1}


def test_without_a_start_other_words_are_statuses():
    assert traces(xes([event("a", "Assigned"), event("b", "Done")])) == {"a b": 1}


@pytest.mark.parametrize("by_case", [False, True])
def test_a_table_upside_down_is_the_same_log(by_case):
    rng = random.Random(4)
    events = [(day, case) for case in range(40) for day in rng.choices(range(1, 6), k=6)]
    events.sort(key=lambda event: event[::-1] if by_case else event)
    rows = [f"{case},{rng.choice('abcd')},2024-01-0{day}" for day, case in events]
    assert traces(table(*rows[::-1])) == traces(table(*rows))
    assert traces(table(*rows[::-1]), order="") != traces(table(*rows))
    assert '--order ""' in notices(table(*rows[::-1])) and "newest" not in notices(table(*rows))


@pytest.mark.parametrize("name", ["_SORTING", ".order", "Sequence No", "event_index"])
def test_an_order_column_settles_ties_and_nothing_else(name):
    rows = ["1,c,2024-01-02,10", "1,b,2024-01-02,9", "1,a,2024-01-01,11"]
    text = table(*rows, header=f"case,activity,time,{name}")
    assert traces(text) == {"a b c": 1} and "tie" not in notices(text)
    assert traces(text, order="") == {"a c b": 1}


def test_an_order_column_can_be_named_and_needs_no_times():
    text = table("1,b,10", "1,a,9", header="case,activity,Order")
    assert traces(text) == {"b a": 1} and traces(text, order="order") == {"a b": 1}
    with pytest.raises(InputError, match='line 4: "x"'):
        read(text + "1,c,x", order="Order")


CHANGES = ["K-1,Done,9,Open,7,Busy,2024-01-01 09:00", "K-1,Done,7,Busy,3,Done,2024-01-02 09:00"]


@pytest.mark.parametrize("names", ["From ID,From Status,To ID,To Status", "from,x,to,New state"])
def test_a_history_of_status_changes(names):
    text = table(*CHANGES, header=f"Issue key,Status,{names},Created")
    seen = preview(text.encode())
    assert traces(text) == {"Busy Done": 1} and (seen.time, seen.start) == ("Created", None)


def test_a_column_that_never_changes_within_a_case_is_not_guessed_for_the_activity():
    text = table(*CHANGES, header="Issue key,Status,p,Old value,q,New value,Created")
    with pytest.raises(Ambiguous, match=r'"Status" never changes within a case.*--activity'):
        read(text)
    assert traces(text, activity="Status") == {"Done Done": 1}


def test_the_first_rows_may_hold_one_event_of_each_case():
    rows = [f"{case},{step},{step}x" for step in "ab" for case in range(600)]
    assert traces(table(*rows, header="ticket,status,clerk")) == {"a b": 600}


def test_only_rows_that_are_equal_in_every_cell_are_duplicates():
    rows = ["1,a,5,x", ",,,", "2,a,5,x", "1,a,5,y", "1,b,6,x", "1,a,5,x", "1,a,5,x"]
    rows.insert(0, "case,activity,time,clerk")
    for source in ("\n".join(rows), xlsx(log=[row.split(",") for row in rows])):
        assert traces(source) == {"a a a a b": 1, "a": 1}
        assert traces(source, drop_duplicates=True) == {"a a b": 1, "a": 1}
        assert "Kept 2 rows in 1 case" in notices(source) and " 7). Each" in notices(source)
        assert "--drop-duplicates" not in notices(source, drop_duplicates=True)


def test_without_times_equal_rows_are_repeats_unless_asked():
    text = table("1,a", "1,b", "1,a", header="case,activity")
    assert "--drop-duplicates" not in notices(text)
    assert traces(text, drop_duplicates=True) == {"a b": 1}


@pytest.mark.parametrize("other", ["PAY IT", "Pay  it", "Pay it.", "\uff30ay\u3000it", "Payit"])
def test_names_that_nearly_agree_are_merged_on_request(other):
    text = xes([event(other)], [event("Pay it")], [event("Pay it")])
    assert traces(text) == {"Pay it": 2, other: 1}
    assert f'"Pay it" (2) / "{other}" (1); --merge-names' in notices(text)
    assert traces(text, merge_names=True) == {"Pay it": 3}


def test_merged_names_pair_their_starts_and_share_their_overlaps():
    case = [event("A", "start", 1), event("b", "complete", 2), event("a", "complete", 3)]
    log = read(xes(case, [event("a", "complete", 1)]), merge_names=True)
    assert log.overlaps == {("a", "b"): 1} and "never complete" not in " ".join(log.notices)


@pytest.mark.parametrize(
    ("header", "cause"),
    [
        ("Order ID,Created,Approved,Status", "one row per case"),
        ("Case,Created,Approved,Clerk", "one row per case"),
        ("ocel:eid,ocel:timestamp,due,ocel:activity", "object-centric"),
    ],
)
def test_tables_of_another_shape_are_refused_by_name(header, cause):
    text = table("1,2024-01-01,2024-01-03,x", "2,2024-02-01,2024-02-02,y", header=header)
    with pytest.raises(InputError, match=cause):
        read(text)
    case, time, _, activity = header.split(",")
    assert traces(text, case=case, activity=activity, time=time) == {"x": 1, "y": 1}


def test_a_list_of_objects_is_no_case_id():
    with pytest.raises(InputError, match="object-centric"):
        read(table("['o1'],a,", "\"['o1', 'o2']\",b,"))


def test_a_unique_id_beside_the_case_costs_no_second_pass(monkeypatch):
    monkeypatch.setattr("patterngen.io.logs.tables.survey.Survey._blocks", None)
    assert traces(table("1,k,a", "2,k,b", header="id,ticket,activity")) == {"a b": 1}
