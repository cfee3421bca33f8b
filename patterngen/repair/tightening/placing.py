"""Where in a tree the log would have a step.

In a sequence, the step goes after the parts that it hardly ever precedes, and before those that it
hardly ever follows. It is parallel to what is left between, or an alternative to what it never
meets. The search also goes down into each part nearby that the step's cases pass through, which
ties the step to the branch that it depends on. It never enters a loop.
"""

from collections.abc import Iterator
from itertools import accumulate, takewhile
from operator import or_
from typing import Literal, NamedTuple

from patterngen.repair.structure.tree import (
    Tree,
    choice,
    optional,
    parallel,
    replaced,
    sequence,
    spliced,
    unskipped,
)
from patterngen.repair.tightening.sample import Sample, mostly

_SLACKS = (0.02, 0.12)
"""The shares of the step's cases that may be out of order; each gives its own places."""
_ELSEWHERE = 0.25
"""The share of the step's cases that may miss a branch that it goes into."""

Relation = Literal["after", "before", "to run beside", "to be an alternative to"]


class Placing(NamedTuple):
    tree: Tree
    relation: Relation
    neighbour: Tree
    required: bool
    branch: Tree | None = None
    """The innermost branch of a choice that the step is now in."""


class Placer:
    """Places for one step, which may be a block."""

    def __init__(self, step: Tree, sample: Sample) -> None:
        self._step, self._sample, self._cases = step, sample, sample.cases_with(step)

    def within(self, tree: Tree, passing: int) -> Iterator[Placing]:
        """`passing` are the cases that come by the tree."""
        parts, required = tree.parts, mostly(passing, self._cases)
        step = self._step if required else optional(self._step)
        bounds = list(dict.fromkeys(self._bounds(parts, slack) for slack in _SLACKS))
        for gap in dict.fromkeys(bound for pair in bounds for bound in pair):
            new = spliced(parts, gap, gap, step)
            yield Placing(new, "after" if gap else "before", parts[max(gap - 1, 0)], required)
        for low, high in bounds:
            if low < high:
                between = sequence(*parts[low:high])
                new = spliced(parts, low, high, parallel(between, step))
                yield Placing(new, "to run beside", between, required)
            elif high < low:
                between = sequence(*parts[high:low])
                new = spliced(parts, high, low, choice(between, self._step))
                yield Placing(new, "to be an alternative to", between, False)
        near = range(max(min(map(min, bounds)) - 1, 0), max(map(max, bounds)) + 1)
        for k, part in enumerate(parts):
            if k in near and self._depends_on(part):
                for placing in self._inside(part, passing):
                    yield placing._replace(tree=spliced(parts, k, k + 1, placing.tree))

    def _bounds(self, parts: tuple[Tree, ...], slack: float) -> tuple[int, int]:
        """The step follows `parts[:low]` and precedes `parts[high:]`."""
        in_order, most = self._sample.cases_in_order, slack * self._cases.bit_count()
        early = accumulate((in_order(self._step, part) for part in parts), or_)
        late = accumulate((in_order(part, self._step) for part in reversed(parts)), or_)
        first, last = (
            len(list(takewhile(lambda cases: cases.bit_count() <= most, side)))
            for side in (early, late)
        )
        return first, len(parts) - last

    def _depends_on(self, tree: Tree) -> bool:
        return mostly(self._cases, self._sample.cases_with(tree), _ELSEWHERE)

    def _inside(self, tree: Tree, passing: int) -> Iterator[Placing]:
        if tree.operator == "choice":
            if (whole := unskipped(tree)) is not tree:
                yield from (p._replace(tree=optional(p.tree)) for p in self._in_branch(whole))
                return
            for branch in filter(self._depends_on, tree.children):
                for placing in self._in_branch(branch):
                    yield placing._replace(tree=replaced((tree, branch), placing.tree))
        elif tree.operator == "parallel":
            for branch in filter(self._depends_on, tree.children):
                for placing in self.within(branch, passing):
                    yield placing._replace(tree=replaced((tree, branch), placing.tree))
            yield from self._beyond_some(tree, mostly(passing, self._cases))

    def _in_branch(self, branch: Tree) -> Iterator[Placing]:
        for placing in self.within(branch, self._sample.cases_with(branch, self._step)):
            yield placing._replace(branch=placing.branch or branch)

    def _beyond_some(self, tree: Tree, required: bool) -> Iterator[Placing]:
        """After or before several parallel branches, and beside the others."""
        step = self._step if required else optional(self._step)
        bounds = {branch: self._bounds((branch,), _SLACKS[0]) for branch in tree.children}
        earlier = [branch for branch, (low, _) in bounds.items() if low]
        later = [branch for branch, (_, high) in bounds.items() if not high]
        for group in (earlier, later):
            if 1 < len(group) < len(bounds):
                block = parallel(*group)
                row = sequence(block, step) if group is earlier else sequence(step, block)
                new = parallel(row, *(branch for branch in bounds if branch not in group))
                yield Placing(new, "after" if group is earlier else "before", block, required)
