"""A workspace as the pages use it, without a browser."""

from dataclasses import replace

import pytest

from patterngen.dashboard.state import loading, workspace
from patterngen.dashboard.state.analysis import scored
from patterngen.dashboard.state.workspace import File, Model, Workspace
from patterngen.dashboard.widgets.files import file_name
from patterngen.dashboard.widgets.inputs import miners
from patterngen.errors import Ambiguous, InputError
from patterngen.io.logs.options import ReadOptions
from patterngen.io.models.pnml.writing import pnml_of
from patterngen.net import net_of
from patterngen.samples import SAMPLES
from patterngen.settings import Settings

LONG = 300
LOOP, ONCE = net_of("a: i > p; -: p > i; b: p > o"), net_of("a: i > p; b: p > o")


def table(*events, name="log.csv"):
    return File(name, "\n".join(["case,activity", *(f"1,{event}" for event in events)]).encode())


def settled(space):
    for arrival in space.arrivals:
        assert arrival.job.wait(LONG)
    space.settle()
    return space


def uploaded(*files, space=None):
    space = space or Workspace()
    for file in files:
        loading.read_file(space, file)
    return settled(space)


@pytest.fixture
def space():
    return uploaded(
        table(*"aab"), File("loop.pnml", pnml_of(LOOP)), File("once.pnml", pnml_of(ONCE))
    )


def models_of(space):
    now = scored(space, space.log, LONG)
    assert not now.unfinished
    return now.result.models


def test_files_are_known_by_content_and_models_keep_their_order(space):
    assert space.log.activities == ("a", "b")
    assert [model.generalization for model in models_of(space)] == [1, 0]
    assert space.arrivals == ()


def test_nothing_changes_before_the_page_settles_or_when_cancelled(space):
    log = space.log
    loading.read_file(space, table(*"xy"))
    (arrival,) = space.arrivals
    assert arrival.job.wait(LONG)
    assert space.log is log
    space.dismiss(arrival)
    assert settled(space).log is log


def test_a_failed_upload_loses_nothing_and_a_second_try_replaces_it(space):
    before = (space.log, space.models)
    file = File("odd.csv", b"foo,bar\nk,a\nk,b")
    (failed,) = uploaded(file, space=space).arrivals
    assert isinstance(failed.job.error, Ambiguous)
    assert (space.log, space.models) == before
    loading.read_file(space, file, ReadOptions(case="foo", activity="bar"))
    assert settled(space).arrivals == ()
    assert space.log.events == 2


def test_a_new_log_keeps_uploads_but_not_what_was_discovered_from_another_process(space):
    miners.start(space, space.log, "inductive")
    miners.start(space, space.log, "inductive")
    assert [model.origin for model in settled(space).models] == ["upload", "upload", "discovery"]
    assert len(uploaded(table(*"abc"), space=space).models) == 3
    assert [model.origin for model in uploaded(table(*"xy"), space=space).models] == ["upload"] * 2


def test_a_sample_replaces_the_data_and_the_settings(space):
    sample = SAMPLES[1]
    loading.load_sample(space, sample)
    assert [model.name for model in settled(space).models] == [name for name, _ in sample.models]
    assert space.settings == sample.settings


def test_matching_renaming_and_going_back_reuse_the_scores(space):
    scores = [model.score for model in models_of(space)]
    first = space.settings
    space.settings = replace(first, matching="interleavings")
    space.put_model(replace(space.models[0], name="renamed"))
    assert [model.score for model in models_of(space)] == scores
    assert models_of(space)[0].name == "renamed"
    space.settings = replace(first, noise=0.2)
    assert models_of(space)[0].score not in scores
    space.settings = first
    assert [model.score for model in models_of(space)] == scores


def test_a_new_mapping_scores_that_model_alone(space):
    loop, once = models_of(space)
    space.put_model(replace(space.models[0], mapping={"a": None}))
    now = models_of(space)
    assert (loop.generalization, now[0].generalization) == (1, 0)
    assert now[1].score is once.score


def test_settings_that_the_log_cannot_serve_fail_plainly(space):
    space.settings = replace(space.settings, oracle="overlap")
    now = scored(space, space.log, LONG)
    assert now.result is None
    assert "start" in str(now.unfinished[0].error)


def test_names_stay_distinct_and_the_number_of_models_is_bounded(space, monkeypatch):
    assert space.put_model(Model(space.models[0].name, ONCE, "edit", "")).name.endswith(" (2)")
    monkeypatch.setattr(workspace, "MAX_MODELS", 3)
    with pytest.raises(InputError, match="3 models at most"):
        space.put_model(Model("more", ONCE, "edit", ""))
    (refused,) = uploaded(File("more.pnml", pnml_of(net_of("c: i > o"))), space=space).arrivals
    assert "3 models at most" in str(refused.job.error)


@pytest.mark.parametrize(
    ("stem", "name"),
    [("G,H parallel", "G_H_parallel.svg"), ("../ä?", "ä.svg"), ("**", "patterngen.svg")],
)
def test_a_download_gets_a_plain_file_name(stem, name):
    assert file_name(stem, "svg") == name


def test_a_samples_settings_leave_with_it_and_the_users_own_stay():
    space = Workspace()
    loading.load_sample(space, SAMPLES[1])
    space.settings = replace(settled(space).settings, budget=60)
    loading.read_file(space, space.log_file, ReadOptions(lifecycle="all"))
    assert settled(space).settings.oracle == "local"
    assert uploaded(table(*"ab"), space=space).settings == Settings(budget=60)
    loading.load_sample(space, SAMPLES[1])
    settled(space).clear()
    assert space.settings == Settings()


def test_an_upload_ends_old_errors_and_a_log_ends_old_questions():
    space = Workspace()

    def left_after(*files):
        loading.upload(space, files)
        return [arrival.file.name for arrival in settled(space).arrivals]

    bad = [File("odd.csv", b"foo,bar\nk,a\nk,b"), File("cut.xes", b"<log><trace>")]
    assert left_after(*bad, table(*"ab")) == ["odd.csv", "cut.xes"]
    assert left_after(File("loop.pnml", pnml_of(LOOP))) == ["odd.csv"]
    assert left_after(table(*"ab")) == []
