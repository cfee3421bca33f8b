from dataclasses import replace

import pytest
from lxml import etree

from patterngen.io.models.bpmn.picture import picture_of
from patterngen.io.models.read import read_model
from patterngen.net import net_of
from patterngen.views.drawing.net import net_svg
from patterngen.views.findings import demand_of
from tests.outside import DATA, needs_data
from tests.views.drawing.test_net import activities, body_of, box_of, boxes, drawn, holds, titles
from tests.views.examples import AWKWARD, SEQUENCE, awkward, model_of, with_class

LOOSE = net_of("A: i > p; B: p > q; -: p > q; -: q > k l; C: k > m; D: l > n; -: m n > o")
SKIP, SPLIT = "t.2", "t.3"


def parsed(net, **options):
    return etree.fromstring(net_svg(net, **options))


def ids(root, name):
    return {element.get("data-id") for element in with_class(root, name)} - {None}


def arcs(root, role):
    return {
        (arc.get("data-from"), arc.get("data-to")) for arc in with_class(root, f"pg-{role}-arc")
    }


def test_excess_marks_silent_transitions_with_their_arcs_and_a_sign():
    root = parsed(LOOSE, excess={SKIP}, standalone=True)
    assert ids(root, "pg-excess") == {SKIP}
    assert arcs(root, "excess") == {("p", SKIP), (SKIP, "q")}
    assert "▲" in "".join(with_class(root, "pg-excess")[0].itertext())
    assert root.get("data-focus") and "Allows too much" in "".join(root.itertext())


def test_in_bpmn_a_skip_is_marked_as_its_flow_and_a_split_as_its_gateway():
    skip = parsed(LOOSE, excess={SKIP}, notation="bpmn")
    ((source, target),) = arcs(skip, "excess")
    assert {source, target} == ids(skip, "pg-xor") and not ids(skip, "pg-excess")
    split = parsed(LOOSE, excess={SPLIT}, notation="bpmn")
    (gateway,) = ids(split, "pg-excess")
    assert gateway in ids(split, "pg-and")
    assert sum(arc.get("data-from") == gateway for arc in with_class(split, "pg-arc")) == 2


def test_an_edit_shows_the_nodes_and_arcs_that_it_removes_and_adds():
    kept = [t for t in LOOSE.transitions if t.id != SKIP]
    rewired = (replace(t, inputs=("i",)) if t.label == "B" else t for t in kept)
    root = parsed(replace(LOOSE, transitions=tuple(rewired)), before=LOOSE, standalone=True)
    assert ids(root, "pg-removed") == {SKIP}
    assert arcs(root, "removed") == {("p", SKIP), (SKIP, "q"), ("p", "t.1")}
    assert arcs(root, "added") == {("i", "t.1")}
    assert "Removed" in "".join(root.itertext())


def test_bpmn_has_the_same_tints_marks_and_ghosts():
    model = model_of("ABC ACB AXXC ABBYBYC", SEQUENCE)

    def looks(root):
        return {
            t.get("data-activity"): (t.get("class"), body_of(t).get("fill"), t.findtext("{*}title"))
            for t in with_class(root, "pg-transition")
        }

    for finding in model.findings:
        petri, bpmn = (
            drawn(model, chosen=demand_of(finding), notation=n) for n in ("petri", "bpmn")
        )
        assert looks(bpmn) == looks(petri)
        assert titles(bpmn, "pg-missing") == titles(petri, "pg-missing")
        assert with_class(bpmn, "pg-event") and not with_class(bpmn, "pg-place")


def test_names_show_as_typed_in_bpmn():
    root = drawn(awkward().models[3], notation="bpmn")
    assert {t.findtext("{*}text") for t in with_class(root, "pg-transition")} == set(AWKWARD)


def test_ringed_activities_are_in_focus():
    root = parsed(LOOSE, ringed=("C", "D"))
    assert activities(root, "pg-selected") == ["C", "D"]
    assert [holds(box_of(root, "data-focus"), boxes(root)[a]) for a in "ACD"] == [False, True, True]


@needs_data
@pytest.mark.parametrize("name", ["bizagi_A2", "sepsis_apromore", "signavio_implicit_split"])
def test_an_uploaded_diagram_keeps_its_layout_until_it_is_edited(name):
    net = read_model(DATA / "dialects" / f"{name}.bpmn")
    own = {shape.activity: shape.box for shape in picture_of(net).shapes if shape.activity}
    found = boxes(parsed(net, notation="bpmn"))
    assert found == {activity: pytest.approx(box, abs=0.02) for activity, box in own.items()}
    twin = replace(next(t for t in net.transitions if t.label), id="new", label="New")
    edited = boxes(parsed(replace(net, transitions=(*net.transitions, twin)), notation="bpmn"))
    assert edited.keys() == {*own, "New"} and all(edited[a] != own[a] for a in own)
