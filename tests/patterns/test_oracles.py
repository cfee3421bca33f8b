from dataclasses import replace
from math import comb

import pytest

from patterngen import InputError, Settings
from patterngen.log import log_of
from patterngen.paper.examples import RUNNING_LOG
from patterngen.patterns import find_patterns
from patterngen.patterns.oracles import directly_follows


def pairs(log, **settings):
    return {a + b for a, b in find_patterns(log, Settings(**settings)).pairs}


def test_only_both_short_loops_rule_a_pair_out():
    assert pairs(log_of(["aba"])) == {"ab"}
    assert pairs(log_of(["aba", "bab"])) == set()
    assert pairs(log_of(["aba", "bab"]), oracle="alpha") == {"ab"}


def test_nothing_follows_across_the_end_of_a_trace():
    assert directly_follows(log_of({("a", "b"): 3, ("a",): 2, (): 1}), "cases") == {("a", "b"): 3}


def test_the_filter_compares_exactly():
    # a>b stands 29 times against 0.29 * (100 + 100) / 2, which in floats is just under 29.
    log = log_of({("a", "b"): 29, ("a", "x"): 71, ("y", "b"): 71, ("b", "a"): 1})
    assert pairs(log, noise=0.29, count="cases") == set()
    assert pairs(log, noise=0.28, count="cases") == {"ab"}
    assert pairs(log, noise=0.29, count="variants") == {"ab"}


def test_overlap_needs_more_than_the_noise_among_the_cases_that_hold_both():
    log = log_of({("a", "b", "c"): 20, ("a", "c"): 80})
    log = replace(log, overlaps={("a", "b"): 2, ("a", "c"): 5})
    assert pairs(log, oracle="overlap") == {"ab"}
    assert pairs(log, oracle="overlap", noise=0.1) == set()
    assert pairs(log, oracle="overlap", noise=0) == {"ab", "ac"}


def test_overlap_without_start_times_says_so():
    with pytest.raises(InputError, match="start times"):
        pairs(log_of(["ab"]), oracle="overlap")


def test_the_local_oracle_keeps_to_its_context():
    patterns = find_patterns(log_of(["xab", "xba", "yab"]), Settings(oracle="local"))
    assert [(pattern.trace[0], pattern.weight) for pattern in patterns] == [("x", 2)]


def test_the_papers_concurrent_patterns():
    patterns = find_patterns(RUNNING_LOG, Settings(oracle="local", occurrence=0, balance=1))
    pieces = [(p.activities, p.weight, p.orders) for p in patterns if p.kind == "concurrent"]
    assert pieces == [(("B", "C"), 2000, 2), (("A", "B", "C"), 600, 6)]


def test_the_event_before_a_repeat_counts_even_if_an_earlier_repeat_took_it():
    patterns = find_patterns(log_of(["aababa"]), Settings())
    assert [pattern.body for pattern in patterns] == [("a",)]


def test_a_piece_has_its_partial_orders_edges():
    (piece,) = find_patterns(log_of(["abc", "acb", "cab"]), Settings())
    assert (piece.trace, piece.edges, piece.orders) == (("a", "b", "c"), ((0, 1),), 3)


def test_orders_are_counted_past_64_bits():
    (piece,) = (
        p
        for p in find_patterns(log_of(["a" * 50 + "b" * 50, "ba"]), Settings(noise=0))
        if len(p.trace) == 100 and p.kind == "concurrent"
    )
    assert piece.orders == comb(100, 50)


@pytest.mark.parametrize(
    "bad", [{"oracle": "beta"}, {"noise": -0.1}, {"noise": float("nan")}, {"budget": 0}]
)
def test_a_bad_setting_is_named(bad):
    with pytest.raises(InputError, match=next(iter(bad))):
        Settings(**bad)
