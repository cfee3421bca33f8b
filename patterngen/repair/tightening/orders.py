"""Edits that put parallel steps in order."""

from collections.abc import Iterator
from itertools import permutations

from patterngen.repair.structure.tree import Path, parallel, replaced, sequence
from patterngen.repair.tightening.rewrite import Rewrite, part_name
from patterngen.repair.tightening.sample import Sample, mostly

_SELDOM = 0.25


def ordered_branches(path: Path, sample: Sample) -> Iterator[Rewrite]:
    branches = path[-1].children if path[-1].operator == "parallel" else ()
    for first, second in permutations(branches, 2):
        cases = sample.cases_with(first, second)
        if mostly(cases, ~sample.cases_in_order(second, first), _SELDOM):
            both = sequence(first, second)
            others = (branch for branch in branches if branch not in (first, second))
            description = f"Put {part_name(first)} before {part_name(second)}"
            tree = replaced(path, parallel(both, *others))
            yield Rewrite("sequence", description, both.activities, tree)
