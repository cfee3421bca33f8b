"""Our PNML as pm4py and we read it, and pm4py's models as we read them."""

import random
from dataclasses import replace

import pm4py
import pytest
from pm4py.objects.bpmn.importer.variants import lxml as bpmn_importer
from pm4py.objects.petri_net.importer.variants import pnml as pnml_importer
from pm4py.objects.petri_net.obj import PetriNet, ResetNet
from pm4py.objects.petri_net.utils.petri_utils import add_arc_from_to

from patterngen.binding import bind
from patterngen.errors import Ambiguous, InputError
from patterngen.io.models.pnml.writing import pnml_of
from patterngen.io.models.read import read_model
from patterngen.log import log_of
from patterngen.net import Net, Transition, net_of
from tests.io.models.files import box, bpmn, contents, definitions, ptml
from tests.io.models.language import language, random_tree, spelled, tree_language

OPERATORS = ["sequence", "xor", "and", "or", "loop"]
LINE = net_of("a: i > p; b: p > o")
AWKWARD = {
    "weights": net_of("a: i > p p p; b: p > q; c: q q q > o"),
    "several finals": replace(LINE, finals=(("p",), ("o",))),
    "empty final": replace(net_of("a: i > p; b: p >"), finals=((),)),
    "empty initial": replace(net_of("a: > p; b: p > o"), initial=()),
    "no arcs": net_of("a: i > o; b: >"),
    "only silent": net_of("-: i > o"),
    "ids that XML does not allow": net_of("a: i > 1<& 1'&; b: 1<& 1'& > net; c: net > o"),
    "inclusive join": read_model(bpmn("start>and>a>or>c>end1 and>b>xor>or xor>end2")),
}


def through_pm4py(net, tmp_path):
    """Our file read by pm4py, and that written by pm4py, each taken back."""
    theirs = pnml_importer.import_net_from_string(pnml_of(net))
    pm4py.write_pnml(*theirs, str(tmp_path / "theirs.pnml"))
    return read_model(theirs), read_model(tmp_path / "theirs.pnml")


@pytest.mark.parametrize("case", AWKWARD)
def test_awkward_nets_keep_their_language(case, tmp_path):
    net = AWKWARD[case]
    for back in (read_model(pnml_of(net)), *through_pm4py(net, tmp_path)):
        assert language(back, 5) == language(net, 5) != set()


def test_random_nets_keep_their_structure_and_language(tmp_path):
    rng = random.Random(0)
    for _ in range(30):
        tree = random_tree(rng, OPERATORS, rng.randint(1, 6))
        net = read_model(ptml(tree))
        assert read_model(pnml_of(net)) == net
        for back in through_pm4py(net, tmp_path):
            assert language(back, 4) == tree_language(tree, 4), tree


def test_labels_come_back_exactly():
    labels = ["", " ", " a", "a", "a\r\nb", "a  b", "a\\nb", "<&\"'>]]>", "\0\x1b", "\ud800", "😀"]
    labels += ["$invisible$", "tau", "t1", "a+start"]
    transitions = (Transition(f"t{n}", label, ("i",), ("o",)) for n, label in enumerate(labels))
    net = Net(("i", "o"), tuple(transitions), ("i",), (("o",),), name="odd\0")
    assert read_model(pnml_of(net)) == net
    for log in (log_of([labels]), log_of([["a"]])):
        kept = bind(net, log, {"t1": "t1", "a+start": "a+start"})
        assert bind(read_model(pnml_of(kept)), log) == kept


def test_a_label_edited_in_another_tool_wins_over_the_kept_one():
    file = pnml_of(net_of("a  b: i > o")).replace(b"<text>a  b<", b"<text>c<")
    assert read_model(file).labels == ("c",)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("->('a', X('b', tau), +('c', 'd'))", "abcd abdc acd adc"),
        ("*('a', 'b', 'c')", "a aba aca"),
        ("O('a', 'b')", "a ab b ba"),
        ("<>(->('a', 'b'), 'c')", "abc cab"),
    ],
)
def test_process_trees(text, expected):
    assert spelled(read_model(pm4py.parse_process_tree(text)), 4) == expected


def test_a_tree_as_pm4py_saves_and_converts_it(tmp_path):
    tree = pm4py.parse_process_tree("->('a', *('b', 'c'), X(tau, +('d', 'e')))")
    pm4py.write_ptml(tree, str(tmp_path / "tree.ptml"))
    pm4py.write_bpmn(pm4py.convert_to_bpmn(tree), str(tmp_path / "tree.bpmn"), auto_layout=False)
    petri = pm4py.convert_to_petri_net(tree)
    for model in (*tmp_path.iterdir(), pm4py.convert_to_bpmn(tree), petri, petri[0]):
        assert spelled(read_model(model), 4) == "ab abcb abde abed"


def test_diagrams_keep_their_sub_processes_and_pools():
    first = contents("start>sub>c>end", sub=box("start1>and>a>kill and>b>end1"))
    file = definitions(
        f"<process id='p'>{first}</process><process id='q'>{contents('start2>x>end2')}</process>"
    )
    diagram = bpmn_importer.import_from_string(file)
    assert spelled(read_model(diagram, pool="p")) == "abc ac bac"
    with pytest.raises(Ambiguous):
        read_model(diagram)


def test_a_reset_arc_is_refused():
    net, place, transition = ResetNet(), PetriNet.Place("p"), PetriNet.Transition("t", "a")
    net.places.add(place)
    net.transitions.add(transition)
    add_arc_from_to(place, transition, net, type="reset")
    with pytest.raises(InputError, match="reset arc from 'p' to 't'"):
        read_model(net)
