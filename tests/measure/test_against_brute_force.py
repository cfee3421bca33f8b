import random
from collections import Counter
from functools import cache

import pytest

from patterngen.log import log_of
from patterngen.measure import explain, score, summarise
from patterngen.patterns import find_patterns
from patterngen.settings import Settings
from tests.measure import brute_force, brute_patterns
from tests.measure.random_cases import random_case

SEEDS = range(120)


def settings_of(seed):
    return Settings(
        oracle=("alpha", "alpha-plus")[seed % 2],
        noise=(0, 0.05, 0.3)[seed % 3],
        count=("variants", "cases")[seed // 6 % 2],
    )


@cache
def expected(seed):
    log, net = random_case(seed)
    return (
        brute_force.findings(log, net, settings_of(seed)),
        brute_force.fitness(log, net),
        brute_force.precision(log, net),
    )


def scored(seed):
    log, net = random_case(seed)
    return score(find_patterns(log, settings_of(seed)), net)


def test_the_cases_hold_partly_fulfilled_patterns_of_both_kinds():
    partly = Counter(
        kind
        for seed in SEEDS
        for (kind, _), patterns in expected(seed)[0].items()
        for _, value, _ in patterns
        if 0 < value < 1
    )
    assert min(partly["repetitive"], partly["concurrent"]) >= 10


def test_findings_fitness_and_precision(way):
    for seed in SEEDS:
        findings, fitness, precision = expected(seed)
        result = scored(seed)
        assert result.fitness == pytest.approx(fitness), seed
        assert result.exact == (way != "search"), seed
        if result.exact:
            assert result.precision == pytest.approx(precision), seed
        for column, matching in enumerate(("partial", "interleavings"), 1):
            got = {(f.kind, f.activities): f for f in summarise(result, matching).findings}
            assert got.keys() == findings.keys(), seed
            for demand, patterns in findings.items():
                weight = sum(pattern[0] for pattern in patterns)
                value = sum(pattern[0] * pattern[column] for pattern in patterns) / weight
                assert got[demand].weight == weight, seed
                assert got[demand].fulfilment == pytest.approx(value), seed


def test_repeats_that_are_put_off_get_the_same_value(limits):
    wanted = [scored(seed).fulfilments["partial"].tolist() for seed in SEEDS]
    limits("measure.repetitive._QUICK_TRIES", -100)
    assert [scored(seed).fulfilments["partial"].tolist() for seed in SEEDS] == wanted


def test_each_witness_is_an_optimal_run_that_agrees_with_its_fulfilment(way):
    for seed in SEEDS[:60]:
        result = scored(seed)
        for index in range(len(result.patterns)):
            evidence = explain(result, index, limit=1000)
            assert evidence.complete
            shares = [fulfilment_shown(result.net, evidence.pattern, w) for w in evidence.witnesses]
            assert shares == pytest.approx([w.fulfilment for w in evidence.witnesses])
            assert shares == sorted(shares)
            partial, whole = (result.fulfilments[m][index] for m in ("partial", "interleavings"))
            assert sum(shares) / len(shares) == pytest.approx(partial), seed
            if evidence.pattern.kind == "concurrent":
                assert shares.count(1) / len(shares) == pytest.approx(whole), seed


def fulfilment_shown(net, pattern, witness):
    marking = tuple(sorted(net.initial))
    for move in witness.moves:
        if move.kind != "log":
            fired, marking = {t.id: (t, m) for t, m in brute_force.firings(net, marking)}[
                move.transition
            ]
            assert fired.label == move.activity
    assert brute_force.is_final(net, marking)
    events = [move for move in witness.moves if move.kind in ("sync", "log")]
    assert [(move.position, move.activity) for move in events] == list(enumerate(witness.trace))
    kinds = Counter(move.kind for move in witness.moves)
    optimum = brute_force.least(net, witness.trace)[:2]
    assert (kinds["log"] + kinds["model"], kinds["model"]) == optimum
    inside = events[pattern.start : pattern.stop]
    size = len(pattern.body) if pattern.kind == "repetitive" else len(inside)
    return sum(all(move.kind == "sync" for move in inside[k::size]) for k in range(size)) / size


@pytest.mark.parametrize("seed", range(10))
def test_repeats_of_long_traces(seed):
    rng = random.Random(seed)
    log = log_of(rng.choices("abc"[: 2 + seed % 2], k=rng.randint(0, 40)) for _ in range(30))
    got = [p for p in find_patterns(log, Settings()) if p.kind == "repetitive"]
    assert sorted((p.weight, p.trace, p.start, p.body, p.copies) for p in got) == sorted(
        brute_patterns.repeats(log)
    )


@pytest.mark.parametrize("seed", range(10))
def test_pieces_of_long_traces(seed):
    rng = random.Random(seed)
    log = log_of(rng.choices("abcdefg", k=rng.randint(0, 10)) for _ in range(12))
    settings = Settings(oracle="alpha", noise=0.1)
    got = [p for p in find_patterns(log, settings) if p.kind == "concurrent"]
    pairs = brute_patterns.concurrent_pairs(log, settings)
    assert Counter(
        (p.weight, brute_patterns.orders_of(p.trace, pairs), p.start, p.stop) for p in got
    ) == Counter(brute_patterns.pieces(log, settings))
    assert got
    for piece in got:
        assert piece.orders == len(brute_patterns.orders_of(piece.trace, pairs))
