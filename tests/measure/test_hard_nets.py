"""Unbounded and huge nets, and the estimates, forced on pairs whose exact value is known."""

from collections import Counter
from itertools import count, permutations
from math import factorial

import numpy as np
import pytest

from patterngen import InputError, Settings, evaluate
from patterngen.alignment import Unbounded, automaton_of, explore, is_bounded
from patterngen.log import log_of
from patterngen.measure import explain, summarise
from patterngen.net import net_of
from patterngen.patterns import find_patterns
from tests.measure import brute_force
from tests.measure.random_cases import random_case
from tests.measure.test_known_values import public_log
from tests.outside import DATA, needs_data

COUNTER = net_of("a: i > i p; -: i > q; b: q p > q; -: q > o")
SHUFFLED = log_of([*list(permutations("abcde"))[::7], "abcdeabcde"])
HALF_PARALLEL = net_of("a: i > p q; b: p > r; c: q > s; d: r s > t; e: t > o; -: o > i")


def parallel(size):
    starts, ends = (" ".join(f"{side}{k}" for k in range(size)) for side in "pq")
    branches = "; ".join(f"a{k}: p{k} > q{k}" for k in range(size))
    return net_of(f"-: i > {starts}; {branches}; -: {ends} > o")


def test_the_place_that_fills_up_is_named():
    with pytest.raises(Unbounded) as error:
        explore(COUNTER)
    assert error.value.place == "p"
    assert is_bounded(net_of("a: i > p p p; b: p > q; c: q q q > o"))


def test_a_net_that_counts_is_searched_and_marked():
    (model,) = evaluate(log_of(["aabb", "aaabbb"]), COUNTER).models
    assert (model.generalization, model.fitness, model.exact) == (1, 1, False)
    assert (model.interval, model.coverage) == ((1, 1), 1)
    assert "place p" in model.notices[0]


def test_an_unbounded_net_whose_surplus_never_finishes_is_exact():
    sound = "a: i > p; b: p > p; c: p > o"
    log = log_of(["abbc", "aacb", "abc", "adda"])
    spoilt, plain = evaluate(log, [net_of(f"{sound}; d: p > p heap"), net_of(sound)]).models
    assert spoilt.exact
    assert spoilt.findings == plain.findings
    assert (spoilt.fitness, spoilt.precision) == (plain.fitness, plain.precision)
    assert "place heap" in spoilt.notices[-1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a: i > p; b: i > q; c: p q > o", "tokens in p, where c waits for a token in q"),
        ("a: i > o p", "tokens in o, p|tokens in p, o"),
        ("a: i > p; b: p > i", "endless loop"),
        ("a: i > i p", "place p .* no complete run"),
    ],
)
def test_a_net_without_a_complete_run_says_where(text, message):
    with pytest.raises(InputError, match=message):
        evaluate(log_of(["aa"]), net_of(text))


def test_runs_that_get_stuck_are_noted():
    (model,) = evaluate(log_of(["ac"]), net_of("a: i > p; b: i > q; c: p > o")).models
    assert model.precision == 1
    assert "stuck with tokens in q" in model.notices[-1]


def test_where_determinising_blows_up_the_markings_serve():
    tail = "; ".join(f"{x}: p{k} > p{k + 1}" for k in range(20) for x in "ab")
    net = net_of(f"a: i > i; b: i > i; a: i > p0; {tail}; -: p20 > o")
    log = log_of(["abab", "b" * 25, "ba"])
    (model,) = evaluate(log, net).models
    assert len(automaton_of(net).states.final) == 23
    assert model.exact
    assert model.fitness == pytest.approx(brute_force.fitness(log, net))


def test_a_net_of_a_billion_markings_gets_an_answer(limits):
    limits("measure.concurrent.judge.ORDERS_PER_SECOND", 0.1)
    net, trace = parallel(30), [f"a{k}" for k in range(30)]
    log = log_of([trace, trace[::-1], [*trace, "a29"], trace[::2]])
    (model,) = evaluate(log, net, Settings(budget=600)).models
    assert is_bounded(net) is None
    assert not model.exact
    assert (model.coverage, model.fitness) == (1, pytest.approx(1 - 16 / (106 + 120)))
    assert (model.repetitive, explain(model.score, 0).witnesses[0].fulfilment) == (0, 0)


def test_pruning_changes_no_value(limits):
    cases = [(SHUFFLED, HALF_PARALLEL), *map(random_case, range(80))]
    values = []
    for steps in (10**6, 0):
        limits("measure.concurrent.order_walk.STEPS_BEFORE_PRUNING", steps)
        scores = [evaluate(*case, Settings(oracle="alpha")).models[0].score for case in cases]
        assert all(score.exact for score in scores)
        values.append(np.concatenate([v for score in scores for v in score.fulfilments.values()]))
    assert values[1] == pytest.approx(values[0])


def test_a_full_table_of_vectors_is_emptied_and_changes_no_value(limits):
    log = log_of(
        [p + "".join(order) for p in ("", "x", "ax", "ex", "dxd") for order in permutations("abc")]
    )
    wanted = evaluate(log, HALF_PARALLEL).models[0].generalization
    limits("measure.concurrent.order_walk.TABLE_BYTES", 4000)
    assert evaluate(log, HALF_PARALLEL).models[0].generalization == pytest.approx(wanted)


@pytest.mark.parametrize(
    "forced",
    [
        ("measure.concurrent.order_walk.WORK_PER_SECOND", 0),
        ("measure.concurrent.order_walk.MOST_CLASSES", 3),
        ("patterns.pieces.MOST_DOWNSETS", 8),
        ("alignment.automaton.MOST_STATES", 0),
    ],
    ids=lambda forced: forced[0],
)
def test_a_forced_estimate_holds_the_exact_value_and_repeats(forced, limits):
    settings = Settings(oracle="alpha", noise=0, budget=1000)
    exact = evaluate(SHUFFLED, HALF_PARALLEL, settings).models[0].score
    limits(*forced)
    limits("measure.concurrent.judge.ORDERS_PER_SECOND", 1)
    first, second = (evaluate(SHUFFLED, HALF_PARALLEL, settings).models[0] for _ in range(2))
    assert first.findings == second.findings
    assert any("estimate" in notice for notice in first.notices)
    for matching in ("partial", "interleavings"):
        model, truth = summarise(first.score, matching), summarise(exact, matching).generalization
        low, high = model.interval
        assert (model.exact, model.coverage) == (False, 1)
        assert low <= truth <= high
        assert high - low < 0.1
        assert model.generalization == pytest.approx(truth, abs=0.01)


@pytest.mark.parametrize("downsets", [1000, 4], ids=["lattice", "no lattice"])
def test_orders_are_sampled_uniformly(downsets, limits):
    limits("patterns.pieces.MOST_DOWNSETS", downsets)
    pieces = find_patterns(log_of(["abcx", "abxc", "axbc", "xabc"]), Settings()).groups[1]
    drawn = Counter(map(bytes, pieces.sample_orders(0, 4000, np.random.default_rng(0))))
    assert list(drawn.values()) == pytest.approx([1000] * 4, rel=0.1)


def test_orders_past_counting_are_estimated_with_a_notice():
    names = [f"a{k:02}" for k in range(17)]
    log = log_of([names, *((b, a) for a in names for b in names if a != b)])
    patterns = find_patterns(log, Settings(noise=0))
    assert max(pattern.orders for pattern in patterns) == pytest.approx(factorial(17))
    assert "estimate" in patterns.notices[0]


def test_a_budget_that_ends_early_states_its_coverage(limits):
    log = log_of([f"{a}{a}{b}" for a in "abcde" for b in "vwxyz"])
    truth = evaluate(log, net_of("a: i > i; b: i > i; -: i > o")).models[0].generalization
    ticks = count()
    limits("measure.clock.monotonic", lambda: next(ticks))
    result = evaluate(log, net_of("a: i > i; b: i > i; -: i > o"), Settings(budget=40))
    (model,) = result.to_dict()["models"]
    assert not model["exact"]
    assert 0 < model["coverage"] < 1
    assert model["interval"][0] <= truth <= model["interval"][1]
    assert any("of the cases" in notice for notice in result.notices)


@needs_data
def test_the_unbounded_public_net_is_exact():
    log = public_log("logs/receipt.xes.gz")
    (model,) = evaluate(log, DATA / "models/receipt_sm.pnml").models
    assert model.exact
    assert any("unbounded: place ent_T05" in notice for notice in model.notices)


@needs_data
@pytest.mark.parametrize(("name", "net"), [("RTFMP", "sm"), ("RTFMP", "im"), ("BPIC15_4f", "sm")])
def test_searching_public_pairs_gives_their_exact_values(name, net, limits):
    pair = public_log(f"logs/{name}.xes.gz"), DATA / f"models/{name}_{net}.pnml"
    (exact,) = evaluate(*pair).models
    limits("alignment.automaton.MOST_STATES", 0)
    (searched,) = evaluate(*pair, Settings(budget=300)).models
    assert searched.generalization == pytest.approx(exact.generalization)
    assert searched.fitness == pytest.approx(exact.fitness)
    assert searched.precision == pytest.approx(exact.precision, abs=0.05)
