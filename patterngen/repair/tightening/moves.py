"""Edits that move a step or a block to where the log has it."""

from collections.abc import Iterator
from itertools import pairwise

from patterngen.repair.edits.edit import names
from patterngen.repair.structure.tree import (
    SILENT,
    Path,
    Tree,
    choice,
    loop,
    paths,
    replaced,
    unskipped,
)
from patterngen.repair.tightening.placing import Placer, Placing
from patterngen.repair.tightening.replay import Replay
from patterngen.repair.tightening.rewrite import Rewrite, part_name
from patterngen.repair.tightening.sample import Sample, mostly

_LARGEST_MOVED = 5
"""In activities."""
_SELDOM = 0.12


def moved_steps(path: Path, replay: Replay) -> Iterator[Rewrite]:
    node, sample = path[-1], replay.sample
    if not _movable(path):
        return
    looped = any(above.operator == "loop" for above in path[:-1])
    step = repeating(unskipped(node), sample) if looped else unskipped(node)
    rest = _without(path, sample)
    for placing in Placer(step, sample).within(rest, sample.cases_with(path[0])):
        where = _whereto(placing, path, sample)
        start = " out of its loop," if looped else ""
        end = ", as a required step" if placing.required and node.skippable else ""
        description = f"Move {part_name(step)}{start} {where}{end}"
        yield Rewrite("move", description, node.activities, placing.tree)


def repeating(step: Tree, sample: Sample) -> Tree:
    """A single activity gets a loop of its own if many of its cases repeat it."""
    again = sample.cases_in_order(step, step)
    once = step.label is None or mostly(sample.cases_with(step), ~again, _SELDOM)
    return step if once else loop(step)


def _movable(path: Path) -> bool:
    """A node moves with its own skip and loop, and only if its labels tell which one is meant."""
    node = path[-1]
    if len(path) == 1 or len(node.activities) > _LARGEST_MOVED:
        return False
    if len(path[-2].activities) == len(node.activities):
        return False
    return not any(
        other is not below and not set(other.activities).isdisjoint(node.activities)
        for above, below in pairwise(path)
        for other in above.children
    )


def _without(path: Path, sample: Sample) -> Tree:
    """A branch of a choice leaves a skip behind, unless its cases take another branch too."""
    parent, node = path[-2:]
    others = [child for child in parent.children if child is not node]
    if parent.operator == "choice" and mostly(sample.cases_with(node), sample.cases_with(*others)):
        return replaced(path[:-1], choice(*others))
    return replaced(path, SILENT)


def _whereto(placing: Placing, path: Path, sample: Sample) -> str:
    neighbour, branch = placing.neighbour, placing.branch
    where = f"{placing.relation} {part_name(unskipped(neighbour))}"
    if branch is None or any(
        above.operator == "choice" and set(branch.activities) <= set(child.activities)
        for above, child in pairwise(path)
    ):
        return where
    # The branch is named for the last of its steps that the moved one depends on.
    cases = sample.cases_with(path[-1])
    steps = [p[-1] for p in paths(branch) if p[-1].label is not None]
    needed = [step for step in steps if mostly(cases, sample.cases_with(step))]
    head = needed[-1].activities if needed else branch.activities
    if neighbour.activities == head and len(head) == 1:
        where = f"{placing.relation} it"
    return f"into the branch with {names(head)}, {where}"
