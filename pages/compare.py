"""Compare: which model generalizes better, and why."""

import streamlit as st

from patterngen.dashboard import shell
from patterngen.dashboard.compare import baseline_panel, comparison
from patterngen.dashboard.state.workspace import Workspace
from patterngen.dashboard.widgets import downloads, results, text
from patterngen.views.text.verdict import verdict


def show(space: Workspace) -> None:
    ready = results.require(space, "This page says which model generalizes better, and why.")
    if ready is None:
        return
    shown = comparison.pair(ready)
    with st.container(horizontal=True):
        text.headline(verdict(ready.result))
        downloads.menu(baseline_panel.with_baselines(ready), shown.chosen)
    comparison.scores(ready)
    comparison.side_by_side(ready, shown)
    if not results.without_patterns(ready.result):
        comparison.overview(ready, shown)
    baseline_panel.show(ready)
    results.notices(ready.result)


if __name__ == "__main__":
    shell.run()
