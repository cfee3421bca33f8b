"""The search for ideas, and applying them in turn."""

import json
import os
import subprocess
import sys
from dataclasses import replace

import pytest

from patterngen import measure
from patterngen.binding import bind
from patterngen.errors import Cancelled, InputError
from patterngen.io.logs.read import read_log
from patterngen.io.models.read import read_model
from patterngen.log import log_of
from patterngen.net import net_of
from patterngen.paper.examples import FLOWER, ORIGINAL_LOG, RUNNING_LOG, RUNNING_NET
from patterngen.repair import Limits, advise, apply_best, ranked
from patterngen.repair.conditions import Flaw, Standard, flaw_in_figures, flaw_in_runs
from tests.measure.random_cases import random_case
from tests.outside import DATA, ROOT, needs_data
from tests.repair.helpers import advice_for, improved, scored

SEQUENCE = "s: i>p; a: p>q; b: q>r; e: r>o"


@pytest.mark.parametrize(
    ("edited", "flaw"),
    [
        (f"{SEQUENCE}; -: r>p", None),
        (f"{SEQUENCE}; -: p>trap", Flaw.UNSOUND),
        (f"{SEQUENCE}; x: p q>o", Flaw.UNSOUND),
        (f"{SEQUENCE}; -: r>p r", Flaw.UNBOUNDED),
        ("s: i>p; b: p>q; a: q>r; e: r>o", Flaw.LOSES_RUNS),
        ("s: i>p; a: p>q", Flaw.UNSOUND),
        ("s: i>p q r t; a: p>p2; b: q>q2; c: r>r2; d: t>t2; e: p2 q2 r2 t2>o", Flaw.TOO_HARD),
    ],
)
def test_an_edit_that_breaks_a_condition_is_turned_down(edited, flaw):
    assert flaw_in_runs(net_of(SEQUENCE), net_of(edited), Standard(True, True, 10)) == flaw


def test_an_unsound_net_may_stay_unsound_but_keeps_its_runs():
    old, standard = net_of(f"{SEQUENCE}; -: p>trap"), Standard(True, False, 10)
    assert flaw_in_runs(old, net_of(f"{SEQUENCE}; -: p>trap; -: r>p"), standard) is None
    assert flaw_in_runs(old, net_of("s: i>p; a: p>q"), standard) == Flaw.LOSES_RUNS


def test_a_poor_trade_is_offered_but_not_applied():
    log, net = (
        log_of({tuple("sabe"): 5000, tuple("sbae"): 5000, tuple("ssabe"): 1}),
        net_of(SEQUENCE),
    )
    result = improved(log, net, precision_budget=1)
    assert [edit.kind for edit in result.edits] == ["parallel"]
    assert "gains too little" in result.reason
    assert ranked(advise(result.after, "partial"))[0].description == "Let s repeat"


def test_a_shorter_shortest_run_can_lower_fitness():
    log = log_of(["sxxabe", "sxxabeuvw"])
    before = scored(log, net_of(SEQUENCE))
    after = replace(scored(log, net_of(f"{SEQUENCE}; -: i>o")), generalization=1)
    assert flaw_in_figures(before, after) == Flaw.LESS_FIT
    assert flaw_in_figures(before, before) == Flaw.NO_GAIN


def test_the_budget_decides_how_many_edits_are_applied():
    results = [improved(RUNNING_LOG, RUNNING_NET, precision_budget=b) for b in (0, 0.04, 1)]
    assert [len(result.edits) for result in results] == [0, 1, 2]
    assert results[0].net == RUNNING_NET
    assert "precision budget" in results[0].reason
    assert [edit.kind for edit in results[2].edits] == ["parallel", "way-back"]
    assert results[2].after.generalization == 1
    assert results[2].reason == "The model fulfils every pattern."


@pytest.mark.parametrize("budget", [-0.1, 1.5, float("nan")])
def test_a_budget_outside_the_range_is_refused(budget):
    with pytest.raises(InputError, match="precision budget must be between 0 and 1"):
        improved(RUNNING_LOG, RUNNING_NET, precision_budget=budget)


def test_the_json_holds_the_figures_before_and_after_each_edit():
    result = improved(RUNNING_LOG, RUNNING_NET)
    data = json.loads(json.dumps(result.to_dict()))
    assert data["before"]["generalization"] == pytest.approx(0.810811, abs=1e-6)
    assert data["edits"][0]["description"] == "Put A in parallel with B and C"
    for key in ("generalization", "fitness", "precision"):
        assert data["edits"][-1][key] == data["after"][key] == getattr(result.after, key)


def test_known_advice_changes_nothing():
    model = scored(RUNNING_LOG, RUNNING_NET)
    fresh = apply_best(model, "partial", Limits(0.5))
    assert (
        apply_best(model, "partial", Limits(0.5), advise(model, "partial")).to_dict()
        == fresh.to_dict()
    )


def edits_as_text():
    results = (improved(*random_case(seed)) for seed in range(5, 11))
    return ascii([(result.to_dict(), result.net.transitions) for result in results])


def test_a_process_that_orders_its_sets_differently_gives_the_same_edits():
    script = "from tests.repair.test_search import edits_as_text; print(edits_as_text())"
    seed = "2" if os.environ.get("PYTHONHASHSEED") == "1" else "1"
    env = os.environ | {"PYTHONHASHSEED": seed}
    other = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, env=env, text=True)
    assert "description" in other
    assert other.strip() == edits_as_text()


def test_the_first_advice_comes_before_the_rest_is_tried():
    stages = []
    stream = advise(
        scored(RUNNING_LOG, RUNNING_NET), "partial", None, lambda s, _: stages.append(s)
    )
    assert next(stream).ideas
    assert stages[-1].startswith("Finding 1 of 3")
    assert len(list(stream)) == 2


def test_the_search_can_be_cancelled_while_it_scores():
    def progress(stage, share):
        if "scoring an edit" in stage:
            raise Cancelled

    with pytest.raises(Cancelled):
        improved(RUNNING_LOG, RUNNING_NET, progress=progress)


def test_a_search_that_takes_too_long_keeps_its_edits_and_says_so(monkeypatch):
    now = [0]

    def progress(stage, share):
        now[0] = 301 * stage.startswith("Edit 2")

    monkeypatch.setattr("patterngen.repair.advising.monotonic", lambda: now[0])
    result = improved(RUNNING_LOG, RUNNING_NET, progress=progress)
    assert len(result.edits) == 1
    assert result.reason.startswith("The search stopped after 300 s")


def test_an_unbounded_net_gets_a_reason_and_no_edit():
    log, net = log_of(["abc", "bac"]), net_of("a: i>i p; b: p>; c: i>o")
    result = improved(log, net)
    assert (result.edits, result.net, result.to_dict()["exact"]) == ((), net, False)
    assert result.reason.startswith("The net is unbounded")
    assert [one.reason for one in advice_for(log, net)] == [result.reason]


def test_an_unbounded_net_whose_complete_runs_are_few_is_edited():
    result = improved(log_of(["sabe", "sbae"]), net_of(f"{SEQUENCE}; x: p>p surplus"))
    assert [edit.description for edit in result.edits] == ["Put a in parallel with b"]
    assert result.after.generalization == 1


def test_an_estimated_score_gets_a_reason_and_no_edit():
    estimate = measure.summarise(
        replace(scored(RUNNING_LOG, RUNNING_NET).score, exact=False), "partial"
    )
    result = apply_best(estimate, "partial", Limits(0))
    assert not result.edits
    assert "estimate" in result.reason


def test_nothing_to_win_is_said_so():
    assert improved(ORIGINAL_LOG, FLOWER).reason == "The model fulfils every pattern."
    assert "no patterns" in improved(log_of(["ab"]), net_of(SEQUENCE)).reason


def test_a_small_finding_gets_the_idea_of_the_larger_one_that_it_goes_with():
    folder = ROOT / "sample_data" / "claims"
    log = read_log(folder / "claims.xes.gz")
    model = scored(log, bind(read_model(folder / "split_miner.pnml"), log))
    largest, small = (next(advise(model, "partial", [finding])) for finding in model.findings[:2])
    assert small.ideas[0].net == largest.ideas[0].net
    assert len(ranked([largest, small])) == 1


def public_pair(name):
    log = read_log(DATA / "logs" / f"{name}.xes.gz")
    return log, bind(read_model(DATA / "models" / f"{name}_sm.pnml"), log)


@needs_data
def test_the_first_idea_on_rtfmp_concerns_add_penalty_and_payment():
    first = ranked(advice_for(*public_pair("RTFMP")))[0]
    assert "Add penalty" in first.description
    assert "Payment" in first.description
    assert first.gain > 0.15


@needs_data
def test_half_of_a_split_miner_nets_loss_is_won_back():
    result = improved(*public_pair("BPIC15_4f"))
    assert 1 - result.after.generalization < (1 - result.before.generalization) / 2
    assert result.after.precision >= result.before.precision - 0.1
