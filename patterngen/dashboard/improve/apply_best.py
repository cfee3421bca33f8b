"""Applying the best ideas in turn, as a job."""

from typing import NamedTuple

import streamlit as st

from patterngen.dashboard.improve import edit_history
from patterngen.dashboard.state.analysis import Ready
from patterngen.dashboard.state.idea_search import DIRECTION, INCLUDE_THIN, Search, direction_of
from patterngen.dashboard.state.jobs import Job
from patterngen.dashboard.state.session import remembered
from patterngen.dashboard.state.workspace import Model, Workspace
from patterngen.dashboard.widgets import progress, text
from patterngen.measure.results import ModelResult
from patterngen.messages import Message
from patterngen.repair import FITNESS_BUDGET, PRECISION_BUDGET, Improvement, Limits, apply_best
from patterngen.views.text.numbers import counted

_KEY = "applying-best"
_BUDGETS = {
    "Precision budget": (
        PRECISION_BUDGET,
        "How far edits that allow more may lower precision, all together, from that of the model "
        "before any edit.",
    ),
    "Fitness budget": (
        FITNESS_BUDGET,
        "How far edits that allow less may lower fitness, and generalization, all together, from "
        "those of the model before any edit.",
    ),
}
_DIRECTIONS = {"both": "Both", "widen": "Allow more", "tighten": "Allow less"}


class Applying(NamedTuple):
    model: Model
    job: Job[Improvement]


def running(space: Workspace) -> Applying | None:
    """The job under way. One that has ended takes effect here, before the page is drawn."""
    applying: Applying | None = space.choices.get(_KEY)
    if applying is None or applying.job.state == "running":
        return applying
    model, job = space.choices.pop(_KEY)
    if job.state == "failed":
        failed = Message(f"{job.title} failed. ", job.error.message)
        space.choices["improve-note"] = (model.id, "error", failed)
    elif job.state == "done":
        edits, reason = job.value.edits, job.value.reason
        if edits:
            edit_history.apply(space, model, edits)
        done = f"{counted(len(edits), 'edit')} applied." if edits else "No edit was applied."
        note = (space.choices.get("model", model.id), "info", f"{done} {reason}")
        space.choices.setdefault("improve-note", note)
    return None


def button(
    ready: Ready, model: Model, result: ModelResult, original: ModelResult, search: Search
) -> None:
    space, matching = ready.space, ready.result.settings.matching

    def start() -> None:
        precision, fitness = (space.choices.get(key, usual) for key, (usual, _) in _BUDGETS.items())
        thin = space.choices.get(INCLUDE_THIN, False)
        limits = Limits.below(original, precision, fitness, direction_of(ready), thin)
        known = [advice for advice in search.advice if advice.ideas]
        job = ready.analysis.job(
            ("best", result.score, matching, limits),
            "Applying the best ideas",
            lambda report: apply_best(result, matching, limits, known, report),
        )
        if job.state in ("cancelled", "failed"):
            job.start()
        space.choices.pop("improve-note", None)
        space.choices.update({_KEY: Applying(model, job), "model": model.id})

    st.button(
        "Apply the best ideas",
        key="apply-best",
        icon=":material/done_all:",
        help="The best idea within the limits is applied, the model is scored again, and so on.",
        on_click=start,
        disabled=_KEY in space.choices,
    )


def options(space: Workspace) -> None:
    with st.popover("Limits", icon=":material/tune:"):
        for label, (usual, meaning) in _BUDGETS.items():
            st.number_input(
                label, 0.0, 1.0, step=0.01, help=meaning, **remembered(space, label, usual)
            )
        st.checkbox(
            "Include thin findings",
            help="Also allow more for findings that rest on an order which very few cases show.",
            **remembered(space, INCLUDE_THIN, False),
        )
    st.space("stretch")
    st.segmented_control(
        "Direction",
        list(_DIRECTIONS),
        format_func=_DIRECTIONS.__getitem__,
        required=True,
        label_visibility="collapsed",
        **remembered(space, DIRECTION, "both"),
    )


def status(space: Workspace, model: Model, applying: Applying | None) -> None:
    if applying is not None:
        progress.watch([applying.job], "best")
    about, kind, sentence = space.choices.get("improve-note", (None, "info", ""))
    if about == model.id:
        text.note(kind, sentence)
