"""On random nets and logs, every idea keeps its promises."""

import random
import re
import warnings
from collections import Counter
from functools import cache

import pytest

from patterngen.alignment import automaton
from patterngen.binding import bind
from patterngen.io.models.pnml.writing import pnml_of
from patterngen.io.models.read import read_model
from patterngen.repair import ranked
from patterngen.repair.language import fingerprint, keeps_runs, successions
from patterngen.settings import Settings
from tests.measure import brute_force
from tests.measure.random_cases import block_net, random_case, random_net
from tests.repair import checks
from tests.repair.helpers import advice_for, improved, scored

SEEDS = range(5, 35)


@cache
def case(seed):
    log, net = random_case(seed)
    settings = Settings(matching="interleavings" if seed % 4 == 3 else "partial")
    return log, net, settings, advice_for(log, net, settings)


def ideas_of(seed):
    return [idea for advice in case(seed)[3] for idea in advice.ideas]


def figures(model):
    return model.generalization, model.fitness, model.precision


def assert_conditions(log, old, new, settings):
    gain = checks.generalization(log, new, settings) - checks.generalization(log, old, settings)
    assert gain > 1e-12
    assert brute_force.fitness(log, new) >= brute_force.fitness(log, old)
    assert checks.lost_run(old, new) is None
    assert checks.is_sound(new) or not checks.is_sound(old)


@pytest.mark.parametrize("seed", SEEDS)
def test_every_idea_meets_the_four_conditions(seed):
    log, net, settings, advice = case(seed)
    for idea in ideas_of(seed):
        assert_conditions(log, net, idea.net, settings)
        promised = idea.after.generalization
        assert promised == pytest.approx(checks.generalization(log, idea.net, settings))
    for one in advice:
        assert bool(one.ideas) != bool(one.reason)
    descriptions = [idea.description for idea in ranked(advice)]
    assert len(set(descriptions)) == len(descriptions)


def test_the_random_cases_hold_every_kind_of_edit_and_of_net():
    kinds = Counter(idea.kind for seed in SEEDS for idea in ideas_of(seed))
    assert set(kinds) == {"self-loop", "way-back", "parallel", "order", "add", "optional"}
    assert {checks.is_sound(case(seed)[1]) for seed in SEEDS if ideas_of(seed)} == {True, False}


@pytest.mark.parametrize("seed", SEEDS)
def test_the_saved_net_scores_what_was_promised(seed):
    log, _, settings, advice = case(seed)
    for idea in ranked(advice):
        again = bind(read_model(pnml_of(idea.net)), log)
        assert figures(scored(log, again, settings)) == figures(idea.after)


@pytest.mark.parametrize("seed", SEEDS[:9])
def test_applied_edits_build_on_each_other_within_the_budget(seed):
    log, net, settings, _ = case(seed)
    budget = (0, 0.1, 0.3)[seed % 3]
    result = improved(log, net, settings, precision_budget=budget)
    current = net
    for edit in result.edits:
        assert edit.before.score.net == current
        assert_conditions(log, current, edit.net, settings)
        current = edit.net
    assert result.net == current
    assert brute_force.precision(log, current) >= brute_force.precision(log, net) - budget - 1e-9
    again = bind(read_model(pnml_of(result.net)), log)
    assert figures(scored(log, again, settings)) == figures(result.after)


def test_pm4py_opens_edited_nets_and_a_workflow_net_stays_one(tmp_path):
    pm4py = pytest.importorskip("pm4py")
    from pm4py.algo.analysis.workflow_net import algorithm as workflow_net

    opened = 0
    for seed in SEEDS[:12]:
        log, net, settings, advice = case(seed)
        for idea in ranked(advice)[:1]:
            (path := tmp_path / "edited.pnml").write_bytes(pnml_of(idea.net))
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                theirs = pm4py.read_pnml(str(path))
            assert figures(scored(log, bind(read_model(theirs), log), settings)) == figures(
                idea.after
            )
            if all(not t.id.startswith("x") for t in net.transitions) and len(net.finals) == 1:
                assert workflow_net.apply(theirs[0])
                opened += 1
    assert opened > 5


def test_inclusion_and_equality_of_languages_agree_with_brute_force():
    rng, verdicts = random.Random(0), Counter()
    for _ in range(300):
        one, other = (block_net(rng, rng.randint(2, 5), "ab") for _ in range(2))
        kept = checks.lost_run(one, other) is None
        assert keeps_runs(one, other) == kept
        same = kept and checks.lost_run(other, one) is None
        assert (fingerprint(one) == fingerprint(other)) == same
        verdicts[kept, same] += 1
    assert len(verdicts) == 3


def test_automata_with_silent_steps_give_the_same_answers(monkeypatch):
    rng = random.Random(1)
    pairs = [(random_net(rng), block_net(rng, 7, "ab")) for _ in range(30)]
    pairs += [(block_net(rng, 3, "ab"), block_net(rng, 6, "ab")) for _ in range(100)]

    def answers():
        automaton._outcome.cache_clear()
        return [(keeps_runs(one, other), successions(one)) for one, other in pairs]

    minimal = answers()
    with monkeypatch.context() as patch:
        patch.setattr(automaton, "_minimal", lambda states: None)
        of_markings = answers()
    automaton._outcome.cache_clear()
    assert of_markings == minimal
    assert {kept for kept, _ in minimal} == {True, False}


def claimed_successions(description):
    """What a sentence about one-letter activities says can directly follow what."""
    forms = {
        r"Put (\w) in parallel with (\w)\b": "01 10",
        r"Put (\w), (\w) and (\w) in parallel": "01 10 02 20 12 21",
        r"Let (\w) and (\w) alternate": "01 10",
        r"Let (\w) → (\w) → (\w) repeat": "01 12 20",
        r"Let (\w) repeat": "00",
        r"Let (\w) follow (\w)": "10",
        r"Let (\w) happen before or after (\w)": "01 10",
        r"Let (\w) happen any number of times after (\w)": "00 10",
        r"Let (\w) happen any number of times before (\w)": "00 01",
        r"Add (\w)(?: once more)?, as an optional step after (\w)": "10",
        r"Add (\w)(?: once more)?, as an optional step before (\w)": "01",
        r"Add (\w)(?: once more)?, as an optional step in parallel with (\w)": "01 10",
        r"Add a loop of (\w) → (\w) after (\w)": "20 01 10",
        r"Allow (?:the order )?(\w) → (\w)": "01",
    }
    for form, pairs in forms.items():
        if match := re.match(form, description):
            return {tuple(match[int(k) + 1] for k in pair) for pair in pairs.split()}
    return set()


def test_what_a_sentence_says_can_happen_can_happen():
    ideas = [idea for seed in SEEDS for idea in ideas_of(seed)]
    claims = [(idea, claimed_successions(idea.description)) for idea in ideas]
    for idea, pairs in claims:
        assert pairs <= successions(idea.net), idea.description
    assert sum(bool(pairs) for _, pairs in claims) > len(ideas) / 3
