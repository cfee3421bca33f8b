"""What the pages that show results share: waiting for them, and saying what they lack."""

import streamlit as st

from patterngen.dashboard.state.analysis import PATIENCE, Ready, scored
from patterngen.dashboard.state.session import remembered
from patterngen.dashboard.state.workspace import Workspace
from patterngen.dashboard.widgets import navigation, progress, text
from patterngen.dashboard.widgets.inputs import miners, sources, unbounded_warning
from patterngen.measure.results import ModelResult, Result
from patterngen.views.findings import is_about_the_log
from patterngen.views.text.finding_sentences import estimate_note


def require(space: Workspace, purpose: str, *, needs_model: bool = True) -> Ready | None:
    """The results so far, below the progress of the rest. With none, what the page is for."""
    with st.container(key="status"):
        if space.log is None:
            _without_log(space, purpose)
            return None
        now = scored(space, space.log, PATIENCE)
        progress.watch(now.unfinished, "scoring")
        unbounded_warning.warn(
            space, (model for model in space.models if model.id not in now.models)
        )
        if needs_model and not space.models and not space.arrivals:
            text.headline(purpose)
            text.caption("There is a log, but no model yet. Discover two, or upload your own.")
            with st.container(horizontal=True):
                miners.controls(space, space.log)
                navigation.link(space, "data", "Upload models")
        if now.result is None or (needs_model and not now.models):
            return None
        text.note("warning", *filter(text.is_warning, now.result.notices))
        return Ready(space, now.analysis, now.result, now.models)


def choose_model(
    ready: Ready, key: str = "model", label: str = "Model", default: int | None = None
) -> ModelResult:
    """A select box of the scored models. `space.choices[key]` holds the chosen `Model.id`."""
    if default is None:
        default = max(ready.models, key=lambda number: is_about_the_log(ready.models[number]))
    chosen = st.selectbox(
        label,
        list(ready.models),
        format_func=lambda number: ready.models[number].name,
        label_visibility="collapsed",
        width=260,
        **remembered(ready.space, key, default, among=ready.models),
    )
    return ready.models[chosen]


def estimates(*models: ModelResult) -> None:
    """So that an estimate never passes for exact."""
    text.note("warning", *filter(None, map(estimate_note, models)))


def without_patterns(result: Result) -> bool:
    """If the log has none, says what might help."""
    if len(result.patterns):
        return False
    text.note(
        "info",
        "No trace repeats anything back to back, and the oracle finds no concurrency. A weaker "
        "filter or another oracle in the sidebar may find some. Fitness and precision still apply.",
    )
    return True


def notices(result: Result) -> None:
    if result.notices:
        label = f"What was assumed or left out ({len(result.notices)})"
        with st.expander(label, icon=":material/info:"):
            text.notices(result.notices)


def _without_log(space: Workspace, purpose: str) -> None:
    if any(arrival.job.state == "running" for arrival in space.arrivals):
        return
    text.headline(purpose)
    text.caption("No log is loaded yet. Upload one, or try a sample.")
    navigation.link(space, "data", "Upload a log")
    sources.samples(space)
