"""Improve: edits to a model that were tried, each with its measured effect."""

import streamlit as st

from patterngen.dashboard import shell
from patterngen.dashboard.improve import apply_best, idea_list
from patterngen.dashboard.state.idea_search import findings_to_mend, search
from patterngen.dashboard.state.workspace import Workspace
from patterngen.dashboard.widgets import progress, results, text
from patterngen.repair.conditions import obstacle


def show(space: Workspace) -> None:
    applying = apply_best.running(space)
    ready = results.require(space, "This page tries edits to a model and offers those that help.")
    if ready is None or idea_list.awaits_edit(ready):
        return
    busy = applying is not None
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        model = results.choose_model(ready)
        subject = idea_list.subject_of(ready, model)
        if subject is None:
            return
        idea_list.figures(model)
        st.space("stretch")
        with st.container(horizontal=True, width="content"):
            idea_list.edited_actions(ready, subject, busy=busy)

    hindrance = ready.analysis.view(("obstacle", model.score), lambda: obstacle(model))
    sides = findings_to_mend(ready, model)
    found = search(ready, model, () if hindrance else sides, paused=busy)
    idea = idea_list.chosen_idea(ready, found)
    text.headline(idea_list.summary(ready, subject, found))
    with st.container(key="improve-actions"):
        if hindrance and sides:
            text.note("warning", f"No edit can be tried. {hindrance}")
        else:
            with st.container(horizontal=True, vertical_alignment="center"):
                if found.ideas:
                    idea_list.apply_button(ready, subject, idea, busy=busy)
                    apply_best.button(ready, subject.model, model, subject.original, found)
                apply_best.options(space)
        apply_best.status(space, subject.model, applying)
    with st.container(key="improve-net"):
        idea_list.net_and_ideas(ready, subject, found, idea)
    progress.watch(found.unfinished, "ideas")
    idea_list.applied_edits(subject.trail)
    if not busy:
        idea_list.left_over(ready, model, found)


if __name__ == "__main__":
    shell.run()
