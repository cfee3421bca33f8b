"""Improve: edits to a model that were tried, each with its measured effect."""

import streamlit as st

from patterngen.dashboard import improve, improve_best, progress, results, shell, text
from patterngen.dashboard.improve_search import search
from patterngen.dashboard.workspace import Workspace
from patterngen.repair.conditions import obstacle
from patterngen.views.findings import unfulfilled


def show(space: Workspace) -> None:
    applying = improve_best.running(space)
    ready = results.require(space, "This page tries edits to a model and offers those that help.")
    if ready is None or improve.awaits_edit(ready):
        return
    busy = applying is not None
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        model = results.choose_model(ready)
        subject = improve.subject_of(ready, model)
        if subject is None:
            return
        improve.figures(model)
        st.space("stretch")
        with st.container(horizontal=True, width="content"):
            improve.edited_actions(ready, subject, busy=busy)

    hindrance = ready.analysis.view(("obstacle", model.score), lambda: obstacle(model))
    found = search(ready, model, () if hindrance else unfulfilled(model), paused=busy)
    idea = improve.chosen_idea(ready, found)
    text.headline(improve.summary(subject, found))
    with st.container(key="improve-actions"):
        if hindrance and unfulfilled(model):
            text.note("warning", f"No edit can be tried. {hindrance}")
        elif found.ideas:
            with st.container(horizontal=True, vertical_alignment="center"):
                improve.apply_button(ready, subject, idea, busy=busy)
                improve_best.controls(ready, subject.model, model, subject.original, found)
        improve_best.status(space, subject.model, applying)
    with st.container(key="improve-net"):
        improve.net_and_ideas(ready, subject, found, idea)
    progress.watch(found.unfinished, "ideas")
    improve.applied_edits(subject.trail)
    if not busy:
        improve.left_over(ready, model, found)


if __name__ == "__main__":
    shell.run()
