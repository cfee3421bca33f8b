"""A tightening edit as a change to a tree, before any net is built for it."""

from typing import NamedTuple

from patterngen.repair.edits.edit import EditKind, names
from patterngen.repair.structure.tree import Tree


class Rewrite(NamedTuple):
    kind: EditKind
    description: str
    activities: tuple[str, ...]
    tree: Tree
    """The whole tree after the edit."""


def part_name(tree: Tree) -> str:
    """`A`, `A or B`, `the part from A to E`, or `the part with A, B and C`."""
    first, *others = tree.activities
    if not others:
        return first
    if tree.operator == "choice" and all(len(c.activities) <= 1 for c in tree.children):
        return names(tree.activities, "or")
    if tree.operator == "sequence" and len(others) > 1:
        return f"the part from {first} to {others[-1]}"
    return f"the part with {names(tree.activities)}"
