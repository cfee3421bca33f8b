from itertools import count

import pytest

from patterngen import InputError, discover
from patterngen.alignment import automaton_of, is_sound
from patterngen.discovery import MINERS, TITLES, Recipe, sweep
from patterngen.log import log_of
from patterngen.pm4py_adapter import SplitMiner
from tests.discovery.logs import messy_log
from tests.discovery.test_discover import language

# Activity 00 is in every case, and each later one in fewer.
LONG = [f"{number:02}" for number in range(60)]
STAIRS = log_of([LONG[: size + 1] for size in range(60)])


@pytest.mark.parametrize("miner", TITLES)
def test_the_shortest_budget_gives_a_net_of_the_most_frequent_activities(miner):
    net = discover(STAIRS, miner, budget=1e-9)
    assert net.labels == tuple(LONG[:4])
    assert is_sound(net)
    assert net.notices == (
        f"{TITLES[miner]}'s net has only the 4 most frequent of the 60 activities, with 234 of "
        '1,830 events. Left out: "04", "05", "06", "07", "08" and 51 more. '
        "Time was too short for all; raise --budget for more.",
    )


@pytest.mark.parametrize("miner", MINERS)
def test_a_larger_budget_keeps_more_and_is_kept(miner, monkeypatch):
    ticks = count()  # A second passes whenever anyone looks at the time.
    monkeypatch.setattr("patterngen.measure.clock.monotonic", ticks.__next__)
    kept = []
    for budget in (1, 150, 100_000):
        start = next(ticks)
        kept.append(len(discover(STAIRS, miner, budget=budget).labels))
        assert next(ticks) - start < budget + 40
    assert kept[0] < kept[1] < kept[2] == 60


def test_a_model_too_deep_for_pm4py_gives_way_to_one_of_fewer_activities(monkeypatch):
    diagram = SplitMiner.diagram

    def shallow(self, outline, on_step):
        if len(set().union(*outline.arcs)) > 20:
            raise RecursionError
        return diagram(self, outline, on_step)

    monkeypatch.setattr(SplitMiner, "diagram", shallow)
    net = discover(STAIRS, "split", eta=0)
    assert net.labels == tuple(LONG[:16])
    assert net.notices[0].endswith("nested too deeply.")


@pytest.mark.parametrize("budget", [0, -1, float("nan"), "30"])
def test_bad_budgets_are_refused(budget):
    with pytest.raises(InputError, match="budget must be"):
        discover(STAIRS, "split", budget=budget)


def test_a_sweep_gives_what_discover_gives_and_nothing_twice():
    log = messy_log(3)
    found = list(sweep(log, 600))
    assert [mined.recipe for mined in found[:3]] == list(map(Recipe, TITLES))
    assert {mined.recipe.miner for mined in found[3:]} >= set(MINERS)
    for k, (recipe, net) in enumerate(found):
        assert is_sound(net)
        assert net == discover(log, recipe.miner, **recipe.parameters)
        kin = (other.net for other in found[:k] if other.recipe.family == recipe.family)
        twins = [other for other in kin if language(other) == language(net)]
        assert k < 3 or all(net.size < twin.size for twin in twins)


def test_a_sweep_without_time_still_gives_both_defaults():
    found = list(sweep(STAIRS, 1e-9))
    assert [net.name for _, net in found] == list(MINERS.values())
    assert all(automaton_of(net).accepts(LONG[:4]) for _, net in found)
