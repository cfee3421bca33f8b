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
    """`A`, `A or B`, or `the part with A, B and C`."""
    if len(tree.activities) == 1:
        return tree.activities[0]
    plain = tree.operator == "choice" and all(len(c.activities) <= 1 for c in tree.children)
    return names(tree.activities, "or") if plain else f"the part with {names(tree.activities)}"
