"""The alignments that show why a pattern has its fulfilment, and the run that shows excess."""

import streamlit as st

from patterngen import measure
from patterngen.alignment.aligner import GaveUp
from patterngen.dashboard.state.analysis import PATIENCE, Ready
from patterngen.dashboard.state.session import remembered
from patterngen.dashboard.widgets import components, progress, text
from patterngen.measure.results import ExcessEvidence, ExcessFinding, ModelResult
from patterngen.progress import Progress
from patterngen.views.drawing.alignments import evidence_html
from patterngen.views.text.excess_sentences import NO_RUN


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


def excess_run(ready: Ready, model: ModelResult, finding: ExcessFinding) -> ExcessEvidence | None:
    """The finding's run; until there is one, this shows the search's progress or its failure."""

    def find(report: Progress) -> ExcessEvidence | None:
        try:
            return measure.explain_excess(model.score, finding)
        except GaveUp:
            return None

    job = ready.analysis.job(("run", model.score, finding), "Finding a run", find)
    job.wait(3 * PATIENCE)
    if job.state != "done":
        progress.watch([job], "finding-run")
        return None
    if job.value is None:
        text.note("info", NO_RUN)
    return job.value
