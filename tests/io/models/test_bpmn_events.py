"""Named events, which are activities where the log records them."""

import pickle
from dataclasses import replace

import pm4py
import pytest

from patterngen.binding import bind
from patterngen.io.models.bpmn.origin import saved_origin, with_saved_origin
from patterngen.io.models.bpmn.picture import picture_of
from patterngen.io.models.bpmn.writing import bpmn_of
from patterngen.io.models.read import read_model
from patterngen.log import log_of
from tests.io.models.files import boundary, box, bpmn
from tests.io.models.language import spelled


def event(tag, name, inner=""):
    return f"<{tag}Event id='{{id}}' name='{name}'>{inner}</{tag}Event>"


CHAIN = bpmn(
    "start>a>wait>b>end",
    start=event("start", "s"),
    wait=event("intermediateCatch", "m"),
    end=event("end", "e"),
)
FAILING = box("start1>b>xor>end1 xor>fail", fail=event("end", "x", "<errorEventDefinition/>"))


@pytest.mark.parametrize(
    ("trace", "words"), [("ab", "ab"), ("amb", "amb"), ("sabe", "sabe"), ("aMb", "aMb")]
)
def test_an_event_is_an_activity_if_the_log_has_it(trace, words):
    log = log_of([trace])
    bound = bind(read_model(CHAIN), log)
    assert spelled(bound) == words
    assert any("log records them" in notice for notice in bound.notices) == (trace != "ab")
    silent = "Intermediate events are silent: 'm'."
    assert (silent in bound.notices) == ("m" not in trace.lower())
    again = bind(pickle.loads(pickle.dumps(bound)), log)
    assert (again, again.notices) == (bound, bound.notices)


def test_the_mapping_decides_and_outlasts_a_second_binding():
    net = read_model(CHAIN)
    assert spelled(bind(net, log_of(["amb"]), {"m": None})) == "ab"
    mapped = bind(net, log_of(["xpb"]), {"m": "p", "a": "x"})
    assert spelled(mapped) == "xpb"
    assert spelled(bind(mapped, log_of(["xpbe"]))) == "xpbe"


@pytest.mark.parametrize(
    ("paths", "special", "words"),
    [
        ("start>a>end on>c>end", {"on": boundary("a", more="name='x'")}, "a xc"),
        ("start>a>end on>c>end", {"a": FAILING, "on": boundary("a", "error", "name='x'")}, "b bxc"),
        ("start>x>end", {"start": event("start", "X")}, "x"),
    ],
    ids=["boundary", "thrown and caught", "named as a task"],
)
def test_an_event_happens_once(paths, special, words):
    assert spelled(bind(read_model(bpmn(paths, **special)), log_of(["abcx"]))) == words


def test_a_recorded_event_is_drawn_saved_and_written_as_an_activity():
    bound = bind(read_model(CHAIN), log_of(["amb"]))
    restored = with_saved_origin(replace(bound, origin=None), saved_origin(bound))
    assert ("catch", "m") in {(s.kind, s.activity) for s in picture_of(restored).shapes}
    assert spelled(read_model(bpmn_of(bound)[0])) == "amb"


def test_an_edited_net_is_left_as_it_is():
    net = read_model(CHAIN)
    edited = replace(net, places=(*net.places, "new"))
    assert bind(edited, log_of(["amb"])) == edited


def test_the_events_of_pm4py_objects(tmp_path):
    (tmp_path / "m.bpmn").write_bytes(CHAIN)
    net = read_model(pm4py.read_bpmn(str(tmp_path / "m.bpmn")))
    assert spelled(bind(net, log_of(["amb"]))) == "amb"
