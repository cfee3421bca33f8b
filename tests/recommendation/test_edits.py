"""The search's own kinds of edit, judged by the languages that they give."""

import random
from itertools import product

import pytest

from patterngen.alignment import automaton_of, explore, is_sound
from patterngen.log import log_of
from patterngen.net import net_of
from patterngen.progress import no_progress
from patterngen.recommendation.carrying import carried, key_of
from patterngen.recommendation.fitting import fitting_edits
from patterngen.recommendation.pruning import pruning_edits
from patterngen.recommendation.traffic import traffic_of
from patterngen.repair.edits.blocks import Blocks
from patterngen.repair.edits.links import Walker
from tests.measure import brute_force
from tests.measure.random_cases import block_net, random_log
from tests.repair import checks

CHAIN = "a: i > p; b: p > q; c: q > r; d: r > o"


def language(net, longest=5):
    automaton = automaton_of(net)
    words = (word for n in range(longest + 1) for word in product(net.labels, repeat=n))
    return " ".join(sorted("".join(word) for word in words if automaton.accepts(word)))


def edits_for(net, cases):
    traffic = traffic_of(net, log_of({tuple(t): n for t, n in cases.items()}), no_progress)
    walker, blocks = Walker(explore(net)), Blocks(net)
    fitting = [e for run, _ in traffic.deviations for e in fitting_edits(run, walker, blocks)]
    return [edit for edit in (*fitting, *pruning_edits(net, traffic)) if is_sound(edit.net)]


@pytest.mark.parametrize(
    ("net", "cases", "description", "wanted"),
    [
        (CHAIN, {"abcd": 6, "ad": 4}, "Make b and c optional together", "abcd ad"),
        (CHAIN, {"abcd": 1, "acd": 9}, "Leave out b after a, before c", "acd"),
        (
            CHAIN,
            {"acbd": 9},
            "Let c happen before or after b, and no longer the way through c",
            "acbd",
        ),
        (
            "a: i > p; b: i > q; c: p > o; d: q > r; e: r > o",
            {"ac": 5, "bde": 5, "ade": 4},
            "Allow d after a",
            "ac ade bde",
        ),
        (f"{CHAIN}; -: p > r", {"abcd": 9}, "Remove the silent way after a, before d", "abcd"),
        (f"{CHAIN}; x: p > s; y: s > o", {"abcd": 99, "axy": 1}, "Leave out x and y", "abcd"),
        (
            "a: i > p; b: i > p; c: p > o; -: p > q; d: q > o",
            {"ac": 5, "bc": 5, "bd": 5},
            "No longer allow d right after a",
            "ac bc bd",
        ),
    ],
)
def test_an_edit_does_what_it_says(net, cases, description, wanted):
    found = {(edit.description, language(edit.net)) for edit in edits_for(net_of(net), cases)}
    assert (description, wanted) in found


def test_traffic_counts_cases():
    log = log_of({tuple("abcd"): 6, tuple("ad"): 3, tuple("abxcd"): 1})
    traffic = traffic_of(net_of(CHAIN), log, no_progress)
    assert (traffic.fired["t.1"], traffic.unasked) == (10, {"t.1": 3, "t.2": 3})
    assert [(run.missed, share) for run, share in traffic.deviations] == [
        ((), 6 / log.events),
        (("x",), 1 / log.events),
    ]


def test_on_random_nets_closing_a_way_adds_no_run_and_opening_one_loses_none():
    seen = set()
    for seed in range(25):
        rng = random.Random(seed)
        net, traces = block_net(rng, 6), [v.activities for v in random_log(rng).variants]
        cases = dict.fromkeys(traces, 3) | {brute_force.model_side(net, traces[0]): 9}
        for edit in edits_for(net, cases):
            if edit.description.startswith(("Remove", "No longer")):
                assert checks.lost_run(edit.net, net) is None, (seed, edit.description)
                seen.add(edit.description[:2])
            elif edit.kind in ("skip", "link"):
                assert checks.lost_run(net, edit.net) is None, (seed, edit.description)
                seen.add(edit.kind)
    assert seen == {"Re", "No", "skip", "link"}


def test_an_edit_is_carried_to_a_net_that_has_changed_elsewhere():
    net = net_of(CHAIN)
    by_words = {e.description: e.net for e in edits_for(net, {"axbcd": 5, "abcyd": 5})}
    first, second = (
        by_words[f"Add {new}, as an optional step after {old}"] for new, old in ("xa", "yc")
    )
    both = carried(net, second, first)
    assert language(both, 6) == "abcd abcyd axbcd axbcyd"
    assert key_of(first, both) == key_of(net, second) != key_of(net, first)
    assert carried(net, first, first) is None
