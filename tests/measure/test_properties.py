"""What must hold for any log and net."""

import random
from dataclasses import replace

import pytest

from patterngen import Cancelled, Settings, evaluate
from patterngen.alignment import align, is_sound
from patterngen.log import Log, log_of
from patterngen.measure import explain
from patterngen.net import Transition, net_of
from patterngen.pm4py_adapter.nets import to_pm4py
from tests.measure.random_cases import block_net, random_case, random_log

SEEDS = range(40)
ORACLES = ("alpha-plus", "alpha", "local")


def figures(log, net, seed):
    (model,) = evaluate(log, net, Settings(oracle=ORACLES[seed % 3])).models
    losses = {(f.kind, f.activities): f.loss for f in model.findings}
    return {"all": model.generalization, "fit": model.fitness, "precise": model.precision} | losses


def with_the_same_language(net, rng):
    """Every transition in two steps, some of them twice, and in another order."""
    transitions = []
    for k, t in enumerate([*net.transitions, *rng.choices(net.transitions, k=3)]):
        first, second = (
            (t.label, None) if rng.random() < 0.5 or len(t.inputs) > 1 else (None, t.label)
        )
        transitions.append(Transition(f"u{k}", first, t.inputs, (f"m{k}",)))
        transitions.append(Transition(f"v{k}", second, (f"m{k}",), t.outputs))
    places = (*net.places, *(f"m{k}" for k in range(len(transitions) // 2)))
    rng.shuffle(transitions)
    return replace(net, places=places[::-1], transitions=tuple(transitions))


def test_nets_with_the_same_language_score_the_same():
    for seed in SEEDS:
        rng = random.Random(seed)
        log, net = random_log(rng), block_net(rng)
        other = with_the_same_language(net, rng)
        assert figures(log, other, seed) == pytest.approx(figures(log, net, seed)), seed


def test_a_flower_scores_one():
    flower = net_of("-: i > p; -: p > o; " + "; ".join(f"{a}: p > p" for a in "abcdex"))
    for seed in SEEDS:
        result = figures(random_case(seed)[0], flower, seed)
        assert result["all"] == result["fit"] == 1


def test_doubling_the_log_changes_nothing():
    for seed in SEEDS:
        log, net = random_case(seed)
        doubled = Log(tuple(replace(v, count=2 * v.count) for v in log.variants))
        assert figures(doubled, net, seed) == pytest.approx(figures(log, net, seed))


def test_the_order_of_traces_changes_nothing():
    for seed in SEEDS:
        log, net = random_case(seed)
        traces = [v.activities for v in log.variants for _ in range(v.count)]
        random.Random(seed).shuffle(traces)
        assert evaluate(log_of(traces), net).to_dict() == evaluate(log, net).to_dict()


@pytest.mark.parametrize("matching", ["partial", "interleavings"])
def test_losses_sum_to_what_is_lost(matching):
    for seed in SEEDS:
        (model,) = evaluate(*random_case(seed), Settings(matching=matching)).models
        losses = [finding.loss for finding in model.findings]
        assert sum(losses) == pytest.approx(1 - model.generalization)
        assert losses == pytest.approx(sorted(losses, reverse=True))


def test_alignment_costs_equal_pm4py(way):
    from pm4py.algo.conformance.alignments.petri_net.variants import dijkstra_no_heuristics
    from pm4py.objects.log.obj import Event, Trace

    for seed in SEEDS:
        rng = random.Random(seed)
        log, net = random_log(rng), block_net(rng)
        for variant in log.variants:
            trace = Trace(Event({"concept:name": a}) for a in variant.activities)
            theirs = dijkstra_no_heuristics.apply(trace, *to_pm4py(net))["cost"] // 10_000
            assert sum(m.kind in ("log", "model") for m in align(net, variant.activities)) == theirs


def test_a_loop_of_two_gets_no_credit_for_a_repeat_of_one():
    net = net_of("-: i > o; C: i > p; A: p > i")
    assert evaluate(log_of(["CCC"]), net).models[0].generalization == 0


def test_a_loop_with_one_more_step_fulfils_the_repeat_by_model_moves():
    (model,) = evaluate(log_of(["CLCL"]), net_of("-: i > o; C: i > p; A: p > q; L: q > i")).models
    (witness,) = explain(model.score, 0).witnesses
    assert model.generalization == 1
    assert [move.activity for move in witness.moves if move.kind == "model"] == ["A"] * 4


def test_a_far_loop_overtakes_log_moves_only_after_many_copies():
    """Costs grow steadily for 30 copies before the loop pays off; skipping ahead must notice."""
    detour = "; ".join(f"x: p{k} > p{k + 1}" for k in range(30))
    net = net_of(f"-: i > o; -: i > p0; {detour}; a: p30 > p30; -: p30 > o")
    for others, fulfilment in [(28, 0), (29, 1)]:
        trace = ["a", "a", *(f"other {k}" for k in range(others))]
        assert evaluate(log_of([trace]), net).models[0].repetitive == fulfilment


def test_a_body_with_a_million_best_choices_of_positions():
    either = "; ".join(f"a{k}: p{k // 2} > p{(k // 2 + 1) % 20}" for k in range(40))
    log = log_of([[f"a{k}" for k in range(40)] * 2])
    (model,) = evaluate(log, net_of(f"-: i > p0; -: p0 > o; {either}")).models
    assert (model.generalization, model.exact) == (0.5, True)


def test_an_extended_trace_too_long_to_show_is_still_scored():
    trace = [a for k in range(400) for a in ("a", "a", "b", "b", f"other {k}")]
    (model,) = evaluate(log_of([trace]), net_of("a: i > i; -: i > o")).models
    assert (model.repetitive, model.exact) == (0.5, True)
    evidence = explain(model.score, 0)
    assert (evidence.witnesses, evidence.pattern.trace) == ((), tuple(trace))


def test_a_long_trace_is_aligned_block_by_block():
    rng = random.Random(0)
    net = net_of(
        "; ".join(f"{'ab'[k % 7 < 3]}: p{k} > p{(k + 1) % 700}" for k in range(700))
        + "; -: i > p0; -: p0 > o"
    )
    trace = ["ab"[k % 7 < 3] for k in range(7000)]
    for position in sorted(rng.sample(range(7000), 20), reverse=True):
        trace.insert(position, "x")
    deviations = [move for move in align(net, trace) if move.kind in ("log", "model")]
    assert [move.position for move in deviations] == [k for k, a in enumerate(trace) if a == "x"]


def test_a_log_without_patterns_scores_one_and_says_so():
    result = evaluate(log_of(["ab", ""]), net_of("a: i > o"))
    (model,) = result.models
    assert (model.generalization, model.repetitive, model.concurrent) == (1, None, None)
    assert any("nothing to say" in notice for notice in result.notices)


def test_progress_can_cancel():
    def cancel(stage, share):
        if "Aligning" in stage:
            raise Cancelled

    with pytest.raises(Cancelled):
        evaluate(*random_case(1), progress=cancel)


@pytest.mark.parametrize(
    ("text", "sound"),
    [
        ("a: i > p q; b: p q > o", True),
        ("a: i > p; b: i > q; c: p > o", False),
        ("a: i > o; b: q > o", False),
        ("a: i > i p; b: i > o", False),
    ],
)
def test_soundness(text, sound):
    assert is_sound(net_of(text)) is sound
