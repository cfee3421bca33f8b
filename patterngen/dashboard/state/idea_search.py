"""The jobs that look for ideas."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any
from weakref import WeakKeyDictionary

from patterngen.dashboard.state.analysis import PATIENCE, Ready
from patterngen.dashboard.state.jobs import Job, Stream
from patterngen.measure.results import ModelResult
from patterngen.progress import Progress
from patterngen.repair import Advice, Direction, Idea, advise, ranked
from patterngen.repair.advising import FINDINGS_TRIED
from patterngen.repair.idea import AnyFinding, demand_of
from patterngen.views.findings import unfulfilled

DIRECTION, INCLUDE_THIN = "direction", "include-thin"
"""Keys of the workspace's choices."""
_LOWERS_OVERALL = (
    "Its ideas would lower the overall figure, so they are listed under Allow more only."
)


@dataclass(frozen=True)
class Search:
    """What is known of a model's ideas at this moment."""

    advice: tuple[Advice, ...]
    """Largest finding first, on each side."""
    ideas: list[Idea]
    unfinished: list[Job[Any]]
    untried: int
    """The findings that no job is for."""

    def findings_of(self, idea: Idea) -> list[AnyFinding]:
        """Those whose best idea it is."""
        return [a.finding for a in self.advice if a.ideas and a.ideas[0].language == idea.language]


def advice_job(ready: Ready, model: ModelResult, findings: Sequence[AnyFinding]) -> Stream[Advice]:
    matching = ready.result.settings.matching
    key = ("ideas", model.score, matching, tuple(map(demand_of, findings)))
    known: dict[AnyFinding, Advice] = {}

    def work(progress: Progress) -> Iterator[Advice]:
        """Started again, it goes on where it stopped."""
        yield from list(known.values())
        for advice in advise(model, matching, findings[len(known) :], progress):
            known[advice.finding] = advice
            yield advice

    return ready.analysis.stream(key, "Trying edits", work)


def direction_of(ready: Ready) -> Direction:
    direction: Direction = ready.space.choices.get(DIRECTION, "both")
    return direction


def findings_to_mend(ready: Ready, model: ModelResult) -> list[Sequence[AnyFinding]]:
    """Per side that the page shows. One chosen on Diagnose is among them even if it is thin."""
    choices = ready.space.choices
    thin, linked = choices.get(INCLUDE_THIN), choices.get("idea_for")
    sides: dict[str, Sequence[AnyFinding]] = {
        "widen": [f for f in unfulfilled(model) if thin or not f.thin or demand_of(f) == linked],
        "tighten": model.excess_findings,
    }
    return [side for name, side in sides.items() if side and direction_of(ready) in (name, "both")]


def search(
    ready: Ready, model: ModelResult, sides: Sequence[Sequence[AnyFinding]], *, paused: bool
) -> Search:
    """The largest findings, in as many batches as were asked for, and one chosen on Diagnose."""
    findings, linked = [f for side in sides for f in side], ready.space.choices.get("idea_for")
    starts = range(0, FINDINGS_TRIED * _batches(ready, model), FINDINGS_TRIED)
    batches: list[Sequence[AnyFinding]] = [(f,) for f in findings if demand_of(f) == linked]
    batches += [side[start : start + FINDINGS_TRIED] for start in starts for side in sides]
    jobs = [advice_job(ready, model, batch) for batch in batches if batch]
    _run_only(ready, [] if paused else jobs)
    if jobs and not jobs[0].items:
        jobs[0].wait(PATIENCE)
    unfinished: list[Job[Any]] = [job for job in jobs if job.state != "done" and not paused]
    # The first job's advice wins: it is what Diagnose showed.
    known = {demand_of(one.finding): one for job in jobs[::-1] for one in list(job.items)}
    advice = tuple(known[demand] for demand in map(demand_of, findings) if demand in known)
    if direction_of(ready) == "both":
        advice = tuple(a if demand_of(a.finding) == linked else _raising_overall(a) for a in advice)
    untried = len(findings) - len({demand_of(f) for batch in batches for f in batch})
    return Search(advice, ranked(advice), unfinished, untried)


def _raising_overall(advice: Advice) -> Advice:
    ideas = tuple(idea for idea in advice.ideas if idea.overall_gain > 0)
    return Advice(advice.finding, ideas, None if ideas else advice.reason or _LOWERS_OVERALL)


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
