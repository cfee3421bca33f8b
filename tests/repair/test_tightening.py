"""Edits that tighten: each kind, the conditions, the budget and both directions together."""

import json
from dataclasses import replace
from random import Random

import pytest

from benchmarks.planted import outcomes
from benchmarks.planted_faults import net_of_process, played, random_process
from patterngen.alignment import automaton_of
from patterngen.binding import bind
from patterngen.errors import InputError
from patterngen.io.logs.read import read_log
from patterngen.io.models.read import read_model
from patterngen.log import log_of
from patterngen.net import net_of
from patterngen.patterns import find_patterns
from patterngen.repair import advise
from patterngen.repair.conditions import Flaw, flaw_in_activities, flaw_in_tightness
from patterngen.repair.structure.parsing import structure_of
from patterngen.repair.tightening.candidates import tightening_candidates
from patterngen.repair.tightening.replay import Replay
from patterngen.repair.tightening.sample import Sample
from patterngen.views.text.ideas import idea_sentence
from tests.outside import DATA, needs_data
from tests.repair.checks import is_free_choice, is_sound
from tests.repair.helpers import DEFAULTS, improved, scored

SKIPPABLE = "s: i>p; a: p>q; -: p>q; b: q>r; e: r>o"
TWO_SKIPS = "s: i>n; c: n>p; -: n>p; a: p>q; -: p>q; b: q>r; e: r>o"
BOTH_OPTIONAL = "s: i>p; a: p>q; -: p>q; b: q>r; -: q>r; e: r>o"


def cases(**counts):
    return log_of({tuple(trace): count for trace, count in counts.items()})


def tightened(log, net, **options):
    return improved(log, net_of(net), direction="tighten", **options)


@pytest.mark.parametrize(
    ("traces", "net", "kind", "description"),
    [
        ("sabe", SKIPPABLE, "remove-skip", "Remove the skip past a"),
        ("sae", "s: i>p; a: p>q; -: q>p; e: q>o", "remove-way-back", "Remove the way back over a"),
        (
            "sabe sabbe sabbbe",
            "s: i>p; a: p>q; b: q>r; -: r>p; -: r>q; e: r>o",
            "remove-way-back",
            "Remove the way back over the part with a and b",
        ),
        (
            "sae",
            "s: i>p; a: p>q; x: p>q; e: q>o",
            "remove-step",
            "Remove x, which the log never has",
        ),
        ("sabe", "s: i>p q; a: p>r; b: q>t; e: r t>o", "sequence", "Put a before b"),
        ("sabe se", BOTH_OPTIONAL, "together", "Make a and b optional together"),
        ("sabe sae se", BOTH_OPTIONAL, "together", "Allow b only together with a"),
        (
            "sabe sae sce",
            "s: i>p q; a: p>r; c: p>r; b: q>t; -: q>t; e: r t>o",
            "move",
            "Move b into the branch with a, after it",
        ),
        (
            "sabce sabde",
            "s: i>p; a: p>p; b: p>p; c: p>p; d: p>p; e: p>o",
            "one-pass",
            "Replace the loop over a, b, c and d by one pass in the log's order",
        ),
        (
            "ace adf bf",
            "a: i>p; b: i>q; c: p>r; d: p>q; e: r>o; f: q>o; -: r>q",
            "remove-skip",
            "Remove the shortcut after c, before f",
        ),
    ],
)
def test_one_edit_of_each_kind_removes_all_excess(traces, net, kind, description):
    result = tightened(cases(**dict.fromkeys(traces.split(), 100)), net)
    assert [(edit.kind, edit.description) for edit in result.edits] == [(kind, description)]
    assert (result.after.excess, result.after.fitness) == (0, 1)
    assert result.reason == "The model has no excess."
    assert is_sound(result.net)
    assert is_free_choice(result.net)


def test_two_steps_are_tied_by_a_place_where_the_net_has_no_blocks():
    net = "s: i>p q; a: p>r u; b: q>t; c: r>v; d: t u>w; e: v w>o"
    result = tightened(cases(sabcde=100, sabdce=100, sacbde=100), net)
    assert [edit.description for edit in result.edits] == ["Put a before b"]
    assert result.after.excess == 0


def test_the_cases_that_no_longer_fit_are_counted_and_said():
    log = cases(sabe=200, scabe=200, sae=1, scbe=3)
    (edit,) = tightened(log, TWO_SKIPS).edits
    assert (edit.description, edit.cases_lost) == ("Remove the skip past a", 3)
    assert idea_sentence(edit).endswith("3 cases no longer fit.")
    data = json.loads(json.dumps(edit.to_dict()))
    assert (data["direction"], data["cases_lost"], data["excess"]) == ("tighten", 3, 0)


def test_the_fitness_budget_holds_an_edit_back():
    log = cases(sabe=200, scabe=200, scbe=3)
    result = tightened(log, TWO_SKIPS, fitness_budget=0)
    assert not result.edits
    assert "fitness budget" in result.reason


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"fitness_budget": -0.1}, "fitness budget must be between 0 and 1"),
        ({"fitness_budget": "0.1"}, "fitness budget must be between 0 and 1"),
        ({"direction": "up"}, "must be widen, tighten or both"),
    ],
)
def test_a_wrong_choice_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        improved(cases(sabe=30), net_of(SKIPPABLE), **options)


def test_a_small_log_is_not_tightened_and_is_told_why():
    assert "under 20 cases" in tightened(cases(sabe=19), SKIPPABLE).reason


def test_each_condition_turns_an_edit_down():
    log, tight = cases(sabe=100), net_of("s: i>p; a: p>q; b: q>r; e: r>o")
    before, after = scored(log, net_of(SKIPPABLE)), scored(log, tight)
    assert flaw_in_tightness(before, after) is None
    assert flaw_in_tightness(before, before) == Flaw.AS_LOOSE
    assert flaw_in_tightness(before, replace(after, precision=0.5)) == Flaw.NO_MORE_PRECISE
    assert flaw_in_tightness(before, replace(after, fitness=0.5)) == Flaw.WORSE_OVERALL
    short = net_of("s: i>p; b: p>r; e: r>o")
    assert flaw_in_activities(tight, short, log) == Flaw.LOSES_ACTIVITY
    assert flaw_in_activities(tight, short, cases(sbe=100)) is None


def test_each_excess_finding_gets_its_own_idea():
    model = scored(cases(sabe=100), net_of(f"{SKIPPABLE}; x: r>r"))
    advice = advise(model, "partial", model.excess_findings)
    assert {one.finding.activity: one.ideas[0].description for one in advice} == {
        "x": "Remove x, which the log never has",
        "a": "Remove the skip past a",
    }


def test_both_directions_are_used_and_each_edit_raises_the_overall_figure():
    net = net_of("s: i>p; a: p>q; -: p>q; m: q>n; b: n>r; c: r>t; e: t>o")
    result = improved(cases(sambce=100, samcbe=100), net, direction="both")
    assert sorted(edit.kind for edit in result.edits) == ["parallel", "remove-skip"]
    assert all(edit.after.overall > edit.before.overall for edit in result.edits)
    data = result.to_dict()
    assert data["before"]["excess"] > data["after"]["excess"] == 0
    assert data["before"]["overall"] < data["after"]["overall"] == 1


def test_a_thin_finding_is_left_alone_unless_it_is_asked_for():
    log, net = cases(sabe=400, sbae=2), net_of("s: i>p; a: p>q; b: q>r; e: r>o")
    assert not improved(log, net).edits
    assert "thin evidence" in improved(log, net).reason
    assert [edit.kind for edit in improved(log, net, include_thin=True).edits] == ["parallel"]


def test_the_seam_between_two_rounds_of_a_parallel_block_gets_no_edit():
    net = net_of("s: i>p; -: p>q r; a: q>t; b: r>u; -: t u>v; -: v>p; e: v>o")
    result = improved(cases(sabe=90, sbae=90, sabbae=30, sbaabe=30), net, precision_budget=1)
    assert result.before.generalization < 1
    assert not result.edits
    assert "loops explain" in result.reason


def test_nor_does_a_finding_beside_the_loop_bring_such_an_edit():
    draw = Random(39)
    process = random_process(draw)  # It has a loop around a parallel block, within another.
    result = improved(played(process, draw), net_of_process(process))
    assert result.before.generalization < 0.95
    assert not result.edits


@pytest.mark.parametrize("seed", range(6))
def test_every_untried_edit_of_a_tree_is_sound_free_choice_and_keeps_the_activities(seed):
    draw = Random(seed)
    log, net = (
        played(random_process(draw, 7, 7), draw, 200),
        net_of_process(random_process(draw, 7, 7)),
    )
    edits = [candidate.build() for candidate in tightening_candidates(scored(log, net))]
    assert edits
    for edit in edits:
        assert is_sound(edit.net), edit.description
        assert edit.net.labels == net.labels
        assert is_free_choice(edit.net) or not is_free_choice(net), edit.description


@pytest.mark.parametrize("seed", range(1, 9))
def test_the_replay_misses_nothing_of_a_process_own_cases_and_something_of_others(seed):
    draw = Random(seed)
    process = random_process(draw)
    net = net_of_process(process)
    for noise in (0, 1):
        log = played(process, draw, 50, noise)
        patterns = replace(find_patterns(log, DEFAULTS), pairs=frozenset())
        replay = Replay(Sample(patterns, net.labels), whole=True)
        fits = all(automaton_of(net).accepts(variant.activities) for variant in log.variants)
        assert (replay.tally(structure_of(net).trees[0]).misses == 0) == fits == (not noise)


def test_planted_faults_are_named_and_mended():
    assert [outcome for outcome in outcomes(4) if not outcome[2]] == []


@needs_data
def test_an_inductive_miner_net_loses_most_of_its_excess_within_the_budget():
    log = read_log(DATA / "logs" / "BPIC15_1f.xes.gz")
    net = bind(read_model(DATA / "models" / "BPIC15_1f_im.pnml"), log)
    result = improved(log, net, direction="tighten")
    before, after = result.before, result.after
    assert after.excess < before.excess / 2
    assert after.fitness >= before.fitness - 0.03
    assert after.generalization >= before.generalization - 0.03
    assert is_sound(result.net)
    assert result.net.labels == net.labels
