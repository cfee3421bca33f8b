"""Every stage ends with the budget and can be cancelled, and advice on the budget is true."""

from itertools import count

import numpy as np
import pytest

from patterngen import Cancelled, InputError, Settings, evaluate
from patterngen.alignment import aligner
from patterngen.alignment.marking_equation import MarkingEquation
from patterngen.kernels import offsets
from patterngen.log import log_of
from patterngen.measure.clock import clock_for
from patterngen.net import net_of
from patterngen.progress import no_progress

NET = net_of("a: i > p; b: p > i; c: p > p; -: i > o")
LOG = log_of({"abab": 3, "acb" * 2 + "x" + "bac" * 6 + "y": 1})


@pytest.fixture
def searched(limits):
    limits("alignment.automaton.MOST_STATES", 0)
    aligner._space_of.cache_clear()
    yield limits
    aligner._space_of.cache_clear()


def test_pausing_a_search_changes_no_result(searched):
    whole = evaluate(LOG, NET).to_dict()
    searched("alignment.search.WORK_PER_PAUSE", 0)
    assert evaluate(LOG, NET).to_dict() == whole


@pytest.mark.parametrize("stage", ["how often each activity", "a hard alignment"])
def test_a_stage_of_searching_has_its_name_and_can_be_cancelled(stage, searched):
    searched("alignment.search.WORK_PER_PAUSE", 0)

    def cancel(name, share):
        if stage in name:
            raise Cancelled

    with pytest.raises(Cancelled):
        evaluate(LOG, NET, progress=cancel)


def test_a_search_ends_with_the_time(searched):
    searched("alignment.search.WORK_PER_PAUSE", 0)
    late = aligner.Aligner(NET)
    late.time_left = lambda: 0
    with pytest.raises(aligner.GaveUp):
        late.shortest_length()
    assert late.lacks == {"time"}


def test_linear_programmes_end_with_their_share_and_go_on_later(searched, monkeypatch):
    solved, real = [], MarkingEquation.most_firings
    monkeypatch.setattr(
        MarkingEquation,
        "most_firings",
        lambda self, label, seconds: solved.append(label) or real(self, label, 10),
    )
    ticks = count(step=2)
    searched("alignment.aligner.monotonic", lambda: next(ticks))
    first = evaluate(LOG, NET).models[0]
    assert solved == ["a", "b"]
    assert evaluate(LOG, NET).models[0].findings == first.findings
    assert solved == ["a", "b", "c"]


def test_a_pass_that_cannot_end_in_time_is_not_begun(limits):
    limits("alignment.aligner._CELLS_ALWAYS_ALLOWED", 10)
    late = aligner.Aligner(NET)
    late.time_left = lambda: 0
    prices = np.full(20, aligner.PLAIN.log)
    assert late.cost(late.codes("ab"), prices, aligner.PLAIN) == 0
    with pytest.raises(aligner.GaveUp):
        late.cost(late.codes("ab" * 10), prices, aligner.PLAIN)


def test_a_batch_of_short_items_is_not_followed_by_one_of_many_long_ones(limits):
    limits("measure.clock.monotonic", lambda: 0)
    starts = offsets([1] * 100 + [10**6] * 10)
    batches = list(clock_for(1, no_progress).batches(110, 1000, starts))
    assert [k for batch in batches for k in batch] == list(range(110))
    assert range(100, 101) in batches


def estimate_notice(budget):
    (model,) = evaluate(LOG, NET, Settings(budget=budget)).models
    return next((n for n in model.notices if n.startswith("Generalization is an estimate")), None)


def test_at_the_limit_on_states_the_advised_budget_helps(searched):
    searched("measure.scoring.SEARCH_STATES", 60)
    assert estimate_notice(20).endswith("A budget above 30 s narrows its interval.")
    assert estimate_notice(30) == estimate_notice(20)
    assert estimate_notice(3000) is None


def test_at_the_limit_on_memory_no_budget_is_advised(searched):
    searched("alignment.search.MOST_CELLS", 2 * 60)
    assert estimate_notice(30).endswith("a larger budget would not help.")
    assert estimate_notice(3000) == estimate_notice(30)
    searched("alignment.search.MOST_CELLS", 2 * 8)
    with pytest.raises(InputError, match=r"No pattern could be aligned.*would not help"):
        evaluate(LOG, NET)


def test_an_endless_search_for_a_run_that_cannot_exist_advises_no_budget(searched):
    searched("measure.scoring.SEARCH_STATES", 500)
    net = net_of("a: i > i p; b: p > ; c: i > o q")
    with pytest.raises(InputError, match="final marking cannot be reached"):
        evaluate(log_of(["aa"]), net)
