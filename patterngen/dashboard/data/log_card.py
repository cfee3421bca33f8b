"""What was read from the log."""

from dataclasses import fields, replace
from typing import Any

import streamlit as st

from patterngen.dashboard.state import loading
from patterngen.dashboard.state.workspace import File, Workspace
from patterngen.dashboard.widgets import text
from patterngen.dashboard.widgets.inputs import read_options
from patterngen.log import Log
from patterngen.messages import Option, options_in
from patterngen.views.text.definitions import DEFINITIONS
from patterngen.views.text.options import action_of


def show(space: Workspace, log: Log) -> None:
    file = space.log_file
    with st.container(border=True, key="log"):
        with st.container(horizontal=True, vertical_alignment="center"):
            text.heading(log.name, file.name if file else "")
            counts = {name.capitalize(): f"{n:,}" for name, n in log.counts().items()}
            text.figures(counts, {"variants": DEFINITIONS["variant"]})
        # While the file is read again, or has failed to, its options stand with that attempt.
        if file and all(arrival.file is not file for arrival in space.arrivals):
            _notices(space, file, log)
            unfold = not space.models
            read_options.options_panel(space, file, space.options, "options", unfold_table=unfold)
        else:
            text.notices(log.notices)
        if file is None:
            text.caption(
                "From a saved workspace. To read the log with other options, upload its own file."
            )


def _notices(space: Workspace, file: File, log: Log) -> None:
    """A notice that suggests an option stands beside a button that reads the file with it."""
    offers = {notice: option for notice in log.notices if (option := _suggested(space, notice))}
    text.notices([notice for notice in log.notices if notice not in offers])
    for number, (notice, option) in enumerate(offers.items()):
        changed: dict[str, Any] = {option.name: option.value}
        with st.container(horizontal=True, vertical_alignment="center"):
            text.notices([notice])
            st.button(
                action_of(option),
                key=f"offer-{number}",
                width=180,
                on_click=loading.read_file,
                args=(space, file, replace(space.options, **changed)),
            )


def _suggested(space: Workspace, notice: str) -> Option | None:
    names = {field.name for field in fields(space.options)}
    return next((o for o in options_in(notice) if o.name in names and o.value is not None), None)
