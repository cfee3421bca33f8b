"""Nets as BPMN files: their language, their form, and what becomes of an uploaded layout."""

import json
import random
from collections import Counter
from dataclasses import replace
from itertools import combinations

import pm4py
import pytest
from lxml import etree

from patterngen import read_model, write_model
from patterngen.api import writing
from patterngen.api.writing import model_file
from patterngen.binding import bind
from patterngen.errors import InputError
from patterngen.io.models.bpmn.origin import saved_origin, with_saved_origin
from patterngen.io.models.bpmn.picture import picture_of
from patterngen.io.models.bpmn.writing import bpmn_of
from patterngen.io.models.read import pools_of
from patterngen.log import log_of
from patterngen.net import Net, Transition, net_of
from tests.io.models.files import bpmn, ptml
from tests.io.models.language import language, random_tree, spelled, tree_language
from tests.outside import DATA, needs_data

PARALLEL = net_of("a: i>p q; b: p>r; -: p>r; c: q>s; d: r s>o")


def kinds(picture):
    return Counter(shape.kind for shape in picture.shapes)


def check_form(picture):
    """Tasks have a name and one way in and out, and a gateway either splits or joins."""
    ways_in = Counter(flow.target for flow in picture.connectors)
    ways_out = Counter(flow.source for flow in picture.connectors)
    for shape in picture.shapes:
        ways = ways_in[shape.id], ways_out[shape.id]
        if shape.kind in ("xor", "and"):
            assert min(ways) == 1 < max(ways)
        else:
            assert ways == {"start": (0, 1), "task": (1, 1), "end": (1, 0)}[shape.kind]
            assert bool(shape.name) == (shape.kind == "task")


def random_net(rng):
    """With weights, several tokens and final markings, and steps without inputs or outputs."""
    places = "iopqr"[: rng.randint(3, 5)]
    transitions = []
    for number in range(rng.randint(2, 7)):
        label = rng.choice(["a", "b", "c", None])
        inputs = rng.choices(places, k=rng.choice([1] * 9 + [2] * 3 + [0 if label else 1]))
        # Only visible steps add tokens, or the oracle would never finish.
        size = rng.choice([1] * 9 + [0] + [2 if label else len(inputs)] * 3)
        outputs = rng.choices(places, k=size)
        transitions.append(Transition(f"t{number}", label, tuple(inputs), tuple(outputs)))
    initial = rng.choice([("i",)] * 4 + [("i", "p"), ("i", "i")])
    finals = rng.choice([(("o",),)] * 4 + [(("o",), ("o", "p")), (("o", "o"),), ((),)])
    return Net(tuple(places), tuple(transitions), initial, finals)


def test_any_net_keeps_its_language():
    rng, compared = random.Random(0), 0
    while compared < 80:
        net = random_net(rng)
        expected = language(net, 3)
        try:
            check_form(picture_of(net))
        except InputError:
            assert not expected
            continue
        assert language(read_model(bpmn_of(net)[0]), 3) == expected, net.transitions
        compared += bool(expected)


def test_trees_give_diagrams_that_never_get_stuck():
    rng = random.Random(0)
    for _ in range(40):
        tree = random_tree(rng, ["sequence", "xor", "and", "or", "loop"], rng.randint(1, 7))
        net = read_model(ptml(tree))
        content, notices = bpmn_of(net)
        check_form(picture_of(net))
        assert language(read_model(content), 4) == tree_language(tree, 4), tree
        assert not notices, tree


def test_a_silent_skip_is_a_flow():
    picture = picture_of(PARALLEL)
    assert kinds(picture) == {"start": 1, "task": 4, "and": 2, "xor": 2, "end": 1}
    (skip,) = (flow for flow in picture.connectors if "t.2" in flow.parts)
    by_id = {shape.id: shape for shape in picture.shapes}
    assert by_id[skip.source].kind == by_id[skip.target].kind == "xor"


def test_what_a_diagram_cannot_show_is_said():
    remembering = net_of("a: i>p x; b: i>p y; c: p x>o; d: p y>o; e: never>o")
    content, (left_out, stuck) = bpmn_of(remembering)
    assert spelled(read_model(content)) == "ac bd"
    assert left_out.endswith("no complete run has them: 'e'.")
    assert "get stuck at a parallel join" in stuck


def test_several_ends_need_no_extra_gateways():
    edited = replace(read_model(bpmn("start>a a>b>end1 a>c>end2")), origin=None)
    assert kinds(picture_of(edited)) == {"start": 1, "task": 3, "and": 1, "xor": 1, "end": 1}
    assert spelled(read_model(bpmn_of(edited)[0])) == "abc acb"


def test_labels_come_back_exactly():
    labels = ["a", "a ", "two\nlines", "<b>&\"'", "bell\a", "申請", "tau"]
    transitions = (Transition(f"t{n}", label, ("i",), ("o",)) for n, label in enumerate(labels))
    content, _ = bpmn_of(Net(("i", "o"), tuple(transitions), ("i",), (("o",),)))
    assert read_model(content).labels == tuple(sorted(labels))
    assert "Renamed" in read_model(content.replace(b'name="a "', b'name="Renamed"')).labels


def test_the_layout_is_whole_and_nothing_overlaps():
    picture = picture_of(read_model(bpmn_of(PARALLEL)[0]))
    assert picture.is_placed
    boxes = {shape.id: shape.box for shape in picture.shapes}
    assert not any(one.overlaps(other) for one, other in combinations(boxes.values(), 2))
    for flow in picture.connectors:
        for key, (x, y) in ((flow.source, flow.points[0]), (flow.target, flow.points[-1])):
            box = boxes[key]
            beyond = max(abs(x - box.x) - box.width / 2, abs(y - box.y) - box.height / 2)
            assert abs(beyond) <= 1


def test_the_suffix_chooses_the_format_and_pm4py_reads_it(tmp_path):
    write_model(PARALLEL, tmp_path / "model.BPMN")
    by_pm4py = pm4py.convert_to_petri_net(pm4py.read_bpmn(str(tmp_path / "model.BPMN")))
    assert spelled(read_model(by_pm4py)) == "abcd acbd acd"
    write_model(PARALLEL, tmp_path / "model.xml")
    assert etree.parse(tmp_path / "model.xml").getroot().tag == "pnml"


def test_refusals_say_why_and_name_pnml(tmp_path, monkeypatch):
    with pytest.raises(InputError, match=r"no complete run.* PNML"):
        write_model(net_of("a: i>p; b: i>q; c: p q>o"), tmp_path / "model.bpmn")
    assert not list(tmp_path.iterdir())
    monkeypatch.setattr(writing, "bpmn_of", lambda net: (bpmn("start>a>c>d>end"), ()))
    with pytest.raises(InputError, match=r"not have the same runs.* PNML"):
        model_file(PARALLEL, ".bpmn")


@pytest.fixture
def upload():
    """A diagram whose tasks lie where no layout would put them."""
    root = etree.fromstring(bpmn_of(PARALLEL)[0])
    for bounds in root.iter("{*}Bounds"):
        bounds.set("y", str(int(bounds.get("y")) + 5000))
    return read_model(etree.tostring(root))


def is_own(net):
    picture = picture_of(net)
    return picture.is_placed and all(shape.box.y > 5000 for shape in picture.shapes)


def test_an_upload_keeps_its_layout_until_it_is_edited(upload):
    mapped = bind(upload, log_of(["xbcd"]), {"a": "x"})
    assert is_own(mapped)
    assert {shape.activity for shape in picture_of(mapped).shapes} == {None, *"xbcd"}
    again = read_model(bpmn_of(mapped)[0])
    assert is_own(again)
    assert spelled(again) == "xbcd xcbd xcd"
    assert not is_own(replace(upload, origin=None))
    skip = Transition("skip", None, upload.initial, upload.finals[0])
    edited = replace(upload, transitions=(*upload.transitions, skip))
    assert not is_own(edited)
    assert saved_origin(edited) is None
    assert spelled(read_model(bpmn_of(edited)[0])) == "- abcd acbd acd"


def test_a_task_that_was_made_silent_is_not_written(upload):
    silenced = bind(upload, log_of(["abd"]), {"c": None})
    assert is_own(silenced)
    assert spelled(read_model(bpmn_of(silenced)[0])) == "abd ad"


def test_an_origin_is_saved_as_json(upload):
    saved = json.loads(json.dumps(saved_origin(upload)))
    bare = replace(upload, origin=None)
    assert is_own(with_saved_origin(bare, saved))
    for damage in ({"xml": 1}, {"xml": "<a"}, {"events": [1]}):
        with pytest.raises(InputError):
            with_saved_origin(bare, saved | damage)


def test_an_upload_without_coordinates_gets_a_layout_of_its_own_nodes():
    simulation = b"<simulation xmlns='urn:other'/></definitions>"
    file = bpmn("start>or1>a>or2>end or1>b>or2").replace(b"</definitions>", simulation)
    content, _ = bpmn_of(read_model(file))
    assert b"simulation" not in content
    picture = picture_of(read_model(content))
    assert picture.is_placed
    assert kinds(picture) == {"start": 1, "or": 2, "task": 2, "end": 1}


@needs_data
def test_one_pool_of_several_is_written_alone():
    path = DATA / "dialects" / "bpmnio_A4_pools_subprocesses.bpmn"
    for pool in pools_of(path):
        net = read_model(path, pool=pool)
        again = read_model(bpmn_of(net)[0])
        assert again == net
        assert picture_of(net).is_placed
        assert picture_of(again) == picture_of(net)


@needs_data
@pytest.mark.parametrize("name", ["SEPSIS_im", "BPIC12_im", "BPIC12_sm", "BPIC15_2f_sm"])
def test_mined_nets_are_written_and_checked(name):
    net = read_model(DATA / "models" / f"{name}.pnml")
    assert model_file(net, ".bpmn").notices == ()
    check_form(picture_of(net))
