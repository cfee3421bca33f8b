"""Shows what is on its way into the workspace, and what could not get in."""

from dataclasses import replace
from typing import Any

import streamlit as st

from patterngen.dashboard.state import loading
from patterngen.dashboard.state.session import controlled
from patterngen.dashboard.state.workspace import Arrival, File, Workspace
from patterngen.dashboard.widgets import navigation, progress, text
from patterngen.dashboard.widgets.inputs import read_options
from patterngen.errors import Ambiguous
from patterngen.messages import Message
from patterngen.views.text.options import CHOICES, label_of

_COLUMNS = ("case", "activity", "time", "start")


def show(space: Workspace, *, forms: bool) -> None:
    """Without `forms`, a failure takes one line and is settled on the Data page."""
    failed = [arrival for arrival in space.arrivals if arrival.job.state == "failed"]
    coming = [arrival.job for arrival in space.arrivals if arrival not in failed]
    progress.follow(coming, "arrivals")
    for arrival in reversed(failed):
        with st.container(border=forms, key=f"failed-{arrival.id}"):
            _failure(space, arrival, forms)


def _failure(space: Workspace, arrival: Arrival, forms: bool) -> None:
    error, file = arrival.job.error, arrival.file
    kept = ["What was loaded before is unchanged."] if space.log or space.models else []
    with st.container(horizontal=True, vertical_alignment="center"):
        if isinstance(error, Ambiguous):
            text.note("warning", Message(f"{arrival.job.title} needs a choice. ", error.message))
        else:
            text.failure(f"{arrival.job.title} failed.", error, *kept)
        if isinstance(error, Ambiguous) and not forms:
            navigation.link(space, "data", "Choose", key=f"choose-{arrival.id}")
        st.button("Dismiss", key=f"dismiss-{arrival.id}", on_click=space.dismiss, args=(arrival,))
    if file is None or not forms:
        return
    # A question about a column is answered in the panel, beside the first rows.
    unfold = True
    if isinstance(error, Ambiguous) and error.choices and error.option not in _COLUMNS:
        _ask(space, arrival, file, error)
        unfold = False
    read_options.options_panel(
        space, file, arrival.options, f"retry-{arrival.id}", unfold_table=unfold
    )


def _ask(space: Workspace, arrival: Arrival, file: File, error: Ambiguous) -> None:
    """Offer the choices that settle the error."""
    answers: dict[str, Any] = {choice: choice for choice in error.choices}
    if error.option == "day_first":
        answers = {label: value for value, label in CHOICES["day_first"].items()}

    def answer(label: str) -> None:
        if error.option == "pool":
            loading.read_file(space, file, pool=label)
        else:
            options = replace(arrival.options, **{error.option: answers[label]})
            loading.read_file(space, file, options)

    st.selectbox(
        label_of(error.option),
        list(answers),
        index=None,
        width=420,
        **controlled(f"answer-{arrival.id}", None, answer, answers),
    )
