"""A workspace's patterns and scores: computed in the background, once, and kept."""

import time
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from patterngen import measure
from patterngen.dashboard.state.jobs import Job, Stream
from patterngen.dashboard.state.lru_cache import Recent
from patterngen.dashboard.state.preloading import wait_for_kernels
from patterngen.dashboard.state.workspace import MAX_MODELS, Model, Workspace
from patterngen.log import Log
from patterngen.measure.results import ModelResult, Result, Score
from patterngen.net import Net
from patterngen.patterns import PatternSet, find_patterns
from patterngen.progress import Progress
from patterngen.settings import Settings

T = TypeVar("T")

PATIENCE = 0.3
"""Seconds that a page waits for work before it shows progress instead."""


class Analysis:
    """All that follows from one log under one set of oracle settings."""

    def __init__(self, log: Log, settings: Settings) -> None:
        self._log = log
        self._settings = settings
        self._jobs = Recent(5 * MAX_MODELS, on_drop=Job.cancel)
        self._views = Recent(4 * MAX_MODELS)

    def job(self, key: Hashable, title: str, work: Callable[[Progress], T]) -> Job[T]:
        """The job under `key`, started now if there is none."""
        return self._jobs.get(key, lambda: Job(title, work))

    def stream(
        self, key: Hashable, title: str, work: Callable[[Progress], Iterable[T]]
    ) -> Stream[T]:
        """Like `job`, for work that yields its results one by one."""
        return self._jobs.get(key, lambda: Stream(title, work))

    def view(self, key: Hashable, make: Callable[[], T]) -> T:
        """Something quick, such as a chart, that need not be made on every click."""
        return self._views.get(key, make)

    def patterns(self) -> Job[PatternSet]:
        def find(progress: Progress) -> PatternSet:
            wait_for_kernels(progress)
            return find_patterns(self._log, self._settings, progress)

        return self.job("patterns", "Finding the log's patterns", find)

    def score(self, net: Net, budget: float) -> Job[Score]:
        """Only once the patterns are found. Renaming a net does not score it again."""
        patterns = self.patterns().value

        def work(progress: Progress) -> Score:
            return measure.score(patterns, net, budget=budget, progress=progress)

        job = self.job(("score", net, net.notices, budget), "", work)
        job.title = f"Scoring {net.name}"
        return job

    def stop_scoring(self, wanted: Iterable[Job[Any]]) -> None:
        """End the scoring of nets that have been removed or changed."""
        kept = set(wanted)
        self._jobs.drop(
            lambda key, job: key[0] == "score" and job.state == "running" and job not in kept
        )

    def pause(self) -> None:
        """Stop what is unfinished; it starts again when it is next asked for."""
        self._jobs.drop(lambda key, job: job.state == "running")

    def close(self) -> None:
        self._jobs.drop()


@dataclass(frozen=True)
class Scored:
    """What is known at this moment."""

    analysis: Analysis
    result: Result | None
    """None until the patterns are found. Holds the models that are scored so far."""
    models: dict[int, ModelResult]
    """The same models, by `Model.id`."""
    unfinished: tuple[Job[Any], ...]
    """Running, failed or cancelled."""


def scored(space: Workspace, log: Log, patience: float = 0.0) -> Scored:
    """Start whatever is missing, and give it `patience` seconds to finish."""
    deadline = time.monotonic() + patience
    settings = space.settings
    analysis = _current(space, log)
    patterns = analysis.patterns()
    patterns.wait(patience)
    if patterns.state != "done":
        return Scored(analysis, None, {}, (patterns,))
    jobs = {model: analysis.score(space.bound(model), settings.budget) for model in space.models}
    analysis.stop_scoring(jobs.values())
    for job in jobs.values():
        job.wait(max(0.0, deadline - time.monotonic()))
    done = {model: job.value for model, job in jobs.items() if job.state == "done"}
    models = {m.id: _summary(analysis, m, score, settings) for m, score in done.items()}
    result = Result(log, settings, patterns.value, tuple(models.values()))
    unfinished = dict.fromkeys(job for model, job in jobs.items() if model not in done)
    return Scored(analysis, result, models, tuple(unfinished))


def _current(space: Workspace, log: Log) -> Analysis:
    defaults = Settings()
    settings = replace(space.settings, matching=defaults.matching, budget=defaults.budget)
    analysis = space.analyses.get((log, settings), lambda: Analysis(log, settings))
    for other in space.analyses.values():
        if other is not analysis:
            other.pause()
    return analysis


def _summary(analysis: Analysis, model: Model, score: Score, settings: Settings) -> ModelResult:
    return analysis.view(
        ("summary", score, settings.matching, model.name),
        lambda: measure.summarise(score, settings.matching, model.name),
    )


@dataclass(frozen=True)
class Ready:
    """What a page that shows results works with."""

    space: Workspace
    analysis: Analysis
    result: Result
    """Holds the models that are scored so far."""
    models: dict[int, ModelResult]
    """The same models, by `Model.id`."""
