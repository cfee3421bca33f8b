"""Work that runs beside the pages, reports its stage, and can be cancelled."""

import logging
import threading
from collections.abc import Callable, Iterable
from typing import Generic, Literal, TypeVar

from patterngen.errors import Cancelled, InputError
from patterngen.progress import Progress, reporting_waits

T = TypeVar("T")
State = Literal["running", "done", "failed", "cancelled"]

MAX_RUNNING = 12
"""In the whole server. It bounds memory, yet slow jobs leave room for others."""

_slots = threading.BoundedSemaphore(MAX_RUNNING)


class Job(Generic[T]):
    """Runs `work` in a thread of its own, starting now."""

    value: T
    """Set once the state is "done"."""
    error: InputError
    """Set once the state is "failed"."""

    def __init__(self, title: str, work: Callable[[Progress], T]) -> None:
        self.title = title
        self._work = work
        self._lock = threading.Lock()
        self.start()

    def start(self) -> None:
        """Begin anew. An earlier attempt that still runs stops at its next report."""
        with self._lock:
            self.state: State = "running"
            self.stage = "Starting"
            self.share: float | None = None
            self._ended = threading.Event()
            # A daemon, so that Ctrl+C ends the server without waiting for the work.
            threading.Thread(target=self._run, args=(self._ended,), daemon=True).start()

    def cancel(self) -> None:
        """Takes effect at once for the pages, and for the work at its next report."""
        with self._lock:
            if self.state == "running":
                self.state = "cancelled"
                self._ended.set()

    def wait(self, seconds: float | None = None) -> bool:
        """Whether the job ended, in any way, within `seconds`."""
        return self._ended.wait(seconds)

    @property
    def news(self) -> object:
        """Changes whenever a page would show something else than progress."""
        return self.state

    def _run(self, ended: threading.Event) -> None:
        def report(stage: str, share: float | None) -> None:
            if ended.is_set() or ended is not self._ended:
                raise Cancelled
            self.stage, self.share = stage, share

        try:
            outcome: T | InputError = _in_a_slot(self._work, report)
        except Cancelled:
            return
        except Exception as error:
            outcome = plain_error(error)
        with self._lock:
            if ended.is_set() or ended is not self._ended:
                return
            if isinstance(outcome, InputError):
                self.error, self.state = outcome, "failed"
            else:
                self.value, self.state = outcome, "done"
            ended.set()


class Stream(Job[None], Generic[T]):
    """A job whose results can be shown as they come."""

    def __init__(self, title: str, work: Callable[[Progress], Iterable[T]]) -> None:
        self.items: list[T] = []

        def collect(progress: Progress) -> None:
            self.items = items = []
            for item in work(progress):
                items.append(item)

        super().__init__(title, collect)

    @property
    def news(self) -> object:
        return self.state, len(self.items)


def plain_error(error: Exception) -> InputError:
    """What a page may say about `error`. A fault of ours goes to the terminal in full."""
    if isinstance(error, InputError):
        # The frames would keep a whole half-read file alive.
        error.__cause__ = error.__context__ = None
        return error.with_traceback(None)
    if isinstance(error, MemoryError):
        return InputError("The server ran out of memory.")
    logging.getLogger(__name__).error("Unexpected error", exc_info=error)
    return InputError(
        "Something went wrong inside patterngen. Your data is still loaded, "
        "and the terminal that runs the dashboard has the details."
    )


def _in_a_slot(work: Callable[[Progress], T], report: Progress) -> T:
    while not _slots.acquire(timeout=0.1):
        report("Waiting for other work to finish", None)
    try:
        with reporting_waits(report):
            return work(report)
    finally:
        _slots.release()
