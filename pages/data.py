"""Data: bring a log and models, and see what was read."""

import streamlit as st

from patterngen.dashboard import shell
from patterngen.dashboard.state.workspace import Workspace
from patterngen.dashboard.widgets import navigation, text
from patterngen.dashboard.widgets.inputs import sources


def show(space: Workspace) -> None:
    if space.log or space.models:
        _loaded(space)
    else:
        _welcome(space)


def _welcome(space: Workspace) -> None:
    st.title("Which process model generalizes better?", anchor=False)
    text.headline(
        "patterngen finds the repeats and the concurrent work in an event log, and checks whether "
        "each model allows them. It shows where on the net a model fails, and what to change."
    )
    text.heading("Start with your own log")
    sources.uploader(space)
    text.heading("Or try a sample")
    sources.samples(space)


def _loaded(space: Workspace) -> None:
    # These load the engine, which the first screen should not wait for.
    from patterngen.dashboard.data import filter_panel, log_card, model_cards
    from patterngen.dashboard.state import analysis
    from patterngen.dashboard.widgets.inputs import miners

    with st.container(horizontal=True, vertical_alignment="center"):
        text.headline(_next_step(space))
        if space.log:
            miners.controls(space, space.log)
        if space.log and space.models:
            navigation.link(space, "compare", "Compare the models", type="primary")
    sources.uploader(space)
    if space.log:
        log_card.show(space, space.log)
    if space.whole_log:
        filter_panel.show(space, space.whole_log)
    model_cards.show(space)
    with st.expander("Samples"):
        text.caption("A sample replaces the log, the models and the settings.")
        sources.samples(space)
    if space.log:
        analysis.scored(space, space.log)  # A head start for the other pages.


def _next_step(space: Workspace) -> str:
    if any(arrival.job.state == "running" for arrival in space.arrivals):
        return "You can go on to another page while this runs."
    if not space.log:
        return "Now upload the event log to judge against."
    if not space.models:
        return "Now discover the Split Miner and Inductive Miner models, or upload your own."
    models = "one model" if len(space.models) == 1 else f"{len(space.models)} models"
    return f"The log and {models} are loaded."


if __name__ == "__main__":
    shell.run()
