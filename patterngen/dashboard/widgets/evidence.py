"""The alignments that show why a pattern has its fulfilment."""

import streamlit as st

from patterngen import measure
from patterngen.dashboard.state.analysis import PATIENCE, Ready
from patterngen.dashboard.state.session import remembered
from patterngen.dashboard.widgets import components, progress
from patterngen.measure.results import ModelResult
from patterngen.views.drawing.alignments import evidence_html


def silent_toggle(ready: Ready) -> bool:
    return st.toggle(
        "Silent moves",
        help="Also show the routing steps that the model takes without an activity.",
        **remembered(ready.space, "silent", False),
    )


def show(ready: Ready, model: ModelResult, pattern: int, silent: bool) -> None:
    job = ready.analysis.job(
        ("evidence", model.score, pattern),
        "Aligning the pattern",
        lambda report: measure.explain(model.score, pattern),
    )
    job.wait(3 * PATIENCE)
    if job.state == "done":
        html = evidence_html(job.value, model, pattern, silent=silent, theme=components.theme())
        components.markup(html, "evidence")
    else:
        progress.watch([job], "aligning")
