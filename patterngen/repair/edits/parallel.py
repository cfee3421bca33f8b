"""Edits that put activities in parallel."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from patterngen.net import Transition
from patterngen.repair.edits.blocks import Block, Blocks, cut_out
from patterngen.repair.edits.draft import Draft
from patterngen.repair.edits.edit import Edit, names
from patterngen.repair.edits.witness_runs import Run

_PAIRS_TRIED = 2
_COPIES_TRIED = 2
"""Of the transitions that share a label."""
_OPTIONAL = ", as an optional step"
_REPEATED = ", any number of times"


def parallel_edits(run: Run, blocks: Blocks) -> Iterator[Edit]:
    if len(chain := _chain(run, blocks)) > 2:
        yield _all_at_once(blocks, chain)
    partners = [t for t in run.matched if t.label in run.pattern.activities]
    for activity in run.missed:
        for own, partner in product(transitions_for(run, activity), partners):
            if partner.label != activity:
                for first, second in _neighbours(blocks, own, partner):
                    yield _side_by_side(blocks, first, second, run.pattern.activities)
                for block in blocks.holding([own.id, partner.id])[:1]:
                    yield from _moved_out(blocks, block, own, partner)
                    yield from _moved_out(blocks, block, partner, own)
    for miss in run.misses:
        for neighbour in (miss.previous, miss.following):
            if neighbour in partners and neighbour is not None and neighbour.label != miss.activity:
                yield _added_beside(run, neighbour, miss.activity)


def transitions_for(run: Run, activity: str) -> list[Transition]:
    """The transitions that an event could have matched, those near it in the run first."""
    ranked = dict.fromkeys([*run.matched, *run.fired, *run.net.transitions])
    return [t for t in ranked if t is not None and t.label == activity][:_COPIES_TRIED]


def _neighbours(blocks: Blocks, one: Transition, other: Transition) -> list[tuple[Block, Block]]:
    """The smallest blocks that follow each other and hold one of the transitions each."""
    pairs = [
        (first, second)
        for pair in product(blocks.around(one.id), blocks.around(other.id))
        for first, second in (pair, pair[::-1])
        if first.exit == second.entry and first.transitions.isdisjoint(second.transitions)
    ]
    smallest: dict[tuple[tuple[str, ...], ...], tuple[Block, Block]] = {}
    for pair in sorted(pairs, key=lambda pair: _untidiness(blocks, *pair)):
        if len(_others_between(blocks, *pair)) < 2:
            smallest.setdefault((pair[0].activities, pair[1].activities), pair)
    return list(smallest.values())[:_PAIRS_TRIED]


def _chain(run: Run, blocks: Blocks) -> list[Block]:
    """The longest plain sequence of blocks that each hold just one of a piece's activities."""
    own = [t for activity in run.pattern.activities for t in transitions_for(run, activity)[:1]]
    single = [block for t in own for block in blocks.around(t.id) if len(block.activities) == 1]
    longest: list[Block] = []
    for first in single:
        chain = [first]
        while following := [
            block
            for block in single
            if block.entry == chain[-1].exit
            and all(block.transitions.isdisjoint(other.transitions) for other in chain)
            and not _others_between(blocks, chain[-1], block)
        ]:
            chain.append(following[-1])
        longest = max(longest, chain, key=len)
    return longest


def _untidiness(blocks: Blocks, first: Block, second: Block) -> tuple[int, ...]:
    return (
        len(first.activities) + len(second.activities),
        len(_others_between(blocks, first, second)),
        len(first.transitions) + len(second.transitions),
    )


def _others_between(blocks: Blocks, first: Block, second: Block) -> set[str]:
    """Whether other runs `enter` or `leave` at the place between two blocks."""
    middle, net = first.exit, blocks.net
    if middle in (first.entry, second.exit):
        return set()
    keys = blocks.touching(middle) - first.transitions - second.transitions
    others = [t for t in net.transitions if t.id in keys]
    enter = middle in net.initial or any(middle in t.outputs for t in others)
    leave = any(middle in tokens for tokens in (*net.finals, *(t.inputs for t in others)))
    return {way for way, used in (("enter", enter), ("leave", leave)) if used}


def _side_by_side(blocks: Blocks, first: Block, second: Block, asked: tuple[str, ...]) -> Edit:
    draft = blocks.draft()
    (_, end), (other_start, _) = _branch_out(draft, [first, second])
    others = _others_between(blocks, first, second)
    if "enter" in others:
        draft.add(None, [first.exit], [end, other_start])
    if "leave" in others:
        draft.add(None, [end, other_start], [first.exit])
    sides = (sorted(b.activities, key=lambda a: a not in asked) for b in (first, second))
    few, many = sorted(sides, key=len)
    description = f"Put {names(few)} in parallel with {names(many)}"
    return Edit("parallel", description, (*few, *many), draft.finished(), by_label=True)


def _all_at_once(blocks: Blocks, chain: list[Block]) -> Edit:
    draft = blocks.draft()
    _branch_out(draft, chain)
    activities = tuple(block.activities[0] for block in chain)
    description = f"Put {names(activities)} in parallel"
    return Edit("parallel", description, activities, draft.finished(), by_label=True)


def _branch_out(draft: Draft, chain: list[Block]) -> list[tuple[str, str]]:
    """Turn a sequence of blocks into branches. Returns the first and last place of each."""
    ends = [cut_out(draft, block) for block in chain]
    draft.add(None, [chain[0].entry], [start for start, _ in ends])
    draft.add(None, [end for _, end in ends], [chain[-1].exit])
    return ends


def _moved_out(
    blocks: Blocks, block: Block, moved: Transition, partner: Transition
) -> Iterator[Edit]:
    """One transition leaves its position in a block for a branch beside the block."""
    assert moved.label is not None and partner.label is not None
    rest = [a for a in dict.fromkeys([partner.label, *block.activities]) if a != moved.label]
    repeats = blocks.leads([moved.id], [moved.id], block)
    for how in (_REPEATED,) if repeats else ("", _OPTIONAL):
        draft = blocks.draft()
        draft.loose.update(moved.inputs + moved.outputs)
        start, end = cut_out(draft, block)
        old = draft.transitions[moved.id]
        draft.add(None, old.inputs, old.outputs)
        source = draft.place()
        target = source if repeats else draft.place()
        draft.transitions[moved.id] = replace(old, inputs=(source,), outputs=(target,))
        if how == _OPTIONAL:
            draft.add(None, [source], [target])
        draft.add(None, [block.entry], [start, source])
        draft.add(None, [end, target], [block.exit])
        description = f"Put {moved.label} in parallel with {names(rest)}{how}"
        yield Edit("parallel", description, (moved.label, *rest), draft.finished(), by_label=True)


def _added_beside(run: Run, neighbour: Transition, activity: str) -> Edit:
    assert neighbour.label is not None
    draft = Draft(run.net)
    start, end, source, target = (draft.place() for _ in range(4))
    draft.transitions[neighbour.id] = replace(neighbour, inputs=(start,), outputs=(end,))
    draft.loose.update(neighbour.inputs + neighbour.outputs)
    draft.add(None, neighbour.inputs, [start, source])
    draft.add(activity, [source], [target])
    draft.add(None, [source], [target])
    draft.add(None, [end, target], neighbour.outputs)
    again = " once more" if activity in run.net.labels else ""
    description = f"Add {activity}{again}, as an optional step in parallel with {neighbour.label}"
    return Edit("add", description, (activity, neighbour.label), draft.finished())
