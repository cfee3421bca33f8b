"""A time budget that also reports progress."""

import time
from collections.abc import Iterator
from dataclasses import dataclass

from patterngen.kernels.dispatch import monotonic
from patterngen.progress import Progress

_TICK = 0.05
"""Seconds between reports."""


class OutOfTime(Exception):
    """The budget ended within a step that has no partial result."""


@dataclass
class Clock:
    deadline: float
    progress: Progress
    stage: str = ""
    _done: float = 0.0
    _reported: float = 0.0

    def part(self, stage: str, share: float) -> "Clock":
        """A clock for one stage, which may take `share` of the time that is left."""
        now = monotonic()
        return Clock(now + share * (self.deadline - now), self.progress, stage)

    def running(self, done: float | None = None) -> bool:
        """Whether there is time left. Reports that the share `done` of the stage is done."""
        now = time.monotonic()
        self._done = self._done if done is None else done
        if now - self._reported > _TICK:
            self._reported = now
            self.progress(self.stage, self._done)
        return monotonic() < self.deadline

    def check(self) -> None:
        if not self.running():
            raise OutOfTime

    def batches(self, count: int, most: int) -> Iterator[range]:
        """Split `range(count)` into batches that take about a tick, until time is up.

        The first always comes, so that even a tiny budget scores something.
        """
        start, size = 0, 1
        while start < count and (self.running(start / count) or not start):
            began = monotonic()
            stop = min(start + size, count)
            yield range(start, stop)
            quick = monotonic() - began < _TICK
            start, size = stop, min(size * 2, most) if quick else max(size // 2, 1)


def clock_for(seconds: float, progress: Progress) -> Clock:
    return Clock(monotonic() + seconds, progress)
