"""Ideas for a model's largest findings, as they are scored."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import replace
from itertools import islice
from time import monotonic

from patterngen import measure
from patterngen.measure.results import ExcessFinding, Finding, ModelResult
from patterngen.progress import Progress, no_progress
from patterngen.repair.edits.edit import whereabouts
from patterngen.repair.idea import Advice, AnyFinding, Idea
from patterngen.repair.tightening.trials import TighteningTrials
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
        measure.warm_up(progress)
        self._progress, self._seconds = progress, _BUDGETS * model.score.budget
        self._deadline = monotonic() + self._seconds

    def __call__(self, stage: str, share: float | None) -> None:
        self._progress(stage, share)
        if monotonic() > self._deadline:
            raise TimeUp(
                f"The search stopped after {self._seconds:g} s. A larger time budget lets it go on."
            )


def largest_findings(model: ModelResult, *, include_thin: bool = False) -> list[Finding]:
    lost = (f for f in model.findings if f.loss > 0 and (include_thin or not f.thin))
    return list(islice(lost, FINDINGS_TRIED))


def advise(
    model: ModelResult,
    matching: Matching,
    findings: Iterable[AnyFinding] | None = None,
    progress: Progress = no_progress,
) -> Iterator[Advice]:
    """Advice for each finding in turn; by default for the largest where it allows too little."""
    chosen = largest_findings(model) if findings is None else list(findings)
    trials, limit = Trials(model, matching), TimeLimit(model, progress)
    excess = [finding for finding in chosen if isinstance(finding, ExcessFinding)]
    tightening = TighteningTrials(model, matching, excess)
    for done, finding in enumerate(chosen):
        report = about(f"Finding {done + 1} of {len(chosen)}", limit, done / len(chosen))
        try:
            if isinstance(finding, ExcessFinding):
                yield tightening.advise(finding, report)
            else:
                yield trials.advise(finding, report)
        except TimeUp as error:
            yield Advice(finding, (), str(error))


def ranked(advice: Iterable[Advice]) -> list[Idea]:
    """Each finding's best idea, best first. No two have the same outcome or the same words."""
    ideas: dict[bytes, Idea] = {}
    for idea in (one.ideas[0] for one in advice if one.ideas):
        ideas.setdefault(idea.language, idea)
    distinct = _told_apart(
        ideas.values(), lambda i, _: whereabouts(i.before.score.net, i.net, i.activities)
    )
    distinct = _told_apart(distinct, lambda _, number: f"way {number}")
    if len({idea.tightens for idea in distinct}) > 1:  # Merit does not compare across directions.
        return sorted(distinct, key=lambda idea: -idea.overall_gain)
    return sorted(distinct, key=lambda idea: -idea.merit)


def _told_apart(ideas: Collection[Idea], mark: Callable[[Idea, int], str]) -> list[Idea]:
    """Ideas with the same words get a mark each, if that makes them differ."""
    alike = defaultdict(list)
    for idea in ideas:
        alike[idea.description].append(idea)
    told = []
    for description, group in alike.items():
        marks = [mark(idea, number) for number, idea in enumerate(group, 1)] if group[1:] else []
        if len(set(marks)) > 1:
            marked = zip(group, marks, strict=True)
            group = [replace(i, description=f"{description} ({text})") for i, text in marked]
        told += group
    return told


def about(subject: str, progress: Progress, share: float | None = None) -> Progress:
    return lambda stage, _: progress(f"{subject}: {lowered(stage)}", share)


def lowered(sentence: str) -> str:
    return sentence[:1].lower() + sentence[1:]
