"""Patterns: all that the log asks of a model, and the concurrency that the oracle found."""

import streamlit as st

from patterngen.dashboard import shell
from patterngen.dashboard.patterns import oracle_panel, pattern_list
from patterngen.dashboard.state.workspace import Workspace
from patterngen.dashboard.widgets import downloads, nets, results, text


def show(space: Workspace) -> None:
    purpose = "This page lists the repeats and the concurrent work in a log."
    ready = results.require(space, purpose, needs_model=False)
    if ready is None:
        return
    with st.container(horizontal=True):
        text.headline(pattern_list.summary(ready.result))
        if ready.models:
            downloads.menu(ready.result, notation=nets.notation(space))
    results.estimates(*ready.result.models)

    names = ["All patterns", "Concurrent pairs", "Effect of the noise filter"]
    listed, pairs, noise = st.tabs(names, key="pattern-tabs", on_change="rerun")
    if listed.open:
        with listed:
            pattern_list.show(ready)
    if pairs.open:
        with pairs:
            oracle_panel.pairs(ready)
    if noise.open:
        with noise:
            oracle_panel.noise(ready)
    results.notices(ready.result)


if __name__ == "__main__":
    shell.run()
