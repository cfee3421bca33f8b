"""Filters and saved workspaces on the command line, and `score` with no model."""

import json

import pytest

from patterngen import read_model, write_model
from patterngen.net import net_of
from tests.cli.test_commands import run  # noqa: F401

CASES = ["abbc"] * 4 + ["abc"] * 3 + ["axbc", "ab", "bc"]
FILTER = ["--starts-with", "a", "--ends-with", "c", "--min-activity", "0.2"]


def write_log(path, traces):
    rows = (f"{case},{activity}" for case, trace in enumerate(traces) for activity in trace)
    path.write_text("\n".join(["case,activity", *rows]))


@pytest.fixture
def call(run, tmp_path):  # noqa: F811
    write_log(tmp_path / "log.csv", CASES)
    write_model(net_of("a: i > p; B?: p > q; c: q > o"), tmp_path / "net.pnml")
    return run


def as_json(call, *words):
    return json.loads(call(*words, "--json").out)


def test_a_filter_scores_as_a_log_cleaned_elsewhere_and_is_named(call, tmp_path):
    write_log(tmp_path / "clean.csv", ["abbc"] * 4 + ["abc"] * 4)
    clean = as_json(call, "score", "clean.csv", "net.pnml")
    result = as_json(call, "score", "log.csv", *FILTER, "net.pnml", "--report", "report.html")
    assert (result["log"], result["models"]) == (clean["log"], clean["models"])
    assert (result["filter"]["ends_with"], "filter" in clean) == (["c"], False)
    assert "at least 20% of the cases" in (tmp_path / "report.html").read_text()


def test_every_command_that_reads_a_log_takes_the_flags(call):
    drop = ("--drop-activity", "x", "--drop-activity", "b")
    assert as_json(call, "inspect", "log.csv", *drop)["filter"]["drop_activities"] == ["b", "x"]
    shown = call("discover", "log.csv", "--miner", "inductive", "-o", "found.pnml", *drop)
    assert read_model("found.pnml").labels == ("a", "c")
    assert 'Filter: without "b" and "x"' in shown.err
    better = as_json(call, "improve", "log.csv", "net.pnml", "--top-variants", "0.4")
    assert any("keeps 4 of 10 cases" in notice for notice in better["notices"])


def test_a_saved_workspace_scores_the_same_and_flags_overrule_it(call):
    flags = [*FILTER, "--map", "B?=b", "--noise", "0.7", "--matching", "interleavings"]
    first = as_json(call, "score", "log.csv", "net.pnml", *flags, "--save", "day.patterngen")
    assert first["models"][0]["fitness"] > 0.9
    assert as_json(call, "score", "day.patterngen") == first
    other = as_json(
        call, "score", "day.patterngen", "net.pnml", "--noise", "0.05", "--min-activity", "0"
    )
    assert other["settings"] == first["settings"] | {"noise": 0.05}
    assert other["filter"] == first["filter"] | {"min_activity": 0}
    mapped, added = other["models"]
    assert (added["name"], added["fitness"] < mapped["fitness"]) == ("net (2)", True)
    seen = as_json(call, "inspect", "day.patterngen")
    assert (seen["log"], seen["models"]) == (first["log"], ["net"])


def test_with_no_model_both_miners_are_compared_on_the_filtered_log(call):
    result = as_json(call, "score", "log.csv", *FILTER, "--save", "both.patterngen")
    assert [model["name"] for model in result["models"]] == ["Split Miner", "Inductive Miner"]
    assert [model["fitness"] for model in result["models"]] == [1, 1]
    assert as_json(call, "score", "both.patterngen") == result


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("score log.csv --ends-with z", 'names "z", which is not an activity'),
        ("score log.csv --ends-with a", "leaves nothing"),
        ("score log.csv --save net.pnml", "name ends in .patterngen"),
        ("score day.patterngen --save day.patterngen", "would be overwritten"),
        ("score day.patterngen --lifecycle all", "--lifecycle cannot apply"),
        ("score cut.patterngen", "cut.patterngen is damaged"),
        ("score absent.patterngen", "does not exist"),
        ("score log.csv day.patterngen", "is a saved workspace"),
        ("improve day.patterngen net.pnml", "is a saved workspace"),
    ],
)
def test_a_mistake_is_named(call, tmp_path, words, message):
    call("score", "log.csv", "net.pnml", "--save", "day.patterngen")
    (tmp_path / "cut.patterngen").write_bytes((tmp_path / "day.patterngen").read_bytes()[:300])
    assert message in call(*words.split(), status=2).err
