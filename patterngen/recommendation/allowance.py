"""How much a search may still do, in seconds and in tries."""

from dataclasses import dataclass, field
from math import inf
from time import monotonic

from patterngen.progress import Progress

TICK = 0.1
"""Seconds between reports."""


class Spent(Exception):
    """The allowance has run out."""


@dataclass
class Allowance:
    """Only the search's own thread reports and counts. Any thread may read the time."""

    seconds: float
    most_tries: float
    """With a count as the tighter limit, a search repeats exactly on as many cores."""
    progress: Progress
    stage: str = ""
    tries: int = 0
    _began: float = field(default_factory=monotonic)
    _reported: float = -inf

    @property
    def elapsed(self) -> float:
        return monotonic() - self._began

    @property
    def used(self) -> float:
        """The share that is gone."""
        by_count = self.tries / self.most_tries
        return 1 if self.elapsed >= self.seconds else by_count or self.elapsed / self.seconds

    def report(self, stage: str = "", share: float | None = None) -> None:
        """A `Progress` that passes on the search's own stage and share."""
        if self.elapsed - self._reported > TICK:
            self._reported = self.elapsed
            self.progress(self.stage, min(self.used, 1))

    def go_on(self, stage: str = "", share: float | None = None) -> None:
        """A `Progress` that also stops the work."""
        self.report()
        if self.elapsed >= self.seconds:
            raise Spent

    def end(self) -> None:
        """Stop all threads when they next read the time."""
        self.seconds = 0
