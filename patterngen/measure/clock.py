"""A time budget that also reports progress."""

import time
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from patterngen.kernels import Ints
from patterngen.kernels.dispatch import monotonic
from patterngen.progress import Progress

_TICK = 0.05
"""Seconds between reports."""
_GROWTH = 16
"""From one batch to the next, at most."""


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

    def report(self, stage: str, share: float | None) -> None:
        """A progress callback that stops the work once the time is up."""
        self.stage = stage
        if not self.running(share or 0.0):
            raise OutOfTime

    def left(self) -> float:
        return self.deadline - monotonic()

    def batches(self, count: int, most: int, starts: Ints | None = None) -> Iterator[range]:
        """Split `range(count)` into batches that take about a tick, until time is up.

        Items count as equal, unless `starts` has the offsets of their sizes. The first batch always
        comes, so that even a tiny budget scores something.
        """
        starts = np.arange(count + 1) if starts is None else starts
        start, size = 0, 1
        while start < count and (self.running(start / count) or not start):
            began = monotonic()
            fitting = int(np.searchsorted(starts, starts[start] + size, side="right")) - 1
            stop = min(max(fitting, start + 1), start + most, count)
            yield range(start, stop)
            speed = int(starts[stop] - starts[start]) / max(monotonic() - began, _TICK / _GROWTH)
            start, size = stop, max(int(speed * _TICK), 1)


def clock_for(seconds: float, progress: Progress) -> Clock:
    return Clock(monotonic() + seconds, progress)
