"""How long work reports where it is."""

from collections.abc import Callable

Progress = Callable[[str, float | None], None]
"""Takes a stage's name and the share of it that is done, if known. Raises `Cancelled` to stop."""


def no_progress(stage: str, share: float | None) -> None:
    """Ignore a progress report."""
