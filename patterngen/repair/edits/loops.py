"""Edits that let activities repeat: a way back over a block, or a loop on one place."""

from collections.abc import Iterator
from itertools import islice, product

from patterngen.net import Net
from patterngen.patterns.pattern import Repeat
from patterngen.repair.edits.blocks import Block, Blocks, cut_out
from patterngen.repair.edits.draft import Draft
from patterngen.repair.edits.edit import Edit, EditKind, after, before, in_turn, names
from patterngen.repair.edits.parallel import transitions_for
from patterngen.repair.edits.witness_runs import Miss, Run, label_of

_CHOICES_TRIED = 2
_BLOCKS_TRIED = 2


def block_loops(run: Run, blocks: Blocks) -> Iterator[Edit]:
    """A way back over the smallest blocks that hold a repeat's body."""
    options = [transitions_for(run, a) for a in dict.fromkeys(run.pattern.activities)]
    for chosen in islice(product(*options), _CHOICES_TRIED):
        found = [b for b in blocks.holding(t.id for t in chosen) if b.entry != b.exit]
        for block in found[:_BLOCKS_TRIED]:
            if len(block.activities) == len(found[0].activities):
                yield _way_back(blocks, block, run.net)


def place_loops(run: Run) -> Iterator[Edit]:
    """New transitions in a loop, where the run waits while the pattern's events pass by."""
    for miss in run.misses:
        for place, where in _waiting_places(run.net, miss):
            if run.witness.trace.count(miss.activity) > 1:
                yield _self_loops(run.net, place, (miss.activity,), where)
            if not isinstance(run.pattern, Repeat):
                continue
            if len(run.missed) > 1:
                yield _self_loops(run.net, place, run.missed, where)
            body = run.pattern.body
            if len(body) > 1:
                turn = body.index(miss.activity)
                yield _cycle(run.net, place, body[turn:] + body[:turn], where)


def _waiting_places(net: Net, miss: Miss) -> list[tuple[str, str]]:
    behind = net.initial if miss.previous is None else miss.previous.outputs
    ahead = net.finals[0] if miss.following is None else miss.following.inputs
    places = dict.fromkeys(ahead, before(label_of(miss.following)))
    return list((places | dict.fromkeys(behind, after(label_of(miss.previous)))).items())


def _way_back(blocks: Blocks, block: Block, net: Net) -> Edit:
    draft = blocks.draft()
    start, end = cut_out(draft, block)
    draft.loose -= set(net.places)
    draft.add(None, [block.entry], [start])
    draft.add(None, [end], [start])
    draft.add(None, [end], [block.exit])
    single = len(block.activities) == 1
    description = f"Let {'' if single else 'the part with '}{names(block.activities)} repeat"
    kind: EditKind = "self-loop" if single else "way-back"
    return Edit(kind, description, block.activities, draft.finished(), by_label=True)


def _self_loops(net: Net, place: str, activities: tuple[str, ...], where: str) -> Edit:
    draft = Draft(net)
    for activity in activities:
        draft.add(activity, [place], [place])
    description = f"Let {names(activities)} happen any number of times {where}"
    return Edit("self-loop", description, activities, draft.finished())


def _cycle(net: Net, place: str, body: tuple[str, ...], where: str) -> Edit:
    draft = Draft(net)
    draft.path((place,), body, (place,))
    return Edit("add", f"Add a loop of {in_turn(body)} {where}", body, draft.finished())
