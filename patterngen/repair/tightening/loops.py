"""Edits that remove a way back, shorten it, or replace a loop by one pass."""

from collections.abc import Iterator
from functools import partial
from itertools import combinations

from patterngen.repair.edits.edit import names
from patterngen.repair.structure.tree import (
    Path,
    Tree,
    loop,
    optional,
    paths,
    replaced,
    sequence,
    spliced,
)
from patterngen.repair.tightening.moves import repeating
from patterngen.repair.tightening.placing import Placer
from patterngen.repair.tightening.replay import Replay
from patterngen.repair.tightening.rewrite import Rewrite, part_name
from patterngen.repair.tightening.sample import mostly

_LONGEST_BODY = 12
_LARGEST_PASS = 40
_MISS_PRICES = (40, 10)
"""The offers that break a rule which are worth one miss: a careful pass, and a bold one."""
_OFFER_PRICE = 0.2


def removed_ways_back(path: Path, _: Replay) -> Iterator[Rewrite]:
    node = path[-1]
    if node.operator != "loop":
        return
    body, way_back = node.children
    if not way_back.activities or body.skippable:
        once = sequence(body, optional(way_back))
        description = f"Remove the way back over {part_name(node)}"
        yield Rewrite("remove-way-back", description, node.activities, replaced(path, once))
    parts = body.parts
    if way_back.activities or len(parts) > _LONGEST_BODY:
        return
    for start, stop in combinations(range(len(parts) + 1), 2):
        if stop - start < len(parts):
            kept = sequence(*parts[start:stop])
            shorter = spliced(parts, start, stop, loop(kept, way_back))
            description = f"Shorten the way back, so that only {part_name(kept)} repeats"
            yield Rewrite("remove-way-back", description, node.activities, replaced(path, shorter))


def single_passes(path: Path, replay: Replay) -> Iterator[Rewrite]:
    """A miner puts steps in a loop when it finds no order for them, though few of them repeat.

    Without the way back most cases would not fit, so the steps are arranged anew: the most frequent
    first, and each next one where the replay likes it best.
    """
    node, sample = path[-1], replay.sample
    if node.operator != "loop" or not 1 < len(node.activities) <= _LARGEST_PASS:
        return
    if any(above.operator == "loop" for above in path[:-1]):
        return
    leaves = {p[-1].label: p[-1] for p in paths(node) if p[-1].label is not None}
    frequent = sorted(leaves.values(), key=lambda leaf: -sample.cases_with(leaf).bit_count())
    steps = [repeating(leaf, sample) for leaf in frequent]
    cases = sample.cases_with(node)
    for price, manner in zip(_MISS_PRICES, ("", " usual"), strict=True):
        cost = partial(_cost, replay=replay, miss_price=price)
        first, *others = steps
        block = first if mostly(cases, sample.cases_with(first)) else optional(first)
        for step in others:
            options = [placing.tree for placing in Placer(step, sample).within(block, cases)]
            block = min(options, key=lambda tree: cost(replaced(path, tree)))
        description = (
            f"Replace the loop over {names(node.activities)} by one pass in the log's{manner} order"
        )
        options = [block, optional(block)] if node.skippable else [block]
        tree = min((replaced(path, one) for one in options), key=cost)
        yield Rewrite("one-pass", description, node.activities, tree)


def _cost(tree: Tree, replay: Replay, miss_price: float) -> float:
    offers, excess, misses = replay.tally(tree)
    return excess + _OFFER_PRICE * offers + miss_price * misses
