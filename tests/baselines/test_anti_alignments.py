import random

import pytest

from patterngen.baselines.anti_alignments import anti_alignments, scores
from patterngen.log import log_of
from patterngen.net import net_of
from patterngen.paper import examples
from tests.baselines import brute_force
from tests.measure.random_cases import block_net, tangled_net


@pytest.mark.parametrize(
    ("net", "trace_based", "log_based"),
    [
        (examples.GENERATING, 0.2701, 0.1429),
        (examples.DISTINCT_TRACES, 0, 0),
        (examples.GH_SELF_LOOPS, 0.2901, 0.6429),
        (examples.D_SELF_LOOP, 0.4851, 0.6429),
    ],
)
def test_known_values(net, trace_based, log_based):
    log = examples.ORIGINAL_LOG
    assert scores(log, net) == pytest.approx((trace_based, log_based), abs=5e-5)
    assert anti_alignments(log, net) == pytest.approx((trace_based + log_based) / 2, abs=5e-5)


@pytest.mark.parametrize("seed", range(80))
def test_against_brute_force(seed):
    rng = random.Random(seed)
    net = tangled_net(rng) if seed % 3 == 0 else block_net(rng, rng.randint(3, 6))
    words = sorted(brute_force.runs(net, 3))
    traces = [*rng.sample(words, min(len(words), rng.randint(1, 4))), ("a", "b")]
    log = log_of({trace: rng.randint(1, 9) for trace in traces})
    assert scores(log, net) == pytest.approx(brute_force.anti_alignments(log, net))


@pytest.mark.parametrize("cycle", ["", "; -: q>q"])
def test_by_hand_and_a_silent_cycle_does_not_shorten_the_recovery(cycle):
    net = net_of("A: i>p; B: p>o; C: i>q; D: q>r; E: r>s; F: s>o; -: r>p; -: s>p" + cycle)
    # C D E F is 4 edits from A B. From q it takes 2 firings to get to p, and the run has 4.
    assert scores(log_of(["AB"]), net)[1] == pytest.approx(1 - 2 / 3)


def test_a_net_that_allows_only_the_log_scores_0():
    assert anti_alignments(examples.ORIGINAL_LOG, examples.SINGLE_TRACE) == 0
