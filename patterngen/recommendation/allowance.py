"""How much a search may still do, in seconds and in nets tried."""

from dataclasses import dataclass, field
from math import inf
from time import monotonic

from patterngen.progress import Progress

_TICK = 0.1
"""Seconds between reports."""


class Spent(Exception):
    """The allowance has run out."""


@dataclass
class Allowance:
    """Only the search's own thread reports and counts. Any thread may `check`."""

    seconds: float
    most_nets: float
    """With a count as the tighter limit, a search repeats exactly."""
    progress: Progress
    stage: str = ""
    nets: int = 0
    _began: float = field(default_factory=monotonic)
    _reported: float = -inf

    @property
    def elapsed(self) -> float:
        return monotonic() - self._began

    @property
    def used(self) -> float:
        """The share that is gone."""
        by_count = self.nets / self.most_nets
        return 1 if self.elapsed >= self.seconds else by_count or self.elapsed / self.seconds

    def check(self, stage: str = "", share: float | None = None) -> None:
        """A `Progress` that only stops the work."""
        if self.elapsed >= self.seconds:
            raise Spent

    def report(self, stage: str = "", share: float | None = None) -> None:
        """A `Progress` that passes on the search's own stage and share."""
        if self.elapsed - self._reported > _TICK:
            self._reported = self.elapsed
            self.progress(self.stage, min(self.used, 1))

    def go_on(self, stage: str = "", share: float | None = None) -> None:
        self.report()
        self.check()

    def end(self) -> None:
        """Stop all threads at their next check."""
        self.seconds = 0
