"""The search for the best model, as a job that outlives a page switch."""

from functools import partial

from patterngen.dashboard.state.jobs import Job
from patterngen.dashboard.state.workspace import Workspace
from patterngen.errors import Cancelled
from patterngen.log import Log
from patterngen.progress import Progress
from patterngen.recommendation import Best, Recommendation, recommend

_KEY = "best-model"


class Search(Job[Recommendation]):
    """Cancelling it ends the search but not the job, which checks the best so far."""

    def __init__(self, space: Workspace, log: Log, budget: float, seed: int) -> None:
        self.settings = space.settings
        self.best: Best | None = None
        self._enough = False
        # A discovered model has seen the cases that will be set aside.
        nets = [space.bound(model) for model in space.models if model.origin != "discovery"]
        self._recommend = partial(recommend, log, nets, self.settings, budget=budget, seed=seed)
        super().__init__("Finding the best model", self._search)

    def _search(self, report: Progress) -> Recommendation:
        def progress(stage: str, share: float | None) -> None:
            report(stage, share)
            if self._enough:
                raise Cancelled

        def keep(best: Best) -> None:
            self.best = best

        try:
            return self._recommend(progress=progress, on_best=keep)
        except Cancelled:  # It had too little to check.
            super().cancel()
            raise

    def cancel(self) -> None:
        if self.best is None:
            super().cancel()
        else:
            self._enough = True

    @property
    def news(self) -> object:
        return self.state, id(self.best)


def start(space: Workspace, log: Log, budget: float, seed: int) -> None:
    """In place of an earlier search."""
    space.jobs.drop(lambda key, job: key == _KEY)
    space.jobs.get(_KEY, lambda: Search(space, log, budget, seed))


def latest(space: Workspace) -> Search | None:
    return next((job for job in space.jobs.values() if isinstance(job, Search)), None)
