"""Ideas for a model's largest findings, as they are scored."""

from collections.abc import Iterable, Iterator
from time import monotonic

from patterngen.measure.results import Finding, ModelResult
from patterngen.progress import Progress, no_progress
from patterngen.repair.idea import Advice, Idea
from patterngen.repair.trials import Trials
from patterngen.settings import Matching

FINDINGS_TRIED = 10
_BUDGETS = 10
"""A search may take this many times the budget for scoring one model."""


class TimeUp(Exception):
    """The message says so to the user."""


class TimeLimit:
    """A progress callback that also ends a search which takes too long."""

    def __init__(self, model: ModelResult, progress: Progress) -> None:
        self._progress, self._seconds = progress, _BUDGETS * model.score.budget
        self._deadline = monotonic() + self._seconds

    def __call__(self, stage: str, share: float | None) -> None:
        self._progress(stage, share)
        if monotonic() > self._deadline:
            raise TimeUp(
                f"The search stopped after {self._seconds:g} s. A larger time budget lets it go on."
            )


def largest_findings(model: ModelResult) -> list[Finding]:
    return [finding for finding in model.findings[:FINDINGS_TRIED] if finding.loss > 0]


def advise(
    model: ModelResult,
    matching: Matching,
    findings: Iterable[Finding] | None = None,
    progress: Progress = no_progress,
) -> Iterator[Advice]:
    """Advice for each finding in turn; by default for the largest."""
    chosen = largest_findings(model) if findings is None else list(findings)
    trials, limit = Trials(model, matching), TimeLimit(model, progress)
    for done, finding in enumerate(chosen):
        report = about(f"Finding {done + 1} of {len(chosen)}", limit, done / len(chosen))
        try:
            yield trials.advise(finding, report)
        except TimeUp as error:
            yield Advice(finding, (), str(error))


def ranked(advice: Iterable[Advice]) -> list[Idea]:
    """The ideas worth showing, best first."""
    ideas = {one.ideas[0].net: one.ideas[0] for one in advice if one.ideas}
    return sorted(ideas.values(), key=lambda idea: -idea.merit)


def about(subject: str, progress: Progress, share: float | None = None) -> Progress:
    return lambda stage, _: progress(f"{subject}: {stage[0].lower()}{stage[1:]}", share)
