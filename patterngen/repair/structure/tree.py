"""Process trees that remember where in a net each of their nodes lies.

The functions that make a node keep it in normal form: no sequence, choice or parallel block
directly within its like, and a silent child only where it adds a run. Nodes compare by identity, so
a changed tree shares all the rest with the one it came from.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

Operator = Literal["step", "sequence", "choice", "parallel", "loop"]


class Span(NamedTuple):
    """Transitions that meet the rest of a net at two places only."""

    entry: str
    exit: str
    transitions: frozenset[str]


@dataclass(frozen=True, eq=False)
class Tree:
    operator: Operator
    children: tuple["Tree", ...] = ()
    """A loop has two: its body, and its way back."""
    label: str | None = None
    span: Span | None = None
    """None for a node that an edit made."""

    @cached_property
    def activities(self) -> tuple[str, ...]:
        if self.label is not None:
            return (self.label,)
        return tuple(dict.fromkeys(a for child in self.children for a in child.activities))

    @cached_property
    def skippable(self) -> bool:
        """Whether a run can pass without any activity."""
        if self.operator == "choice":
            return any(child.skippable for child in self.children)
        passed = self.children[:1] if self.operator == "loop" else self.children
        return self.label is None and all(child.skippable for child in passed)

    @property
    def parts(self) -> tuple["Tree", ...]:
        """What follows each other in it."""
        return self.children if self.operator == "sequence" else (self,)


SILENT = Tree("step")

Path = tuple[Tree, ...]
"""From a tree's root down to one of its nodes."""


def joined(operator: Operator, children: Iterable[Tree]) -> Tree:
    given = tuple(children)
    if operator == "loop":
        return Tree("loop", given) if any(child.activities for child in given) else SILENT
    flat = [n for c in given for n in (c.children if c.operator == operator else (c,))]
    kept = [child for child in flat if child.activities]
    if operator == "choice" and not any(child.skippable for child in kept):
        kept += [child for child in flat if not child.activities][:1]
    if len(kept) > 1:
        return Tree(operator, tuple(kept))
    return kept[0] if kept else SILENT


def sequence(*children: Tree) -> Tree:
    return joined("sequence", children)


def choice(*children: Tree) -> Tree:
    return joined("choice", children)


def parallel(*children: Tree) -> Tree:
    return joined("parallel", children)


def loop(body: Tree, way_back: Tree = SILENT) -> Tree:
    return joined("loop", (body, way_back))


def optional(tree: Tree) -> Tree:
    return choice(tree, SILENT)


def unskipped(tree: Tree) -> Tree:
    """Without its own silent way past it; the tree itself if it has none."""
    if tree.operator == "choice" and not all(child.activities for child in tree.children):
        return choice(*(child for child in tree.children if child.activities))
    if tree.operator == "loop" and not tree.children[0].activities:
        return loop(tree.children[1])
    return tree


def paths(tree: Tree, above: Path = ()) -> Iterator[Path]:
    """To every node that holds an activity, parents first."""
    if tree.activities:
        yield (path := (*above, tree))
        for child in tree.children:
            yield from paths(child, path)


def replaced(path: Path, new: Tree) -> Tree:
    """The whole tree, with `new` in place of the node that the path leads to."""
    for parent, old in zip(path[-2::-1], path[::-1], strict=False):
        new = joined(parent.operator, (new if c is old else c for c in parent.children))
    return new


def spliced(parts: tuple[Tree, ...], start: int, stop: int, new: Tree) -> Tree:
    """The sequence of the parts, with `new` in place of `parts[start:stop]`."""
    return sequence(*parts[:start], new, *parts[stop:])
