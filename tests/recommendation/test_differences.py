import random
from collections import Counter
from itertools import pairwise, product

import pytest

from patterngen.alignment import automaton, automaton_of
from patterngen.log import log_of
from patterngen.net import net_of
from patterngen.recommendation.differences import differences
from patterngen.recommendation.pairs import common_pairs, pairs_in_log, pairs_in_net
from tests.measure.random_cases import block_net

CHAIN = "a: i > p; b: p > q; c: q > o"
LOG = log_of({tuple("abc"): 6, tuple("ac"): 3, tuple("ab"): 1})


@pytest.mark.parametrize(
    ("start", "net", "wanted"),
    [
        (CHAIN, CHAIN, []),
        (CHAIN, "a: i > q; c: q > o", ["Leave out b", "Right after a, allow c"]),
        (CHAIN, f"{CHAIN}; x: p > q", ["Add x after a, before c"]),
        (CHAIN, f"{CHAIN}; -: q > p", ["Allow b twice in a row"]),
        (
            CHAIN,
            f"{CHAIN}; -: q > o; -: p > r; c: r > o",
            [
                "Right after a, allow c",
                "Right after b, allow the end",
                "Use several steps for c, each with its own way on",
            ],
        ),
        (f"{CHAIN}; -: i > p", CHAIN, ["At the start, no longer allow b"]),
        (
            "a: i > r; -: r > p; b: p > q; c: q > o",
            CHAIN,
            ["Rewire it, and keep which activity may follow which"],
        ),
    ],
)
def test_the_words(start, net, wanted):
    found = differences(net_of(start), net_of(net), pairs_in_log(LOG))
    assert [difference.description for difference in found] == wanted


@pytest.mark.parametrize("deterministic", [True, False])
def test_a_nets_pairs_are_those_of_its_runs(deterministic, monkeypatch):
    if not deterministic:
        monkeypatch.setattr(automaton, "_minimal", lambda states: None)
    automaton._outcome.cache_clear()
    for seed in range(20):
        net = block_net(random.Random(seed), 3)
        words = (word for n in range(8) for word in product(net.labels, repeat=n))
        runs = filter(automaton_of(net).accepts, words)
        assert pairs_in_net(net) == {p for run in runs for p in pairwise((None, *run, None))}, seed
    automaton._outcome.cache_clear()


def test_a_logs_pairs_are_counted_by_cases_with_the_start_and_the_end():
    cases = {tuple("abab"): 3, ("a",): 2, (): 5}
    every = (p for t, n in cases.items() for p in [*pairwise((None, *t, None))] * n)
    assert pairs_in_log(log_of(cases)) == Counter(every)


def test_a_pair_is_a_stray_by_the_rarer_of_its_activities():
    pairs = common_pairs(log_of({tuple("ab"): 200, tuple("ba"): 1, tuple("ax"): 1}))
    assert pairs == {(None, "a"), ("a", "b"), ("b", None), ("a", "x"), ("x", None)}
