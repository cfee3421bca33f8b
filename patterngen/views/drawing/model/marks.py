"""Which figures and arcs stand out as added, removed or allowing too much."""

from collections.abc import Hashable
from typing import Literal, NamedTuple

from patterngen.net import Net
from patterngen.views.drawing.model.scene import Arc, Figure, arcs_of, nodes_of
from patterngen.views.theme import Palette

Role = Literal["added", "removed", "excess"]


class Marks(NamedTuple):
    """Ids of a net's places and transitions, and its arcs as pairs of ids."""

    added: frozenset[Hashable] = frozenset()
    removed: frozenset[Hashable] = frozenset()
    excess: frozenset[Hashable] = frozenset()

    def role(self, part: Figure | Arc) -> Role | None:
        # A gateway stays as long as anything that it stands for does.
        whole = isinstance(part, Arc) or part.parts <= self.removed
        if whole and part.parts & self.removed:
            return "removed"
        if part.parts & self.added:
            return "added"
        return "excess" if part.parts & self.excess else None


def marks_of_change(before: Net, after: Net, marks: Marks) -> Marks:
    """`marks`, with what only `before` has as removed, and the arcs that it lacks as added."""
    old, new = arcs_of(before).keys(), arcs_of(after).keys()
    removed = marks.removed | (nodes_of(before) - nodes_of(after)) | (old - new)
    return marks._replace(added=marks.added | (new - old), removed=removed)


def hue_of(role: Role | None, palette: Palette) -> str | None:
    """What an edit removes is what allowed too much, so the two share a colour."""
    return None if role is None else palette.added if role == "added" else palette.excess
