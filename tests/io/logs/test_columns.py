import pytest

from patterngen.errors import Ambiguous
from patterngen.io.logs.options import ReadOptions
from patterngen.io.logs.read import preview
from tests.io.logs.files import notices, read, table, traces


def guess(text, **options):
    seen = preview(text.encode(), ReadOptions(**options))
    return seen.case, seen.activity, seen.time, seen.start


@pytest.mark.parametrize(
    "header",
    [
        "Case ID,Activity,Complete Timestamp,Start Timestamp",
        "case,event,completeTime,startTime",
        "case:concept:name,concept:name,time:timestamp,start_timestamp",
        "case concept:name,event concept:name,event time:timestamp,start",
        "_CASE_KEY,ACTIVITY_EN,EVENTTIME,START_TIME",
        "case_id,activity_id,complete,start",
        "PROC_INST_ID_,Task name,END_TIME_,START_TIME_",
        "Fall-ID,Tätigkeit,Endzeitpunkt,Startzeitpunkt",
        "Vorgangsnummer,Aktivitaet,Ende,Beginn",
        "ID del caso,Actividad,Fecha de fin,Fecha de inicio",
        "Zaaknummer,Activiteit,Eindtijd,Begintijd",
        "Numéro de dossier,Activité,Date de fin,Date de début",
        "Order ID,Status,Finished at (UTC),Started at (UTC)",
        "ticket,action,end timestamp,timestamp",
    ],
)
def test_usual_names_are_recognised_in_any_order(header):
    rows = [
        header.split(","),
        ["1", "a", "2024-01-01 10:00", "2024-01-01 09:00"],
        ["1", "b", "2024-01-01 12:00", "2024-01-01 11:00"],
    ]
    for step in (1, -1):
        assert guess("\n".join(",".join(row[::step]) for row in rows)) == tuple(rows[0])


@pytest.mark.parametrize(
    ("other", "first", "second"),
    [
        ("End date", "2024-03-01", "2024-03-01"),
        ("Due date", "2024-03-01", "2024-03-02"),
        ("Case start", "2023-03-01 10:00", "2023-03-01 10:00"),
        ("Time", "12", "31"),
        ("Processing time", "00:12:00", "00:31:00"),
        ("Completed", "0", "1"),
        ("End", "yes", "no"),
        ("End time", "", ""),
        ("ID", "1", "2"),
        ("Event ID", "1", "2"),
        ("Activity instance id", "1", "2"),
        ("Case type", "x", "x"),
    ],
)
def test_look_alike_columns_are_passed_over(other, first, second):
    rows = [f"{first},1,a,2024-01-01 10:00", f"{second},1,b,2024-01-02 10:00"]
    text = table(*rows, header=f"{other},case,activity,timestamp")
    assert guess(text) == ("case", "activity", "timestamp", None)


@pytest.mark.parametrize("name", ["created_at", "Gebucht am", "Start", "whatever"])
def test_the_only_column_of_dates_is_the_time(name):
    text = table("1,b,2024-01-02", "1,a,2024-01-01", header=f"case,activity,{name}")
    assert traces(text) == {"a b": 1}


@pytest.mark.parametrize(
    ("header", "option"),
    [
        ("x,activity,time,y", "case"),
        ("case notes,activity,time,y", "case"),
        ("case,x,time,y", "activity"),
        ("case,activity,Posted,Shipped", "time"),
        ("case,activity,Time,Time", "time"),
        ("order id,activity,time,invoice id", "case"),
    ],
)
def test_what_cannot_be_guessed_is_asked_and_still_previewed(header, option):
    rows = ["1,a,2024-01-01,2024-02-02", "1,b,2024-01-02,2024-02-01", "1,c,2024-01-03,2024-02-01"]
    text = table(*rows, header=header)
    with pytest.raises(Ambiguous, match=f"--{option}") as caught:
        read(text)
    seen = preview(text.encode())
    assert (caught.value.option, caught.value.choices) == (option, seen.columns)
    assert getattr(seen, option) is None
    assert seen.rows[0] == ("1", "a", "2024-01-01", "2024-02-02")


def test_columns_can_be_chosen():
    text = table("Report,", "P,Q,R,R", "1,a,2,1", "1,b,1,2", header="")
    assert traces(text, case="p", activity="Q", time="R") == {"b a": 1}
    assert traces(text, case="P", activity="Q", time="R (2)") == {"a b": 1}
    with pytest.raises(Ambiguous, match='no column "S"'):
        read(text, case="P", activity="S")
    with pytest.raises(Ambiguous, match="same column"):
        read(text, case="P", activity="P")


def test_no_time_column_can_be_chosen():
    assert traces(table("1,b,2024-01-02", "1,a,2024-01-01"), time="") == {"b a": 1}


def test_what_the_preview_shows_can_be_passed_back():
    text = table("1,b,2024-01-01,10:00", "1,a,2024-01-01,9:00", header="case,activity,Date,Time")
    seen = preview(text.encode())
    assert seen.time == seen.columns[-1] == "Date + Time"
    assert seen.rows[0][-1] == "2024-01-01 10:00"
    assert traces(text, case=seen.case, activity=seen.activity, time=seen.time) == {"a b": 1}


def test_duplicate_columns_that_agree_need_no_choice():
    assert traces(table("1,a,a", "1,b,b", header="case,activity,activity")) == {"a b": 1}


def test_a_table_with_no_header_loses_no_row():
    text = table("1,Task,2024-01-02", header="1,Order,2024-01-01")
    assert traces(text, case="column 1", activity="column 2") == {"Order Task": 1}


@pytest.mark.parametrize(
    "name", ["lifecycle:transition", "Event type", "registration_type", "status"]
)
def test_a_lifecycle_column_follows_the_lifecycle_rule(name):
    text = table("1,Start,a", "1,Complete,a", header=f"case,{name},activity")
    assert traces(text) == {"a": 1}
    assert traces(text, lifecycle="all") == {"a a": 1}


def test_transitions_outside_the_standard_stay_with_a_notice():
    text = table("1,a,queued", "1,a,taken", header="case,activity,lifecycle")
    assert traces(text) == {"a a": 1}
    assert "look like a repeat" in notices(text)


def test_activities_may_be_called_start_and_complete():
    assert traces(table("1,start", "1,complete", header="case,event")) == {"start complete": 1}


def test_suspicious_case_ids_get_a_notice():
    assert "just one event" in notices(table("1,a,", "2,b,"))
    assert "rounded" in notices(table("4.50012E+11,a,", "4.50012E+11,b,"))
