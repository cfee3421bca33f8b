"""On Diagnose: a finding's idea, or why it has none."""

from patterngen.dashboard.state.analysis import PATIENCE, Ready
from patterngen.dashboard.state.idea_search import advice_job
from patterngen.dashboard.widgets import navigation, progress, text
from patterngen.measure.results import Finding, ModelResult
from patterngen.views.findings import demand_of
from patterngen.views.text.ideas import idea_sentence


def show_idea_for(ready: Ready, model: ModelResult, finding: Finding) -> None:
    if not finding.loss > 0:
        return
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
        )
