import random
from itertools import pairwise

import pytest

from patterngen.alignment.footprint import footprint_of
from patterngen.errors import InputError
from patterngen.log import log_of
from patterngen.measure.contrasts import contrasts
from patterngen.net import net_of
from patterngen.views.text.differences import contrast_sentence, whole_list

SEQUENCE = "a: i > p; b: p > q; c: q > r; d: r > s; e: s > o"


def sentences(log, first, second):
    found, _ = contrasts(log_of(log.split()), net_of(first), net_of(second))
    return [(contrast_sentence(c, ["One", "Two"]), c.cases) for c in found]


def test_each_kind_of_difference_with_its_cases_heaviest_first():
    loose = "a: i > p; -: p > i; -: p > k l; b: k > m; c: l > n; d: m n > s; -: m n > s; x: s > o"
    log = "abcde acbde acbde acbe aabcde aaacbde acbdx"
    assert sentences(log, SEQUENCE, loose) == [
        ("One has e; Two lacks it.", 6),
        ("Two has b and c in parallel; One does not.", 5),
        ("Two lets a repeat; One does not.", 2),
        ("Two can do without d; One cannot.", 1),
        ("Two has x; One lacks it.", 1),
    ]


def test_parallel_activities_are_named_as_a_block_or_as_one_beside_the_rest():
    block = "a: i > k l m; b: k > p; c: l > q; d: m > r; e: p q r > o"
    beside = "a: i > k l; b: k > m; c: m > p; d: l > q; e: p q > o"
    log = "abcde adbce adbce abdce"
    assert sentences(log, block, SEQUENCE) == [("One has b, c and d in parallel; Two does not.", 3)]
    assert sentences(log, beside, SEQUENCE) == [
        ("One has d in parallel with b and c; Two does not.", 3)
    ]


def test_the_runs_count_and_not_the_drawing():
    parallel = "-: i > k l; a: k > p; b: l > q; -: p q > o"
    assert sentences("ab ba", parallel, "a: i > p; b: p > o; b: i > q; a: q > o") == []
    short_loop = "a: i > p; b: p > i; -: p > o"
    assert not footprint_of(net_of(short_loop)).parallel
    flower = "a: i > i; b: i > i; -: i > o"
    assert sentences("ba", flower, "a: i > p; b: p > o")[0] == (
        "One has a and b in any order; Two does not.",
        1,
    )


def test_a_list_that_is_cut_can_be_had_whole():
    many = "; ".join(f"{x}: i > o" for x in "abcdefg")
    (found,), _ = contrasts(log_of(["a"]), net_of(many), net_of("a: i > o; -: i > o"))
    assert contrast_sentence(found, "XY") == "X has b, c, d and 3 more; Y lacks them."
    assert whole_list(found) == "All: b, c, d, e, f, g"


def test_a_net_without_an_automaton_is_compared_by_its_labels():
    unbounded = net_of("a: i > i p; b: p > ; c: i > o")
    found, complete = contrasts(log_of(["abc"]), unbounded, net_of("a: i > p; c: p > o"))
    assert not complete and [(c.kind, c.activities) for c in found] == [("present", ("b",))]


def runs_of(net):
    """Every complete run of a net without cycles."""
    found, waiting = set(), [(net.initial, ())]
    while waiting:
        marking, run = waiting.pop()
        if marking in net.finals:
            found.add(run)
        for t in (t for t in net.transitions if set(t.inputs) <= set(marking)):
            rest = list(marking)
            for place in t.inputs:
                rest.remove(place)
            waiting.append(((*rest, *t.outputs), run + (t.label,) * (t.label is not None)))
    return found


@pytest.mark.parametrize("determinised", [True, False])
def test_footprints_agree_with_listing_all_runs(determinised, monkeypatch):
    if not determinised:
        monkeypatch.setattr("patterngen.alignment.automaton._minimal", lambda states: None)
    rng, checked = random.Random(determinised), 0
    for _ in range(40):
        chains = (["k", "k1", "k2", "m"], ["l", "l1", "n"])
        steps = [
            f"{rng.choice('abcdefghij--')}: {chain[at]} > {rng.choice(chain[at + 1 :])}"
            for chain in chains
            for at in rng.choices(range(len(chain) - 1), k=5)
        ]
        net = net_of("; ".join(["-: i > k l", *steps, "z: m n > o"]))
        if not (runs := runs_of(net)):
            with pytest.raises(InputError):
                footprint_of(net)
            continue
        found, checked = footprint_of(net), checked + 1
        starts = {(run[:k], run[k], run[k + 1]) for run in runs for k in range(len(run) - 1)}
        assert found.possible == {a for run in runs for a in run}
        assert found.optional == {a for a in net.labels for run in runs if a not in run}
        assert found.repeatable == {a for run in runs for a in run if run.count(a) > 1}
        assert found.successions == {pair for run in runs for pair in pairwise(run)}
        either = {(a, b) for before, a, b in starts if a != b and (before, b, a) in starts}
        assert found.parallel == either if determinised else found.parallel <= either
    assert checked > 20
