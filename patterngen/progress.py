"""How long work reports where it is."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Progress = Callable[[str, float | None], None]
"""Takes a stage's name and the share of it that is done, if known. Raises `Cancelled` to stop."""


def no_progress(stage: str, share: float | None) -> None:
    """Ignore a progress report."""


waits: ContextVar[Progress] = ContextVar("waits", default=no_progress)
"""Who hears of a wait that can come anywhere, such as that for a kernel to be compiled."""


@contextmanager
def reporting_waits(progress: Progress) -> Iterator[None]:
    """`no_progress` leaves the waits to whoever heard of them before."""
    token = waits.set(waits.get() if progress is no_progress else progress)
    try:
        yield
    finally:
        waits.reset(token)
