import json
from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import product

import pytest

import patterngen
from patterngen import Cancelled, InputError, Settings, evaluate, read_log, read_model
from patterngen.cli import main
from patterngen.log import log_of
from patterngen.net import net_of
from patterngen.patterns import find_patterns
from patterngen.progress import no_progress
from patterngen.recommendation import annealing, recommend, recommending
from patterngen.recommendation.aim import Aim, Figures
from patterngen.recommendation.checking import checked, split
from patterngen.recommendation.guessing.guesser import Guesser
from patterngen.recommendation.recommending import SET_ASIDE
from tests.measure.brute_force import model_side
from tests.outside import ROOT
from tests.repair import checks
from tests.test_api import LOG

SMALL = log_of({tuple("abcd"): 50, tuple("acbd"): 40, tuple("abbcd"): 20, tuple("ae"): 10})


def searched(log, nets=(), most_tries=1500, **options):
    return recommend(log, nets, Settings(), budget=1000, most_tries=most_tries, **options)


@cache
def claims():
    log = read_log(ROOT / "sample_data/claims/claims.xes.gz")
    bests = []
    return log, searched(log, most_tries=6000, on_best=bests.append), bests


def cases_of(log):
    return Counter({v.activities: v.count for v in log.variants})


def test_the_result_beats_both_defaults_on_the_cases_set_aside():
    log, best, _ = claims()
    seen, aside = split(log, SET_ASIDE, 0)
    nets = {"Recommended": best.net}
    nets |= {
        net.name: net for net in (patterngen.discover(seen, m) for m in ("split", "inductive"))
    }
    own, *defaults = evaluate(aside, nets).models
    assert best.held_out.cases == aside.cases == 600
    assert [(m.name, m.generalization, m.fitness) for m in best.held_out.models] == [
        (m.name, m.generalization, m.fitness) for m in (own, *defaults)
    ]
    assert best.edits and own.overall > max(model.overall for model in defaults)


@pytest.mark.parametrize(
    ("seen", "precision"), [(["ab"], 2 / 4), (["ac"] * 9, 3 / 4), (["ac", "ad"], 1), (["x"], 2 / 4)]
)
def test_the_check_holds_no_step_against_a_net_that_some_case_takes(seen, precision):
    # One step is offered at the start, and three after a. The trace x is aligned to a b.
    net, aside = net_of("a: i>p; b: p>o; c: p>o; d: p>o"), find_patterns(log_of(["ab"]), Settings())
    assert checked(aside, log_of(seen), net, Settings(), no_progress).precision == precision


def test_a_check_that_does_not_reach_the_other_cases_is_marked_as_an_estimate():
    net, aside = net_of("a: i>p; b: p>p; c: p>p; d: p>o"), find_patterns(log_of(["ad"]), Settings())
    seen = log_of([("a", *word, "d") for word in product("bc", repeat=6)])
    assert checked(aside, seen, net, Settings(), no_progress).exact
    hurried = checked(aside, seen, net, Settings(budget=1e-9), no_progress)
    assert not hurried.exact and any("errs low" in notice for notice in hurried.notices)


def test_the_result_keeps_its_limits():
    log, best, _ = claims()
    own, *defaults = best.held_out.models
    assert checks.is_sound(best.net)
    holding = Counter(a for trace in cases_of(log).elements() for a in set(trace))
    assert {a for a, cases in holding.items() if cases >= log.cases / 10} <= set(best.net.labels)
    assert best.net.size <= 1.5 * max(model.score.net.size for model in defaults)
    assert own.fitness >= max(defaults, key=lambda model: model.overall).fitness - 0.05


def test_each_new_best_is_reported():
    _, best, bests = claims()
    assert not bests[0].edits
    assert (bests[-1].net, bests[-1].edits) == (best.net, best.edits)


def test_a_split_keeps_every_case_and_follows_the_seed():
    log = claims()[0]
    seen, aside = split(log, SET_ASIDE, 1)
    assert cases_of(seen) + cases_of(aside) == cases_of(log)
    ids = [{i for v in part.variants for i in v.all_case_ids()} for part in (seen, aside)]
    assert (len(ids[0] | ids[1]), len(ids[1])) == (3000, 600)
    assert cases_of(split(log, SET_ASIDE, 1)[1]) == cases_of(aside)
    assert cases_of(split(log, SET_ASIDE, 2)[1]) != cases_of(aside)


def with_aside(monkeypatch, traces):
    monkeypatch.setattr(recommending, "split", lambda log, share, seed: (log, log_of(traces)))


def test_the_cases_set_aside_steer_nothing_but_can_bring_back_a_default(monkeypatch):
    log, found = split(claims()[0], 0.1, 0)[1], []
    for aside in (cases_of(log), None):
        if aside is None:
            # Runs of a default net that the search's net does not have.
            nets = [patterngen.discover(log, miner) for miner in ("split", "inductive")]
            runs = {model_side(net, v.activities) for net in nets for v in log.variants}
            aside = {run: 5 for run in sorted(runs) if model_side(found[0][1], run) != run}
        with_aside(monkeypatch, aside)
        bests = []
        found.append((searched(log, on_best=bests.append), bests[-1].net))
    (kept, first), (returned, second) = found
    assert first == second == kept.net and not kept.fell_back
    assert returned.fell_back and not returned.edits
    own, *defaults = returned.held_out.models
    better = max(defaults, key=lambda model: model.overall)
    assert (returned.net, returned.start, own.overall) == (
        better.score.net,
        better.name,
        better.overall,
    )
    assert any(f"did worse than {better.name}" in notice for notice in returned.notices)


def test_a_small_log_gets_a_notice_and_no_check():
    best = searched(log_of({tuple("abc"): 60, tuple("bac"): 39}), most_tries=200)
    assert best.held_out is None and best.to_dict()["held_out"] is None
    assert any("99 cases, too few" in notice for notice in best.notices)


def test_cancelling_keeps_the_best_so_far():
    bests = []

    def progress(stage, share):
        if bests and bests[-1].edits:
            raise Cancelled

    best = searched(claims()[0], most_tries=10**9, progress=progress, on_best=bests.append)
    assert best.edits and best.net == bests[-1].net and best.held_out is not None
    assert any("cancelled" in notice for notice in best.notices)


def test_the_users_models_are_starts_if_they_are_sound():
    log = log_of({tuple("axbyc"): 60, tuple("dxbye"): 60})
    apart = net_of(
        "a: i > p; x: p > q; b: q > r; y: r > s; c: s > o;"
        "d: i > t; x: t > u; b: u > v; y: v > w; e: w > o",
        "mine",
    )
    stuck = net_of("a: i > p; d: i > q; c: p > o", "stuck")
    best = searched(log, [apart, stuck], most_tries=200)
    assert (best.start, best.net, best.held_out.models[0].overall) == ("mine", apart, 1)
    assert any("did not start from stuck" in notice for notice in best.notices)
    assert any("flatters" in notice for notice in best.notices)


@pytest.mark.parametrize(
    "text",
    [
        "a: i > p q; b: p > ; c: q > r; d: r > o",
        "a: i > p p; b: p > q; c: p > q; d: q q > o",
        "a: i > p; b: p > i; z: p > q; d: q > o; c: o > o",
    ],
)
def test_an_odd_but_sound_model_of_the_users_does_no_harm(text):
    best = searched(SMALL, [net_of(text, "mine")], most_tries=3000)
    assert checks.is_sound(best.net) and set(best.net.labels) >= set("abcd")
    assert not any("did not start" in notice for notice in best.notices)
    assert any("cannot edit it" in notice for notice in best.notices) == ("> ;" in text)


def test_a_start_with_few_markings_and_many_edges_gets_the_room_that_it_needs():
    names = [f"a{k}" for k in range(110)]
    steps = "; ".join(f"{name}: p > q{name}; -: q{name} > p" for name in names)
    log, aim = log_of([names]), Aim(frozenset(), (), 1000, 0)
    guesser = Guesser(find_patterns(log, Settings()), log.activities, aim, 0)
    chain = annealing.chain_from(net_of(f"-: i > p; {steps}; -: p > o"), guesser, aim, 0)
    assert chain.now.figures.fitness == 1


def test_the_aim_prefers_small_free_choice_nets_within_the_limits():
    pairs = set(product([None, *"abc"], repeat=2))
    aim, figures = Aim(frozenset("ab"), pairs, 20, 0.5), Figures(0.9, 0.9, 0.9)
    free, unfree, small = (
        aim.parts_of(net_of(text))
        for text in (
            "a: i > p q; b: p q > o; c: p q > o",
            "a: i > p q; b: p q > o; c: p > o o q",
            "a: i > p; b: p > o",
        )
    )
    assert free.size == unfree.size and aim.worth(free, figures) > aim.worth(unfree, figures)
    assert aim.worth(small, figures) > aim.worth(free, figures)
    assert aim.shortfall(free, figures) == 0
    for strict in ({"activities": frozenset("az")}, {"most_size": 15}, {"least_fitness": 0.95}):
        stricter = replace(aim, **strict)
        parts = stricter.parts_of(net_of("a: i > p q; b: p q > o; c: p q > o"))
        assert stricter.shortfall(parts, figures) > 0


def test_the_search_finds_a_process_that_neither_miner_does():
    true = net_of(
        "a: i > p q; b: p > r; c: q > s; d: r s > t; e: t > u; g: t > u; c: u > v; f: v > o"
    )
    log = log_of({tuple(f"a{x}d{y}cf"): 50 for x in ("bc", "cb") for y in "eg"})
    best = searched(log, most_tries=20_000)
    assert best.edits
    assert checks.lost_run(true, best.net) is checks.lost_run(best.net, true) is None


def test_nets_with_too_many_states_to_edit_are_only_compared(monkeypatch):
    monkeypatch.setattr(annealing, "_MARKINGS", (2, 2))
    best = searched(SMALL)
    assert not best.edits and checks.is_sound(best.net)
    assert any("No net was small and quick enough" in notice for notice in best.notices)


@pytest.mark.parametrize(
    ("options", "cause"),
    [({"budget": 0}, "budget"), ({"budget": "60"}, "budget"), ({"seed": -1}, "seed")],
)
def test_bad_arguments_are_named(options, cause):
    with pytest.raises(InputError, match=cause):
        patterngen.recommend(SMALL, **options)


def test_the_command(tmp_path, capsys):
    output = tmp_path / "best.pnml"
    words = ["recommend", str(LOG), "--budget", "1", "--seed", "3"]
    assert main([*words, "--json", "-o", str(output)]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert {"start", "edits", "notices"} <= set(printed)
    assert printed["held_out"]["cases"] == 900
    own, *defaults = printed["held_out"]["models"]
    assert {"name", "generalization", "fitness", "precision", "overall", "size"} <= set(own)
    assert [model["name"] for model in defaults] == ["Split Miner", "Inductive Miner"]
    assert read_model(output).size == own["size"]
    assert main(words) == 0
    assert "On the 900 cases that were set aside" in capsys.readouterr().out
