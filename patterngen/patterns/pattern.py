"""One pattern, as pages and witnesses see it."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from patterngen.log import Trace

Kind = Literal["repetitive", "concurrent"]


class Demand(NamedTuple):
    """What a pattern asks of a model. Patterns with the same demand form one finding."""

    kind: Kind
    activities: tuple[str, ...]
    """A body's least rotation, or a piece's sorted set of activities."""


@dataclass(frozen=True, slots=True)
class Pattern:
    """The events `trace[start:stop]`, and the cases that they stand for."""

    kind: Kind
    activities: tuple[str, ...]
    """As in `Demand`."""
    weight: int
    trace: Trace
    """The extended trace of a repeat; one order of the partial order of a piece."""
    start: int
    stop: int
    case_ids: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Repeat(Pattern):
    """`copies` copies of `body` in an extended trace; in the reduced one, if that is too long."""

    body: Trace
    copies: int
    spans: tuple[tuple[int, int, int], ...]
    """(start, stop, body length) of every repeat of the trace, this one included."""


@dataclass(frozen=True, slots=True)
class Piece(Pattern):
    """Events of a partial order that no cut separates."""

    edges: tuple[tuple[int, int], ...]
    """The piece's transitive reduction; events are numbered from 0 at `start`."""
    orders: int = field(repr=False)  # it can have more digits than Python prints
    """The orders of the whole partial order."""
