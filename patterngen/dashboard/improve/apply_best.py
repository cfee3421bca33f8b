"""Applying the best ideas in turn, as a job."""

from typing import NamedTuple

import streamlit as st

from patterngen.dashboard.improve import edit_history
from patterngen.dashboard.state.analysis import Ready
from patterngen.dashboard.state.idea_search import Search
from patterngen.dashboard.state.jobs import Job
from patterngen.dashboard.state.session import remembered
from patterngen.dashboard.state.workspace import Model, Workspace
from patterngen.dashboard.widgets import progress, text
from patterngen.measure.results import ModelResult
from patterngen.messages import Message
from patterngen.repair import PRECISION_BUDGET, Improvement, apply_best
from patterngen.views.text.numbers import counted

_KEY = "applying-best"
_BUDGET = "precision-budget"
_BUDGET_HELP = (
    "How far precision may fall, all edits together, from that of the model before any edit. "
    "The best idea that fits is applied, the model is scored again, and so on."
)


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


def controls(
    ready: Ready, model: Model, result: ModelResult, original: ModelResult, search: Search
) -> None:
    space, matching = ready.space, ready.result.settings.matching

    def start() -> None:
        least = (original.precision or 0) - space.choices.get(_BUDGET, PRECISION_BUDGET)
        known = [advice for advice in search.advice if advice.ideas]
        job = ready.analysis.job(
            ("best", result.score, matching, least),
            "Applying the best ideas",
            lambda report: apply_best(result, matching, least, known, report),
        )
        if job.state in ("cancelled", "failed"):
            job.start()
        space.choices.pop("improve-note", None)
        space.choices.update({_KEY: Applying(model, job), "model": model.id})

    st.button(
        "Apply the best ideas",
        key="apply-best",
        icon=":material/done_all:",
        on_click=start,
        disabled=_KEY in space.choices,
    )
    st.markdown("Precision may fall by", help=_BUDGET_HELP, width="content")
    st.number_input(
        "Precision budget",
        min_value=0.0,
        max_value=1.0,
        step=0.01,
        label_visibility="collapsed",
        width=130,
        **remembered(space, _BUDGET, PRECISION_BUDGET),
    )


def status(space: Workspace, model: Model, applying: Applying | None) -> None:
    if applying is not None:
        progress.watch([applying.job], "best")
    about, kind, sentence = space.choices.get("improve-note", (None, "info", ""))
    if about == model.id:
        text.note(kind, sentence)
