import subprocess
import sys

import pytest

from patterngen.errors import Ambiguous, InputError
from patterngen.io.logs.read import preview
from tests.io.logs.files import event, mxml, notices, read, traces, xes
from tests.outside import ROOT

A_B = xes("ab")
STARTED = [
    event("a", "START"),
    event("a", "Complete"),
    event("b", "assign"),
    event("b", "complete"),
]
CLASSIFIERS = (
    '<classifier name="Both" keys="concept:name lifecycle:transition"/>'
    '<classifier name="Quoted" keys="\'work type\' concept:name"/>'
    '<classifier name="Spaced" keys="work type"/>'
)
TYPED = xes([event("a", "complete", more='<int key="work type" value="7"/>')], header=CLASSIFIERS)
NESTED = '<string key="x" value="y"><string key="concept:name" value="z"/></string>'


def default(key, value, scope="event"):
    return f'<global scope="{scope}"><string key="{key}" value="{value}"/></global>'


@pytest.mark.parametrize(
    "text",
    [
        A_B.replace("<log>", '<log xmlns="http://www.xes-standard.org/">'),
        A_B.replace("<", "<x:")
        .replace("<x:/", "</x:")
        .replace("<x:?", "<?")
        .replace("<x:log>", '<x:log xmlns:x="u">'),
        A_B.replace('"', "'"),
        A_B.replace('key="concept:name" value="b"', 'value="b" key="concept:name"'),
        A_B.replace('"concept:name" value="b"', '"concept&#58;name" value="&#98;"'),
        A_B.replace("/>", "></string>"),
        A_B.replace("</trace>", f"<!-- {event('z')}</trace><trace> --></trace>"),
        A_B.replace("<log>", f"<log><!-- <trace>{event('z')}</trace> -->"),
        A_B.replace("</log>", f"</log><!-- <trace>{event('z')}</trace> -->"),
        A_B.replace("</event>", NESTED + "</event>"),
        A_B.replace("<event>", f'<event><list key="l"><values>{NESTED}</values></list>'),
        A_B.replace("<log>", '<!DOCTYPE log SYSTEM "absent.dtd"><log>'),
        A_B.replace("UTF-8", "UTF-16"),
        "\ufeff\n  " + A_B,
        A_B.encode("utf-16"),
        A_B.encode("utf-16-be"),
    ],
    ids=lambda _: "",
)
def test_any_spelling_of_the_xml_reads_the_same(text):
    assert traces(text) == {"a b": 1}


@pytest.mark.parametrize("declared", ["ISO-8859-1", "windows-1252", "UTF-8"])
def test_a_code_page_is_read_whether_or_not_it_is_declared(declared):
    content = xes(["ü".join(event("x").split("x"))]).replace("UTF-8", declared).encode("cp1252")
    assert traces(content) == {"ü": 1}
    assert ("cp1252" in notices(content)) == (declared == "UTF-8")


def test_escaped_names_are_unescaped():
    assert traces(xes([event("R&D <1>"), event('say "hi"')])) == {'R&D <1> say "hi"': 1}


def test_file_order_holds_against_the_timestamps():
    text = xes([event("b", minute=9), event("c"), event("a", minute=1)])
    assert traces(text) == {"b c a": 1}
    assert "In 1 case the timestamps run against" in notices(text)


def test_empty_traces_and_traces_of_the_same_name_count():
    text = xes("a", "a", "").replace("c1", "c0").replace("</log>", "<trace/></log>")
    assert traces(text) == {"a": 2, "": 2}


def test_only_the_first_case_ids_are_kept():
    cases = [STARTED, STARTED[1:]] * 5
    assert read(xes(*cases)).variants[0].case_ids == ("c0", "c1", "c2", "c3", "c4")


@pytest.mark.parametrize(
    ("lifecycle", "trace", "keeps_starts"),
    [("auto", "a b c d", False), ("all", "a a b b c d", True), ("complete", "a b d", False)],
)
def test_lifecycle(lifecycle, trace, keeps_starts):
    text = xes([*STARTED, event("c", "In Progress"), event("d")])
    assert traces(text, lifecycle=lifecycle) == {trace: 1}
    assert read(text, lifecycle=lifecycle).keeps_starts == keeps_starts


def test_without_complete_events_every_event_stays():
    text = xes([event("a", "start"), event("b", "schedule")])
    assert traces(text) == {"a b": 1}
    with pytest.raises(Ambiguous, match="no complete events"):
        read(text, lifecycle="complete")


def test_the_lifecycle_rule_looks_at_the_whole_log_and_says_what_it_drops():
    text = xes([event("z", "start")], STARTED, [event("a", "complete"), event("b", "complete")])
    assert traces(text) == {"": 1, "a b": 2}
    assert "Left out 3 events" in notices(text)
    assert 'never complete: "z"' in notices(text)


def test_global_defaults_fill_in_for_missing_attributes():
    header = default("concept:name", "Other") + default("lifecycle:transition", "complete")
    text = xes([event("a", "start"), event("a"), event()], header=header)
    assert traces(text) == {"a Other": 1}
    assert 'default, "Other"' in notices(text)


@pytest.mark.parametrize(
    "header", ["", default("concept:name", "__INVALID__"), default("concept:name", "x", "trace")]
)
def test_events_without_a_name_are_left_out_with_a_notice(header):
    text = xes([event("a"), event(), event(" ")], header=header)
    assert traces(text) == {"a": 1}
    assert "2 events with no activity name" in notices(text)


def test_events_outside_traces_are_left_out_with_a_notice():
    text = xes("a", header=event("y")).replace("</log>", event("z") + "</log>")
    assert traces(text) == {"a": 1}
    assert "2 events outside any trace" in notices(text)


@pytest.mark.parametrize(
    ("classifier", "name"),
    [("Both", "a+complete"), ("quoted", "7+a"), ("Spaced", "7"), ("work type", "7")],
)
def test_a_classifier_names_the_activities(classifier, name):
    assert traces(TYPED, classifier=classifier) == {name: 1}


def test_an_unknown_classifier_lists_the_known_ones():
    with pytest.raises(Ambiguous) as caught:
        read(TYPED, classifier="Nope")
    assert (
        caught.value.choices[:3]
        == preview(TYPED.encode()).classifiers
        == ("Both", "Quoted", "Spaced")
    )


def test_without_concept_names_a_classifier_is_taken_or_asked_for():
    case = [event(more='<string key="work type" value="w"/>')]
    assert traces(xes(case, header=CLASSIFIERS)) == {"w": 1}
    with pytest.raises(Ambiguous, match="--classifier"):
        read(xes(case))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (A_B[:-3], "ends early"),
        (A_B[:-7], "ends early"),
        (A_B.replace('"b"', '"R&D"'), "not well-formed XML at line 5"),
        (A_B.replace('"b"', '"&nbsp;"'), "not well-formed XML at line 5"),
        (A_B.replace("</event>", "", 1), "not well-formed"),
        (A_B + A_B, "not well-formed"),
        (xes(""), "no events"),
        (xes(), "no traces"),
        ("<log><events/><objects/></log>", "object-centric"),
    ],
)
def test_a_broken_log_gives_no_result(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_unknown_is_a_standard_transition_but_no_default():
    assert traces(xes([event("a", "UNKNOWN"), event("a", "complete")])) == {"a": 1}
    header = default("lifecycle:transition", "UNKNOWN")
    assert traces(xes([event("a"), event("b", "complete")], header=header)) == {"a b": 1}


def test_mxml_follows_the_same_rules():
    text = mxml([("a", "start", 1), ("b", "complete", 2), ("a", "complete", 3)], [])
    assert traces(text) == {"b a": 1, "": 1}
    assert read(text).overlaps == {("a", "b"): 1}


def test_mxml_keeps_transitions_outside_the_standard():
    text = mxml([("a", "x", 1), ("b", "complete", 2)])
    assert traces(text.replace(">x<", ' unknowntype="wait">unknown<')) == {"a b": 1}


def test_reading_xes_imports_no_table_library():
    script = (
        "import sys; from patterngen.io.logs.read import read_log; read_log(sys.stdin.buffer);"
        "print(sorted({'pandas', 'pyarrow', 'pm4py'} & set(sys.modules)))"
    )
    done = subprocess.run(
        [sys.executable, "-c", script], input=A_B.encode(), capture_output=True, cwd=ROOT
    )
    assert done.stdout.strip() == b"[]"
