"""Finding the best model: the button, the search under way, and its checked result."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from patterngen import measure
from patterngen.dashboard.discover import preview, search
from patterngen.dashboard.state.analysis import PATIENCE, Ready
from patterngen.dashboard.state.session import remembered
from patterngen.dashboard.state.workspace import Workspace
from patterngen.dashboard.widgets import components, files, progress, text
from patterngen.dashboard.widgets.inputs import miners
from patterngen.log import Log
from patterngen.net import Net
from patterngen.recommendation import BUDGET, Difference
from patterngen.views.drawing.score_table import scores_html
from patterngen.views.markup import tag
from patterngen.views.text.recommendation import best_so_far, origin, outcome

_SECONDS, _SEED = "best-seconds", "best-seed"
_EDITS_SHOWN = 5
_HOW = (
    "Some cases are set aside. On the others, the search tries the miners' settings, and edits the "
    "best of their models and of yours toward the highest overall figure: our harmonic mean of "
    "generalization, fitness and precision. The result is then checked on the cases set aside, "
    "beside the default Split Miner and Inductive Miner models."
)


def start(space: Workspace, log: Log) -> None:
    search.start(space, log, space.choices.get(_SECONDS, BUDGET), space.choices.get(_SEED, 0))


def show(ready: Ready) -> None:
    job = search.latest(ready.space)
    state = job and job.state
    if job and state == "done":
        _result(ready, job)
    elif job and state == "running":
        text.headline(best_so_far(best := job.best))
        progress.watch([job], "best")
        if best:
            text.caption(
                "That figure comes from the cases that the search sees. Cancel keeps this model, "
                "and checks it on the cases set aside."
            )
            _edits(best.edits)
    else:
        text.headline("Find the best model that this log supports, checked on unseen cases.")
        text.caption(_HOW)
        if job and state == "failed":
            text.failure(f"{job.title} failed.", job.error)
        elif job:
            text.note("info", "The search was cancelled before it had a model.")
        _controls(ready, again=False)


def _controls(ready: Ready, *, again: bool) -> None:
    space = ready.space
    with st.container(horizontal=True):
        st.button(
            "Search again" if again else "Find the best model",
            type="secondary" if again else "primary",
            icon=":material/travel_explore:",
            on_click=partial(start, space, ready.result.log),
        )
        with st.popover("Options", icon=":material/tune:"):
            seconds = remembered(space, _SECONDS, int(BUDGET))
            st.number_input("Seconds to search", 1, 3600, step=30, **seconds)
            meaning = "Decides which cases are set aside."
            st.number_input("Seed", 0, help=meaning, **remembered(space, _SEED, 0))


def _result(ready: Ready, job: search.Search) -> None:
    found = job.value
    with st.container(horizontal=True, vertical_alignment="center"):
        text.headline(outcome(found))
        about = f"Found for {miners.source(found.log)}: {origin(found)}"
        preview.add_button(ready.space, found.net, about, "best-add")
        files.model_buttons(found.net, found.net.name, "best")
    if job.settings != ready.space.settings:
        text.note("info", "The search and its check used the settings as they were at its start.")
    text.note("warning", *filter(text.is_warning, found.notices))
    if found.held_out:
        table = scores_html(found.held_out.models, theme=components.theme())
        components.markup(table, "held-out")
        text.caption(
            "Measured on the cases set aside. For precision, a step that any case of the log "
            "takes is not held against a model."
        )
    text.heading("The recommended model", f"is {origin(found)}")
    _net(ready, found.net)
    _edits(found.edits)
    text.note("info", *(notice for notice in found.notices if not text.is_warning(notice)))
    _controls(ready, again=True)


def _net(ready: Ready, net: Net) -> None:
    """Tinted by its losses on the whole log, as the other pages will show it."""
    settings = ready.space.settings
    job = ready.analysis.job(
        ("preview", net, settings),
        "Scoring it on all cases",
        lambda report: measure.summarise(
            measure.score(ready.result.patterns, net, budget=settings.budget, progress=report),
            settings.matching,
        ),
    )
    job.wait(PATIENCE)
    if job.state == "done":
        preview.draw(ready, job.value, "best-net")
    else:
        progress.watch([job], "best-net")


def _edits(edits: Sequence[Difference]) -> None:
    items = [tag("li", edit.description) for edit in edits]
    if items:
        st.html(tag("ol", *items[:_EDITS_SHOWN]))
    if rest := items[_EDITS_SHOWN:]:
        with st.expander(f"{len(rest)} more"):
            st.html(tag("ol", *rest, start=_EDITS_SHOWN + 1))
