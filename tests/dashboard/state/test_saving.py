"""A workspace's filter, and saving and opening it, without a browser."""

from dataclasses import replace

import pytest

from patterngen import InputError, LogFilter, ReadOptions
from patterngen.dashboard.state import loading, saving
from patterngen.dashboard.state.saving import snapshot
from patterngen.dashboard.state.workspace import File
from patterngen.io.models.pnml.writing import pnml_of
from patterngen.saved import read_saved, saved_bytes
from tests.dashboard.state.test_workspace import LOOP, models_of, settled, table, uploaded
from tests.saved.test_version_1 import FILE

SAVED = File("day.patterngen", FILE.read_bytes())


@pytest.fixture
def space():
    return uploaded(table(*"aaxb"), File("loop.pnml", pnml_of(LOOP)))


def test_a_filter_changes_the_scores_and_clearing_it_brings_the_same_ones_back(space):
    (whole,) = models_of(space)
    space.choices.update({"miner-noise": 0.5, "activity": "x"})
    space.set_filter(LogFilter(drop_activities="x"))
    assert space.choices == {"miner-noise": 0.5}
    assert (whole.fitness < 1, models_of(space)[0].fitness) == (True, 1)
    with pytest.raises(InputError, match="leaves nothing"):
        space.set_filter(LogFilter(ends_with="a"))
    assert space.log.activities == ("a", "b")
    space.set_filter(LogFilter())
    assert models_of(space)[0].score is whole.score


def test_a_filter_stays_with_its_file(space):
    keep = LogFilter(drop_activities="x")
    space.set_filter(keep)
    loading.read_file(space, space.log_file, ReadOptions(lifecycle="all"))
    assert (settled(space).filter, space.log.events) == (keep, 3)
    loading.read_file(space, space.log_file, ReadOptions(case="activity", activity="case"))
    assert "Clear the filter" in str(settled(space).arrivals[0].job.error)
    assert (space.filter, space.log.events) == (keep, 3)
    assert not uploaded(table(*"xy", name="other.csv"), space=space).filter


def test_opening_replaces_everything_and_saving_gives_it_back(space):
    uploaded(SAVED, space=space)
    assert (space.log.cases, space.whole_log.cases) == (2704, 3000)
    assert space.models[2].trail.source == space.models[1].id
    assert saved_bytes(snapshot(space)) == saved_bytes(read_saved(FILE, "x"))


def test_edits_outlive_the_model_that_they_started_from():
    space = uploaded(SAVED)
    space.remove_models(lambda model: model.name == "Handbook")
    again = uploaded(File("again", saved_bytes(snapshot(space))))
    trail = again.models[1].trail
    assert replace(trail, source=0) == replace(space.models[1].trail, source=0)
    assert trail.source not in [model.id for model in again.models]


def test_a_model_that_comes_with_a_workspace_joins_it():
    assert len(uploaded(File("loop.pnml", pnml_of(LOOP)), SAVED).models) == 5


@pytest.mark.parametrize(
    ("data", "cause"), [(SAVED.data[:-99], "damaged"), (SAVED.data, "most")], ids=("cut", "full")
)
def test_a_file_that_cannot_be_opened_changes_nothing(space, monkeypatch, data, cause):
    monkeypatch.setattr(saving, "MAX_MODELS", 3)
    before = (space.log, space.models, space.settings)
    (failed,) = uploaded(File(SAVED.name, data), space=space).arrivals
    assert cause in str(failed.job.error)
    assert (space.log, space.models, space.settings) == before
