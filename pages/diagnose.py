"""Diagnose: where on its net one model allows too little or too much, and what shows it."""

import streamlit as st

from patterngen.dashboard import shell
from patterngen.dashboard.diagnose import sides, too_little, too_much
from patterngen.dashboard.state.workspace import Workspace
from patterngen.dashboard.widgets import downloads, nets, results, text
from patterngen.views.findings import demand_of
from patterngen.views.text.excess_sentences import excess_summary
from patterngen.views.text.finding_sentences import model_summary


def show(space: Workspace) -> None:
    ready = results.require(space, "This page shows where a model allows too little, or too much.")
    if ready is None:
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        model = results.choose_model(ready)
        finding = too_little.chosen_finding(ready, model)
        side = sides.chosen(ready, model)
        sides.figures(model)
        st.space("stretch")
        marked = demand_of(finding) if finding and side == "little" else None
        downloads.menu(ready.result, marked, nets.notation(space))
    with st.container(gap="xsmall"):
        sides.switch(ready, side)
        text.headline(model_summary(model) if side == "little" else excess_summary(model))
    results.estimates(model)

    if side == "little":
        too_little.show(ready, model, finding)
    else:
        too_much.show(ready, model)
    results.notices(ready.result)


if __name__ == "__main__":
    shell.run()
