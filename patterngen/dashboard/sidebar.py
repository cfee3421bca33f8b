"""The settings, which stand beside every page."""

from dataclasses import replace
from typing import Any, get_args

import streamlit as st

from patterngen.dashboard.state.saving import snapshot
from patterngen.dashboard.state.session import controlled
from patterngen.dashboard.state.store import MAX_IDLE_HOURS
from patterngen.dashboard.state.workspace import Workspace
from patterngen.dashboard.widgets import text
from patterngen.saved import saved_bytes
from patterngen.settings import Count, Matching, Oracle, Settings
from patterngen.views.text.definitions import DEFINITIONS


def show(space: Workspace) -> None:
    with st.sidebar:
        _settings(space)
        with st.container(key="loaded", gap="xsmall"):
            _loaded(space)


def _settings(space: Workspace) -> None:
    def setting(name: str, choices: Any = None) -> dict[str, Any]:
        def change(value: Any) -> None:
            space.settings = replace(space.settings, **{name: value})

        explained = (f"**{c.capitalize()}**: {DEFINITIONS[c]}" for c in get_args(choices))
        help_text = "\n\n".join([DEFINITIONS[name], *explained])
        return {"help": help_text, **controlled(name, getattr(space.settings, name), change)}

    def switch(label: str, name: str, choices: Any) -> None:
        st.segmented_control(
            label,
            get_args(choices),
            format_func=str.capitalize,
            required=True,
            width="stretch",
            **setting(name),
        )

    # A saved workspace can bring values from the command line that lie beyond the usual ranges.
    oracle, noise, budget = space.settings.oracle, space.settings.noise, space.settings.budget
    st.selectbox(
        "Concurrency oracle",
        get_args(Oracle),
        format_func=str.capitalize,
        filter_mode=None,
        **setting("oracle", Oracle),
    )
    if oracle == "local":
        st.slider("Occurrence", 0.0, 1.0, step=0.05, **setting("occurrence"))
        st.slider("Balance", 0.0, 1.0, step=0.05, **setting("balance"))
    else:
        st.slider("Noise filter", 0.0, 0.5 if noise <= 0.5 else 1.0, step=0.01, **setting("noise"))
    if oracle in ("alpha", "alpha-plus"):
        switch("Filter counts", "count", Count)
    switch("Matching", "matching", Matching)
    least, most = min(budget, 1.0), max(budget, 3600.0)
    st.number_input("Seconds per model", least, most, step=15.0, format="%g", **setting("budget"))
    if space.settings != Settings():
        st.button(
            "Reset the settings",
            type="tertiary",
            icon=":material/restart_alt:",
            on_click=lambda: setattr(space, "settings", Settings()),
        )


def _loaded(space: Workspace) -> None:
    if not (space.log or space.models):
        return
    # It loads the writers, which the first screen should not wait for.
    from patterngen.dashboard.widgets.files import download_button

    if space.log:
        text.heading(space.log.name)
    text.caption(
        f"Kept in the server's memory until unused for {MAX_IDLE_HOURS} hours. "
        "Passing on this page's address shares the data."
    )
    stem = space.log.name if space.log else "workspace"
    download_button(
        "Save the workspace", lambda: saved_bytes(snapshot(space)), stem, "patterngen", "save"
    )
    with st.popover("Clear the workspace", type="tertiary", icon=":material/delete:"):
        st.button("Remove the log and all models", on_click=space.clear)
