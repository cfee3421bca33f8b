"""What a BPMN diagram shows, and which parts of a net each thing in it stands for."""

from dataclasses import dataclass
from typing import Literal

from patterngen.layout.geometry import Box, Point

ShapeKind = Literal[
    "task", "subprocess", "start", "end", "catch", "throw", "boundary",
    "xor", "and", "or", "event-based", "complex", "pool", "lane", "data", "note",
]  # fmt: skip


@dataclass(frozen=True, slots=True)
class Shape:
    id: str
    kind: ShapeKind
    name: str = ""
    box: Box | None = None
    activity: str | None = None
    """The net's label, for a task or for an event that the log records."""
    parts: frozenset[str] = frozenset()
    """The ids of the net's places and transitions that it stands for."""
    marker: str = ""
    """An event's trigger, such as `timer`, or `loop` for an activity that repeats."""
    name_box: Box | None = None
    """Where a file puts the name of an event or a gateway."""


@dataclass(frozen=True, slots=True)
class Connector:
    id: str
    source: str
    target: str
    points: tuple[Point, ...] = ()
    """The corners of its line, from the source's border to the target's."""
    parts: frozenset[str] = frozenset()
    name: str = ""
    name_box: Box | None = None
    is_flow: bool = True
    """False for an association, which orders nothing."""


@dataclass(frozen=True, slots=True)
class Picture:
    shapes: tuple[Shape, ...]
    """A container stands before what it holds, and an activity before its boundary events."""
    connectors: tuple[Connector, ...]
    notices: tuple[str, ...] = ()

    @property
    def is_placed(self) -> bool:
        """Whether it has coordinates. Then every shape has a box and every connector points."""
        return self.shapes[0].box is not None
