import json
from itertools import count

import pytest

from patterngen import Cancelled, InputError, read_log, read_model
from patterngen.baselines import MEASURES, NOT_FINISHED, baselines, farthest_words, ranks
from patterngen.baselines.measures import NO_VALUE, TOO_LARGE
from patterngen.log import log_of
from patterngen.measure import clock
from patterngen.net import net_of
from patterngen.paper.examples import GENERATING, ORIGINAL_LOG
from patterngen.samples import SAMPLES

KEYS = ["negative_events", "anti_alignments", "token_based"]


@pytest.fixture
def ticking(monkeypatch):
    """Each look at the clock takes a second."""
    monkeypatch.setattr(clock, "monotonic", count().__next__)


def test_the_values_are_plain_json():
    values = baselines(ORIGINAL_LOG, GENERATING)
    wanted = {"negative_events": 0.5940, "anti_alignments": 0.2065, "token_based": 0.9464}
    assert json.loads(json.dumps(values)) == pytest.approx(wanted, abs=1e-4)
    assert values.missing == {}
    assert [measure.key for measure in MEASURES] == KEYS


def test_a_measure_that_runs_out_of_time_says_so(ticking):
    values = baselines(ORIGINAL_LOG, GENERATING, budget=3)
    assert values == dict.fromkeys(KEYS)
    assert values.missing == dict.fromkeys(KEYS, NOT_FINISHED)


def test_each_measure_has_its_own_budget(ticking):
    values = baselines(ORIGINAL_LOG, GENERATING, budget=40)
    assert values.missing == {"anti_alignments": NOT_FINISHED}
    assert values["token_based"] == pytest.approx(0.9464, abs=1e-4)


def test_no_value_is_not_the_same_as_not_finished():
    values = baselines(log_of(["AB"]), net_of("A: i>p; B: p>o"))
    assert values.missing == {"negative_events": NO_VALUE}


@pytest.mark.parametrize(("traces", "anti"), [([], None), ([""], 0)])
def test_a_log_without_events(traces, anti):
    values = baselines(log_of(traces), net_of("-: i>o"))
    assert values == {"negative_events": None, "anti_alignments": anti, "token_based": 0}


def test_an_unbounded_net_lacks_only_anti_alignments():
    net = net_of("A: i>p; B: p>p q; C: q>; D: p>o")
    values = baselines(log_of(["ABCD", "ABBCCD", "AD"]), net)
    assert values.missing == {"anti_alignments": TOO_LARGE}


def test_a_search_that_would_not_fit_in_memory_is_not_started(monkeypatch):
    monkeypatch.setattr(farthest_words, "MOST_BOUNDS", 100)
    assert baselines(ORIGINAL_LOG, GENERATING).missing == {"anti_alignments": TOO_LARGE}


@pytest.mark.parametrize("measure", MEASURES, ids=KEYS)
def test_each_measure_can_be_cancelled(measure):
    def cancel(stage, share):
        if stage.startswith(measure.title) and share is not None:
            raise Cancelled

    with pytest.raises(Cancelled):
        baselines(ORIGINAL_LOG, GENERATING, progress=cancel)


def test_a_bad_budget_is_refused():
    with pytest.raises(InputError, match="budget must be a positive"):
        baselines(ORIGINAL_LOG, GENERATING, budget=0)


def test_the_simulated_sample_gets_every_value():
    log = read_log(SAMPLES[0].log)
    for _, path in SAMPLES[0].models:
        assert baselines(log, read_model(path), budget=300).missing == {}


def test_ranks():
    assert ranks([0.5, None, 0.3, 0.1 + 0.2, 0.0, 0.9]) == [2, None, 3, 3, 5, 1]
