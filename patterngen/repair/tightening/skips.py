"""Edits that make a step required: always, or whenever its neighbours happen."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from patterngen.repair.edits.edit import names
from patterngen.repair.structure.tree import (
    Operator,
    Path,
    Tree,
    joined,
    optional,
    parallel,
    replaced,
    spliced,
    unskipped,
)
from patterngen.repair.tightening.replay import Replay
from patterngen.repair.tightening.rewrite import Rewrite, part_name
from patterngen.repair.tightening.sample import Sample, mostly

_MOST_TOGETHER = 12
_SELDOM = 0.2


def removed_skips(path: Path, _: Replay) -> Iterator[Rewrite]:
    node = path[-1]
    if (required := unskipped(node)) is not node:
        description = f"Remove the skip past {part_name(required)}"
        yield Rewrite("remove-skip", description, node.activities, replaced(path, required))


def optional_together(path: Path, replay: Replay) -> Iterator[Rewrite]:
    """One skip past several optional neighbours, in place of those that the log then never uses."""
    node, children, sample = path[-1], path[-1].children, replay.sample
    if node.operator == "sequence":
        for start, last in combinations(range(len(children)), 2):
            group = children[start : last + 1]
            if len(group) <= _MOST_TOGETHER and all(child.skippable for child in group):
                for words, block in _blocks("sequence", group, sample):
                    tree = replaced(path, spliced(children, start, last + 1, block))
                    yield Rewrite("together", words, block.activities, tree)
    elif node.operator == "parallel":
        cases = {child: sample.cases_with(child) for child in children if child.skippable}
        groups = (tuple(c for c in cases if mostly(cases[c], cases[head])) for head in cases)
        for group in dict.fromkeys(group for group in groups if len(group) > 1):
            for words, block in _blocks("parallel", group, sample):
                tree = replaced(path, parallel(block, *(c for c in children if c not in group)))
                yield Rewrite("together", words, block.activities, tree)


def _blocks(
    operator: Operator, group: Sequence[Tree], sample: Sample
) -> Iterator[tuple[str, Tree]]:
    """The group as one optional block, with the members required that are nearly always there."""
    cases = sample.cases_with(*group)
    members = [(c, sample.cases_with(c)) for c in group if unskipped(c) is not c]
    strict = tuple(child for child, own in members if mostly(cases, own))
    bold = tuple(child for child, own in members if mostly(cases, own, _SELDOM))
    for required in dict.fromkeys(filter(None, (strict, bold))):
        block = optional(joined(operator, (unskipped(c) if c in required else c for c in group)))
        needed = names(part_name(unskipped(child)) for child in required)
        description = f"Make {needed} optional together"
        if others := [part_name(unskipped(child)) for child in group if child not in required]:
            description = f"Allow {names(others)} only together with {needed}"
        yield description, block
