import json

import pytest

from patterngen import write_model
from patterngen.cli import main
from patterngen.net import net_of
from tests.test_api import LOG, MODEL, SCORE


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def call(*words, status=0):
        assert main([str(word) for word in words]) == status
        return capsys.readouterr()

    return call


def test_score_as_json(run):
    result = json.loads(run("score", LOG, MODEL, "--json").out)
    assert list(result) == ["log", "settings", "patterns", "models", "notices"]
    assert result["log"] == {"cases": 4500, "events": 28300, "variants": 9, "activities": 4}
    assert result["patterns"]["repetitive"] == {"traces": 3, "patterns": 4, "weight": 2900}
    (model,) = result["models"]
    keys = """name exact generalization repetitive concurrent fitness precision excess overall
        solid_generalization findings excess_findings"""
    assert list(model) == keys.split()
    assert model["generalization"] == SCORE
    assert {
        "kind": "repetitive",
        "activities": ["A", "X"],
        "weight": 400,
        "fulfilment": 0.5,
        "loss": pytest.approx(200 / 7400),
        "thin": False,
    } in model["findings"]


def test_the_papers_figures_as_a_table(run):
    flags = "--oracle local --occurrence 0 --balance 1 --matching interleavings"
    rows = [line.split() for line in run("score", LOG, MODEL, *flags.split()).out.splitlines()]
    assert ["running_example", "0.8606", "0.8736", "0.8462"] in [row[:4] for row in rows]


def test_baselines_and_report(run, tmp_path):
    shown = run("score", LOG, MODEL, "--json", "--baselines", "--report", "report.html")
    values = json.loads(shown.out)["models"][0]["baselines"]
    assert list(values) == ["negative_events", "anti_alignments", "token_based"]
    assert 0 < values["negative_events"] < 1
    assert "0.81" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_an_estimate_is_marked_in_the_table(run):
    write_model(net_of("X: i > i p; -: i > q; A: q p > q; -: q > o"), "counter.pnml")
    shown = run("score", LOG, "counter.pnml")
    assert "counter is not exact" in shown.out
    assert "place p can fill up" in shown.err
    assert json.loads(run("inspect", "counter.pnml", "--json").out)["model"]["bounded"] is False


def test_inspect(run):
    log = json.loads(run("inspect", LOG, "--json").out)
    assert log["variants"][0] == {"activities": list("XABC"), "count": 1000}
    model = json.loads(run("inspect", MODEL, "--json").out)["model"]
    assert model == {
        "places": 8,
        "transitions": 8,
        "silent": 4,
        "labels": list("ABCX"),
        "bounded": True,
    }
    assert "4,500 cases" in run("inspect", LOG).out
    assert "8 transitions (4 silent), bounded" in run("inspect", MODEL).out


def test_reading_options_and_label_flags(run, tmp_path):
    (tmp_path / "log.csv").write_text("k;v\n1;a=b\n1;a=b\n", encoding="utf-8")
    write_model(net_of("x=y: i > p; z: p > i; -: i > o"), "net.pnml")
    flags = "--case k --activity v --map x=y=a=b --silent z --json"
    result = json.loads(run("score", "log.csv", "net.pnml", *flags.split()).out)
    assert (result["models"][0]["generalization"], result["models"][0]["fitness"]) == (1, 1)


def test_names_stay_text_on_a_terminal(run, tmp_path):
    (tmp_path / "log.csv").write_text("case,activity\n1,[red]a\x1b[2J\n", encoding="utf-8")
    assert "[red]a\\x1b[2J" in run("inspect", "log.csv").out


def test_discover_then_improve_gives_what_it_promises(run):
    run("discover", LOG, "--miner", "split", "-o", "found.pnml")
    promise = json.loads(run("improve", LOG, "found.pnml", "-o", "better.pnml", "--json").out)
    scored = json.loads(run("score", LOG, "found.pnml", "better.pnml", "--json").out)["models"]
    assert promise["edits"]
    for when, model in zip(("before", "after"), scored, strict=True):
        for key in ("generalization", "fitness", "precision"):
            assert promise[when][key] == model[key]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["score", "missing.xes", MODEL], "missing.xes"),
        (["score", LOG, "."], "folder"),
        (["score", MODEL, LOG], "The log comes first"),
        (["score", LOG, LOG], "not a model"),
        (["discover", LOG, "--miner", "split", "-o", "m.ptml"], "written as PNML or BPMN"),
        (["improve", LOG], "MODEL"),
        (["score", LOG, MODEL, "--noise", "2"], "between 0 and 1"),
        (["score", LOG, MODEL, "--noise", "much"], "--noise"),
        (["score", LOG, MODEL, "--oracle", "overlap"], "start times"),
        (["score", LOG, MODEL, "--map", "A"], "LABEL=ACTIVITY"),
        (["score", LOG, MODEL, "--report", "nowhere/report.html"], "no folder"),
        (["discover", LOG, "--miner", "split", "--noise", "0", "-o", "m.pnml"], "not a parameter"),
        (["improve", LOG, MODEL, "--precision-budget", "-1"], "between 0 and 1"),
        (["--port", "0"], "port"),
        (["scroe"], "score"),
    ],
)
def test_bad_input_gets_one_message(run, words, cause):
    shown = run(*words, status=2)
    assert shown.out == ""
    (message,) = shown.err.splitlines()
    assert cause in message


def test_an_input_is_never_overwritten(run, tmp_path):
    (tmp_path / "net.pnml").write_bytes(MODEL.read_bytes())
    assert "overwritten" in run("improve", LOG, "net.pnml", "-o", "./net.pnml", status=2).err
    assert (tmp_path / "net.pnml").read_bytes() == MODEL.read_bytes()
