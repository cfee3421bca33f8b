from dataclasses import replace

import pm4py
import pytest

from patterngen.log import log_of
from patterngen.net import net_of
from patterngen.paper.examples import CONCURRENT_LOG, NINE_NETS, ORIGINAL_LOG
from patterngen.pm4py_adapter import to_pm4py, token_generalization
from tests.discovery.plain import event_log
from tests.measure.random_cases import random_case


@pytest.mark.parametrize("log", [ORIGINAL_LOG, CONCURRENT_LOG], ids=lambda log: log.name)
def test_equals_pm4py_on_every_case(log):
    cases = event_log(log)
    for net in NINE_NETS:
        wanted = pm4py.generalization_tbr(cases, *to_pm4py(net))
        assert token_generalization(log, net) == pytest.approx(wanted)


def test_equals_pm4py_on_random_nets_that_do_not_fit():
    for log, net in map(random_case, range(80)):
        wanted = pm4py.generalization_tbr(event_log(log), *to_pm4py(net))
        assert token_generalization(log, net) == pytest.approx(wanted)


def test_by_hand():
    net = net_of("A: i>p; B: p>o; C: p>o")
    assert token_generalization(log_of(["AB"] * 4), net) == pytest.approx(1 - (0.5 + 0.5 + 1) / 3)


def test_ties_between_transitions_fall_the_same_way_every_time():
    for seed in range(30):
        log, net = random_case(seed)
        assert len({token_generalization(log, net) for _ in range(6)}) == 1


def test_arc_weights_and_several_final_markings_reach_pm4py():
    net = replace(net_of("A: i>p p; B: p p>o; C: i>q"), finals=(("o",), ("q",)))
    petri, initial, final = to_pm4py(net)
    traces = event_log(log_of(["AB", "C", "A", "ABB"]))
    fits = pm4py.conformance_diagnostics_token_based_replay(traces, petri, initial, final)
    words = ["".join(event["concept:name"] for event in trace) for trace in traces]
    assert [w for w, fit in zip(words, fits, strict=True) if fit["trace_is_fit"]] == ["AB", "C"]
