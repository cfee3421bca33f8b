"""The jobs that look for ideas."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any
from weakref import WeakKeyDictionary

from patterngen.dashboard.state.analysis import PATIENCE, Ready
from patterngen.dashboard.state.jobs import Job, Stream
from patterngen.measure.results import Finding, ModelResult
from patterngen.progress import Progress
from patterngen.repair import Advice, Idea, advise, ranked
from patterngen.repair.advising import FINDINGS_TRIED
from patterngen.views.findings import demand_of, finding_for


@dataclass(frozen=True)
class Search:
    """What is known of a model's ideas at this moment."""

    advice: tuple[Advice, ...]
    """Largest finding first."""
    ideas: list[Idea]
    unfinished: list[Job[Any]]
    untried: int
    """The unfulfilled findings that no job is for."""

    def findings_of(self, idea: Idea) -> list[Finding]:
        """Those whose best idea it is."""
        return [a.finding for a in self.advice if a.ideas and a.ideas[0].language == idea.language]


def advice_job(ready: Ready, model: ModelResult, findings: Sequence[Finding]) -> Stream[Advice]:
    matching = ready.result.settings.matching
    key = ("ideas", model.score, matching, tuple(map(demand_of, findings)))
    known: dict[Finding, Advice] = {}

    def work(progress: Progress) -> Iterator[Advice]:
        """Started again, it goes on where it stopped."""
        yield from list(known.values())
        for advice in advise(model, matching, findings[len(known) :], progress):
            known[advice.finding] = advice
            yield advice

    return ready.analysis.stream(key, "Trying edits", work)


def search(
    ready: Ready, model: ModelResult, findings: Sequence[Finding], *, paused: bool
) -> Search:
    """The largest findings, in as many batches as were asked for, and one chosen on Diagnose."""
    choices = ready.space.choices
    count = FINDINGS_TRIED * _batches(ready, model)
    batches = [findings[:count][k : k + FINDINGS_TRIED] for k in range(0, count, FINDINGS_TRIED)]
    linked = finding_for(model, choices.get("idea_for"))
    if linked is not None and linked in findings:
        batches.insert(0, (linked,))
    jobs = [advice_job(ready, model, batch) for batch in batches if batch]
    _run_only(ready, [] if paused else jobs)
    if jobs and not jobs[0].items:
        jobs[0].wait(PATIENCE)
    unfinished: list[Job[Any]] = [job for job in jobs if job.state != "done" and not paused]
    known = {demand_of(one.finding): one for job in jobs for one in list(job.items)}
    advice = tuple(known[demand] for demand in map(demand_of, findings) if demand in known)
    untried = len(findings) - len({demand_of(f) for batch in batches for f in batch})
    return Search(advice, ranked(advice), unfinished, untried)


def try_more(ready: Ready, model: ModelResult) -> None:
    ready.space.choices["batches"] = (model.score, _batches(ready, model) + 1)


def _batches(ready: Ready, model: ModelResult) -> int:
    score, count = ready.space.choices.get("batches", (None, 1))
    return int(count) if score is model.score else 1


def _run_only(ready: Ready, wanted: Sequence[Job[Any]]) -> None:
    """Searches that are no longer on the page rest until they are wanted again."""
    resting: WeakKeyDictionary[Job[Any], bool]
    resting = ready.space.choices.setdefault("searches", WeakKeyDictionary())
    for job in wanted:
        if resting.get(job) and job.state == "cancelled":
            job.start()
        resting[job] = False
    for job in [job for job in resting if job not in wanted]:
        if job.state == "running":
            job.cancel()
            resting[job] = True
