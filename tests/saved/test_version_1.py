"""A file that format version 1 wrote opens whole in every release. Never write it anew.

It holds the claims sample's log and one of its nets, and three small models made for this test.
"""

import hashlib
import json
from pathlib import Path

import pytest

from patterngen import LogFilter, Settings
from patterngen.binding import bind
from patterngen.cli import main
from patterngen.io.models.bpmn.picture import picture_of
from patterngen.messages import Option, options_in
from patterngen.net import Net, Transition
from patterngen.saved import read_saved

FILE = Path(__file__).with_name("version_1.patterngen")


@pytest.fixture(scope="module")
def saved():
    return read_saved(FILE, FILE.name)


def test_the_file_is_the_one_that_was_written():
    digest = "bc7a1802310aa015f4a1b4f5efc92cdfebd5736969af424e3a37eef58866fbc3"
    assert hashlib.sha256(FILE.read_bytes()).hexdigest() == digest


def test_the_log(saved):
    log = saved.log
    assert (log.name, log.keeps_starts) == ("claims", False)
    assert log.counts() == {"cases": 3000, "events": 32517, "variants": 335, "activities": 16}
    assert len({case for variant in log.variants for case in variant.all_case_ids()}) == 3000
    assert log.variants[0].all_case_ids()[::400] == ("CL-0012", "CL-2611")
    assert log.overlaps == {
        ("Check for fraud", "Get repair quote"): 390,
        ("Check for fraud", "Inspect damage"): 497,
        ("Get repair quote", "Inspect damage"): 520,
        ("Inform broker", "Send rejection"): 74,
    }
    (notice,) = log.notices
    assert notice.startswith("Left out 32,517 events")
    assert options_in(notice) == (Option("lifecycle", "all"),)


def test_the_filter_and_the_settings(saved):
    assert saved.filter == LogFilter(
        starts_with=["Register claim"],
        ends_with=["Close claim"],
        drop_activities=["Send reminder"],
        min_activity=0.1,
        top_variants=0.9,
    )
    assert saved.settings == Settings(
        oracle="overlap",
        noise=0.02,
        count="cases",
        occurrence=0.3,
        balance=0.25,
        matching="interleavings",
        budget=45,
    )


def test_the_models(saved):
    assert [(m.name, m.origin, m.about, m.net.size) for m in saved.models] == [
        ("Split Miner", "sample", "Part of the sample", 94),
        ("Handbook", "upload", "From handbook.bpmn", 20),
        ("Handbook, edited", "edit", "Handbook with 2 edits", 34),
        ("Weights and two ends", "upload", "From odd.pnml", 16),
    ]
    transitions = (
        Transition("t.0", "Register claim", ("i",), ("p", "p")),
        Transition("t.1", "Check policy", ("p", "p"), ("q",)),
        Transition("t.2", "Close claim", ("q",), ("o",)),
        Transition("t.3", "Prüfung  <ß>", ("q",), ("q",)),
    )
    assert saved.models[3].net == Net(("i", "p", "q", "o"), transitions, ("i",), (("o",), ("q",)))


def test_the_mapping_and_the_edits(saved):
    source, edited = saved.models[1:3]
    assert source.mapping == {"Look at the policy": "Check policy", "File away": None}
    assert (edited.history.source, edited.history.source_name) == (1, "Handbook")
    assert [(text, net.size) for text, net in edited.history.edits] == [
        ("Let Check policy repeat.", 28),
        ("Let Pay claim repeat.", 31),
    ]
    assert edited.net.literal == {"Check policy"}
    assert edited.net.notices[0].startswith("Events count as activities")


def test_a_diagram_keeps_its_layout_and_its_events_also_behind_an_undo(saved):
    source, edited = saved.models[1:3]
    assert source.net.notices == ()
    for net in (bind(source.net, saved.log, source.mapping), edited.history.edits[0][1]):
        shapes = {shape.id: shape for shape in picture_of(net).shapes}
        assert shapes["start"].activity == "Register claim"
        assert shapes["reject"].box.y - shapes["pay"].box.y == 200


def test_it_scores_as_its_parts_did_before_they_were_saved(capsys):
    assert main(["score", str(FILE), "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert result["log"] == {"cases": 2704, "events": 27495, "variants": 52, "activities": 14}
    figures = [m[key] for m in result["models"] for key in ("generalization", "fitness")]
    expected = [0.570667, 0.928363, 0, 0.659271, 0, 0.659271, 0, 0.410905]
    assert figures == pytest.approx(expected, abs=1e-6)
