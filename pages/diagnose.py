"""Diagnose: where on the net one model fails, and the alignments that show it."""

import streamlit as st

from patterngen.dashboard import shell
from patterngen.dashboard.diagnose import diagnosis
from patterngen.dashboard.state.workspace import Workspace
from patterngen.dashboard.widgets import downloads, results, text
from patterngen.views.findings import demand_of
from patterngen.views.text.finding_sentences import model_summary


def show(space: Workspace) -> None:
    ready = results.require(space, "This page shows where on its net a model fails, and the cost.")
    if ready is None:
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        model = results.choose_model(ready)
        chosen = diagnosis.selection(ready, model)
        diagnosis.figures(model)
        st.space("stretch")
        downloads.menu(ready.result, demand_of(chosen.finding) if chosen.finding else None)
    text.headline(model_summary(model))
    results.estimates(model)

    diagnosis.net_and_findings(ready, chosen)
    if chosen.finding:
        diagnosis.alignments(ready, model, chosen.finding)
    results.without_patterns(ready.result)
    results.notices(ready.result)


if __name__ == "__main__":
    shell.run()
