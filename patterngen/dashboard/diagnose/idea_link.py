"""On Diagnose: a finding's idea, or why it has none."""

import streamlit as st

from patterngen.dashboard.state.analysis import PATIENCE, Ready
from patterngen.dashboard.state.idea_search import advice_job
from patterngen.dashboard.widgets import navigation, progress, text
from patterngen.measure.results import ModelResult
from patterngen.repair.idea import AnyFinding, demand_of
from patterngen.views.text.ideas import idea_sentence


def button(ready: Ready, model: ModelResult, finding: AnyFinding) -> bool:
    """Whether the idea was asked for. It comes on request, since it scores edited nets."""
    question = (model.score.net, demand_of(finding))
    asked: bool = ready.space.choices.get("asked") == question
    st.button(
        "Idea for a fix",
        icon=":material/lightbulb:",
        disabled=asked,
        on_click=lambda: ready.space.choices.update(asked=question),
    )
    return asked


def answer(ready: Ready, model: ModelResult, finding: AnyFinding, asked: bool) -> None:
    """Its container is always there, so that what stands below it is not drawn anew."""
    with st.container(key="idea", horizontal=True, vertical_alignment="center"):
        if asked:
            _idea(ready, model, finding)


def _idea(ready: Ready, model: ModelResult, finding: AnyFinding) -> None:
    job = advice_job(ready, model, [finding])
    job.wait(PATIENCE)
    if job.state != "done":
        progress.watch([job], "idea")
    elif not job.items[0].ideas:
        text.note("info", f"There is no idea for this finding. {job.items[0].reason}")
    else:
        text.note("success", idea_sentence(job.items[0].ideas[0]))
        navigation.link(
            ready.space,
            "improve",
            "See it on the net",
            key="to-improve",
            model=next(number for number, other in ready.models.items() if other is model),
            idea=None,
            idea_for=demand_of(finding),
            direction="both",
        )
