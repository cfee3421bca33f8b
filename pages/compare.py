"""Compare: which model generalizes better, and why."""

import streamlit as st

from patterngen.dashboard import shell
from patterngen.dashboard.compare import baseline_panel, charts, contrast_list, model_stack
from patterngen.dashboard.compare.pair import pair
from patterngen.dashboard.state.workspace import Workspace
from patterngen.dashboard.widgets import components, downloads, nets, results, verdict
from patterngen.views.drawing.score_table import scores_html


def show(space: Workspace) -> None:
    ready = results.require(space, "This page says which model generalizes better, and why.")
    if ready is None:
        return
    shown = pair(ready)
    with st.container(horizontal=True):
        verdict.show(ready.result)
        downloads.menu(baseline_panel.with_baselines(ready), shown.chosen, nets.notation(space))
    components.markup(scores_html(ready.result.models, theme=components.theme()), "scores")
    with st.container(gap="xsmall"):
        if len(ready.models) > 2:
            model_stack.choose_models(ready, shown)
        if len(shown.models) == 2:
            contrast_list.show(ready, shown)
    with st.container(gap="xsmall"):
        model_stack.show(ready, shown)
    if not results.without_patterns(ready.result):
        charts.show(ready, shown)
    baseline_panel.show(ready)
    results.notices(ready.result)


if __name__ == "__main__":
    shell.run()
