"""Edits that put parallel steps in order."""

from collections.abc import Iterator
from itertools import permutations

from patterngen.repair.structure.tree import Path, parallel, replaced, sequence
from patterngen.repair.tightening.replay import Replay
from patterngen.repair.tightening.rewrite import Rewrite, part_name


def ordered_branches(path: Path, _: Replay) -> Iterator[Rewrite]:
    branches = path[-1].children if path[-1].operator == "parallel" else ()
    for first, second in permutations(branches, 2):
        both = sequence(first, second)
        tree = replaced(path, parallel(both, *(b for b in branches if b not in (first, second))))
        description = f"Put {part_name(first)} before {part_name(second)}"
        yield Rewrite("sequence", description, both.activities, tree)
