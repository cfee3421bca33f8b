import random

import numpy as np
import pytest

from patterngen.alignment import automaton
from patterngen.baselines.negative_events import negative_events
from patterngen.baselines.suffix_automaton import add_trace, empty_automaton, match_lengths
from patterngen.log import log_of
from patterngen.net import net_of
from patterngen.paper import examples
from tests.baselines import brute_force
from tests.measure.random_cases import random_case


@pytest.mark.parametrize(
    ("net", "value"),
    [
        (examples.GENERATING, 0.5940),
        (examples.FLOWER, 1),
        (examples.DISTINCT_TRACES, 0.5889),
        (examples.GH_SELF_LOOPS, 0.6208),
        (examples.D_SELF_LOOP, 0.6191),
    ],
)
def test_known_values(net, value):
    assert negative_events(examples.ORIGINAL_LOG, net) == pytest.approx(value, abs=5e-5)


@pytest.mark.parametrize(
    "limit", [None, "MOST_SUBSETS", "MOST_STATES"], ids=["minimal", "markings", "search"]
)
def test_against_brute_force(limit, monkeypatch, request):
    automaton._outcome.cache_clear()
    request.addfinalizer(automaton._outcome.cache_clear)
    if limit:
        monkeypatch.setattr(automaton, limit, 1)
    for seed in range(60):
        log, net = random_case(seed)
        assert negative_events(log, net) == pytest.approx(brute_force.negative_events(log, net))


@pytest.mark.parametrize("seed", range(20))
def test_match_lengths_on_traces_full_of_repeats(seed):
    rng = random.Random(seed)
    log = log_of(rng.choices(range(3), [6, 3, 1], k=rng.randint(1, 25)) for _ in range(5))
    traces = [np.array(variant.activities, np.int32) for variant in log.variants]
    histories = empty_automaton(sum(map(len, traces)))
    for trace in traces:
        add_trace(histories, trace)
    for trace, variant in zip(traces, log.variants, strict=True):
        lengths = np.zeros((len(trace), 3), np.int32)
        match_lengths(histories, trace, lengths)
        for i in range(1, len(trace)):
            for activity in log.activities:
                wanted = brute_force.plausibility(log, variant.activities[:i], activity)
                assert lengths[i, activity] / i == wanted


def test_a_log_with_nothing_plausible_has_no_value():
    assert negative_events(log_of(["AB"]), net_of("A: i>p; B: p>o")) is None
