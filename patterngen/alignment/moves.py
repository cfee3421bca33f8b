"""An alignment, move by move."""

from typing import Literal, NamedTuple


class Move(NamedTuple):
    kind: Literal["sync", "log", "model", "silent"]
    activity: str | None
    """None for a silent move."""
    transition: str | None
    """The id of the transition that fires; None for a log move."""
    position: int | None
    """The event's index in the trace; None for a model or silent move."""


Alignment = tuple[Move, ...]
