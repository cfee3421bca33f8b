from dataclasses import replace

import pytest

from patterngen.binding import Mismatch, bind, mismatch
from patterngen.io.models.pnml.writing import pnml_of
from patterngen.io.models.read import read_model
from patterngen.log import log_of
from patterngen.net import Net, Transition
from tests.io.models.files import bpmn


def choice(*labels):
    transitions = (Transition(f"t{n}", label, ("i",), ("o",)) for n, label in enumerate(labels))
    return Net(("i", "o"), tuple(transitions), ("i",), (("o",),))


def bound(labels, activities, mapping=None, keeps_starts=False):
    log = replace(log_of([activities]), keeps_starts=keeps_starts)
    net = bind(choice(*labels), log, mapping)
    again = bind(net, log)
    assert (again, set(again.notices)) == (net, set(net.notices)), "binding twice changes nothing"
    return [t.label for t in net.transitions]


@pytest.mark.parametrize(
    "label",
    [
        "tau",
        "τ",
        "tau_3",
        "tauSplit_1",
        "tau from tree",
        "t17",
        "T1",
        "n4",
        "skip_2",
        "init_loop_3",
        "Gateway_0k3x9ab",
        "sid-0A1B2C3D-1111-2222-3333-444455556666",
    ],
)
def test_a_routing_name_is_silent_unless_the_log_has_it(label):
    assert bound([label, "a"], ["a"]) == [None, "a"]
    assert bound([label, "a"], [label]) == [label, "a"]


def test_a_task_that_is_numbered_as_the_activities_are_is_no_routing():
    tasks = {name: f"<task id='{name}' name='{name}'/>" for name in ("t1", "t2", "tau3")}
    diagram, log = read_model(bpmn("start>t1>t2>tau3>end", **tasks)), log_of([["t1"]])
    net = bind(diagram, log)
    assert net.labels == bind(read_model(pnml_of(net)), log).labels == ("t1", "t2")
    assert bind(read_model(pnml_of(diagram)), log).labels == ("t1",)


@pytest.mark.parametrize(
    "label",
    [
        "restaurant",
        "empty cart",
        "skip lunch",
        "t",
        "Task 1",
        "tax_1",
        "loop",
        "T1 check",
        "b (start)",
    ],
)
def test_other_names_stay_visible(label):
    assert bound([label], ["a"]) == [label]


@pytest.mark.parametrize(
    "label",
    [
        "Café bill+complete",
        "Café bill + COMPLETE",
        "Café bill\\ncomplete",
        "Café bill+",
        "Café bill (complete)",
        "CAFÉ BILL",
        " Café\r\nbill ",
        "Café\\nbill",
        "Café\u00a0 bill",
        "Cafe\u0301 bill",
    ],
)
def test_other_spellings_match(label):
    assert bound([label], ["Café bill", "b"]) == ["Café bill"]


def test_the_closest_spelling_wins_and_a_tie_matches_nothing():
    assert bound(["pay ", "PAY"], ["pay", "Pay"]) == ["pay", "PAY"]


def test_labels_that_the_net_tells_apart_by_case_stay_apart():
    assert bound(["a", "A"], ["a"]) == ["a", "A"]


def test_start_transitions_follow_the_log():
    labels = ["a+start", "a+complete", "b+start"]
    assert bound(labels, ["a"]) == [None, "a", None]
    assert bound(labels, ["a"], keeps_starts=True) == ["a", "a", "b+start"]


def test_a_log_classified_by_lifecycle_matches_by_stage():
    labels = ["a+start", "a", "b+start"]
    log = ["a+START", "a+COMPLETE", "b+COMPLETE"]
    assert bound(labels, log, keeps_starts=True) == ["a+START", "a+COMPLETE", "b+start"]


def test_a_plus_in_a_name_is_no_lifecycle():
    assert bound(["C++", "a+b", "x+start"], ["C++", "a", "x+start"]) == ["C++", "a+b", "x+start"]


def test_the_mapping_comes_first():
    mapping = {"a": None, "x": "b", "t1": "t1", "other net's": "a"}
    assert bound(["a", "x", "t1", "b"], ["a", "b"], mapping) == [None, "b", "t1", "b"]


def test_notices_and_mismatch():
    log = log_of([["a", "b", "c"]])
    assert bind(choice("a", None), log).notices == ()
    net = bind(choice("A", "t1", "b+start", "x"), log)
    listed = [notice.partition(": ")[2].partition(".")[0] for notice in net.notices]
    assert listed == ["'t1'", "'b+start'", "'A' as 'a'", "'x'"]
    assert mismatch(net, log) == Mismatch(("x",), ("b", "c"))


def test_sharing_no_label_is_warned_of_first():
    assert "shares no label" in bind(choice("x", "t1"), log_of([["a"]])).notices[0]
