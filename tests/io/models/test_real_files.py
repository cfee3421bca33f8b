"""Models that other tools wrote."""

from dataclasses import replace
from xml.etree import ElementTree

import pm4py
import pytest

import patterngen
from patterngen.alignment import align
from patterngen.binding import bind
from patterngen.errors import InputError
from patterngen.io.models.pnml.writing import pnml_of
from patterngen.io.models.read import pools_of, read_model
from patterngen.log import log_of
from tests.io.models.bpmn_game import Game
from tests.io.models.language import language
from tests.outside import DATA, expected, needs_data

pytestmark = needs_data

DIALECTS = DATA / "dialects"
CASES = {k: v for k, v in expected("cases/expected.json", {}).items() if "accepts" in v}
FIELD = {k: v for k, v in expected("field/expected.json", {}).items() if k.endswith(".bpmn")}
INSURANCE = "Closing of Insurance Contract"


@pytest.mark.parametrize("name", CASES)
def test_cases(name):
    accepts, rejects = ({*map(tuple, CASES[name][key])} for key in ("accepts", "rejects"))
    words = language(bind(read_model(DATA / "cases" / name), log_of(accepts)), 4)
    assert accepts <= words
    assert not rejects & words


@pytest.mark.parametrize("name", FIELD)
def test_diagrams_from_the_field(name):
    accepts, rejects = (FIELD[name][key] for key in ("accepts", "rejects"))
    net = bind(read_model(DATA / "field" / name), log_of(accepts + rejects))
    for trace in accepts + rejects:
        fits = all(move.kind in ("sync", "silent") for move in align(net, trace))
        assert fits == (trace in accepts), trace


def test_nets_that_cannot_be_scored():
    with pytest.raises(InputError, match=r"no complete run.* tokens in p"):
        patterngen.evaluate(log_of(["ac"]), DATA / "cases" / "cannot_finish.pnml")
    with pytest.raises(InputError, match="reset arc from 'B1' to 't2'"):
        read_model(DIALECTS / "apromore_reset_arc.pnml")


@pytest.mark.parametrize(
    ("name", "longest", "words"),
    [
        ("signavio_implicit_split.bpmn", 5, ["Task"]),
        ("bizagi_A2.bpmn", 5, ["Task 1,Task 2", "Task 1,Task 3", "Task 1,Task 4"]),
        ("jbpt2_yasper.pnml", 4, ["a,d", "a,b,c", "a,c,b", "a,d,e,d"]),
        ("prom5_sap.pnml", 5, [INSURANCE, "Index Series", "Revaluation"]),
        ("pipe_producer_consumer.xml", 5, [""]),
    ],
)
def test_small_languages(name, longest, words):
    assert set(map(",".join, language(read_model(DIALECTS / name), longest))) == set(words)


def test_woped():
    nested = language(read_model(DIALECTS / "woped_multipage_subprocesses.pnml"), 9)
    assert len(nested) == 2 * 5  # One of two tasks inside, and five places for t2 beside them.
    assert ("t1", "sub1_t1", "sub1_t3", "sub1_sub1_t2", "sub1_sub1_t3", "t2", "t3") in nested
    loan = language(read_model(DIALECTS / "woped_operators_loan.pnml"), 9)
    assert len(loan) == 6 * 2  # Three checks in any order, then approval or rejection.


def test_pools_and_sub_processes():
    file = DIALECTS / "bpmnio_A4_pools_subprocesses.bpmn"
    first, second = (language(read_model(file, pool=pool)) for pool in pools_of(file))
    assert first == {("Task 1", "Task 2")}
    assert {"".join(task[-1] for task in word) for word in second} == {"3456", "3465", "3645"}


@pytest.mark.parametrize(
    "name", ["M1_prom6_invisible_no_finalmarking.pnml", "roadfines_imf.apnml", "../models/a42.pnml"]
)
def test_prom6_nets_are_those_that_pm4py_reads(name):
    def shape(net):
        return sorted((t.id, t.label, len(t.inputs), len(t.outputs)) for t in net.transitions)

    theirs = pm4py.read_pnml(str(DIALECTS / name), auto_guess_final_marking=True)
    assert shape(read_model(DIALECTS / name)) == shape(read_model(theirs))


def game_of(file):
    """The token game of a flat diagram, and the letter that stands for each task's name."""
    kinds = {"startEvent": "start", "endEvent": "end", "exclusiveGateway": "xor"}
    kinds |= {"parallelGateway": "and", "inclusiveGateway": "or"}
    first, last, letters, paths = {}, {}, {}, []
    process = ElementTree.parse(file).find("{*}process")
    for n, element in enumerate(process):
        tag, key = element.tag.partition("}")[2], element.get("id")
        if tag == "task":
            letter = letters.setdefault(element.get("name"), chr(ord("A") + len(letters)))
            first[key] = last[key] = f"{letter}{n}"
        elif tag in kinds:
            first[key] = last[key] = kinds[tag] + ("" if tag == "startEvent" else str(n))
        if element.find("{*}standardLoopCharacteristics") is not None:
            paths.append(f"{first[key]}>xor{n}>{first[key]}")
            last[key] = f"xor{n}"
    for flow in process.iterfind("{*}sequenceFlow"):
        paths.append(f"{last[flow.get('sourceRef')]}>{first[flow.get('targetRef')]}")
    return Game({"": " ".join(paths)}, {}), letters


@pytest.mark.parametrize(
    ("name", "longest"),
    [
        ("sepsis_apromore.bpmn", 11),
        ("production_splitminer_or.bpmn", 9),
        ("repair_apromore.bpmn", 12),
    ],
)
def test_diagrams_have_the_language_of_the_token_game(name, longest):
    game, letters = game_of(DIALECTS / name)
    net = read_model(DIALECTS / name)
    short = tuple(replace(t, label=letters.get(t.label)) for t in net.transitions)
    words = game.language(longest)
    assert language(replace(net, transitions=short), longest) == words
    assert len(words) > 50


def test_the_fourteen_loop_markers_are_kept():
    net = read_model(DIALECTS / "production_splitminer_or.bpmn")
    back = {(t.outputs, t.inputs) for t in net.transitions if t.label is None}
    assert sum((t.inputs, t.outputs) in back for t in net.transitions if t.label) == 14
    assert net.notices == ("Left out, because no sequence flow touches them: 'foobar'.",)


@pytest.mark.parametrize(
    ("log", "models", "least_fitness"),
    [
        ("repair_log.xes.gz", "repair_*.*[nl]", 0.99),
        ("jbpt2_log.xes", "jbpt2_*.pnml", 1),
        ("ibm_s898_noise10.xes", "ibm_*.pnml", 0.9),
        ("production_disco.xes.gz", "production_*.bpmn", 0.7),
    ],
)
def test_models_fit_their_logs_and_score_the_same_once_written(log, models, least_fitness):
    result = patterngen.evaluate(DIALECTS / log, sorted(DIALECTS.glob(models)))
    again = patterngen.evaluate(result.log, [pnml_of(m.score.net) for m in result.models])
    for model, same in zip(result.models, again.models, strict=True):
        assert set(model.score.net.labels) <= set(result.log.activities)
        assert model.fitness >= least_fitness
        for figure in ("generalization", "fitness", "precision"):
            assert getattr(same, figure) == pytest.approx(getattr(model, figure), abs=1e-12)
