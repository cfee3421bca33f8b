"""Edits that raise fitness: they let the net follow the cases where these deviate most."""

from collections.abc import Iterator

from patterngen.recommendation.pruning import without
from patterngen.repair.edits.blocks import Blocks
from patterngen.repair.edits.draft import Draft, difference
from patterngen.repair.edits.edit import Edit, after, names
from patterngen.repair.edits.links import Walker
from patterngen.repair.edits.loops import place_loops
from patterngen.repair.edits.parallel import parallel_edits
from patterngen.repair.edits.steps import added_steps, missing_orders
from patterngen.repair.edits.witness_runs import Run, label_of

_LINK_CHOICES = 2
_EVENTS_AHEAD = 2


def fitting_edits(run: Run, walker: Walker, blocks: Blocks) -> Iterator[Edit]:
    ways = list(_skips(run))
    if run.misses:
        ways += [*_links(run, walker), *missing_orders(run)]
    yield from ways
    # The new way may be the better one for most cases, and then pays only without the old.
    unasked = next((run.fired[k] for k in run.span if run.moves[k].kind == "model"), None)
    for edit in ways if unasked else ():
        assert unasked is not None
        what = f"{edit.description}, and no longer the way through {unasked.label}"
        yield Edit("replace", what, edit.activities, without(edit.net, unasked.id))
    if run.misses:
        yield from place_loops(run)
        yield from added_steps(run)
        yield from parallel_edits(run, blocks)


def _skips(run: Run) -> Iterator[Edit]:
    """A silent step past the steps without an event: past all of them, and past each."""
    unasked = [k for k in run.span if run.moves[k].kind == "model"]
    stretches = [[k] for k in unasked] if len(unasked) <= 2 else []
    for stretch in ([unasked] if len(unasked) > 1 else []) + stretches:
        first, last = stretch[0], stretch[-1]
        if any(run.moves[k].kind == "sync" for k in range(first, last)):
            continue
        skipped = tuple(dict.fromkeys(map(run.activity, stretch)))
        what = f"Make {names(skipped)} optional" + " together" * (len(skipped) > 1)
        # The skip may also begin and end at the activities around it, past any silent steps.
        visible = [k for k, move in enumerate(run.moves) if move.kind in ("sync", "model")]
        earliest = max((k + 1 for k in visible if k < first), default=0)
        latest = min((k for k in visible if k > last), default=len(run.moves))
        previous = run.previous(first)
        for start, stop in dict.fromkeys([(first, last + 1), (earliest, latest)]):
            takes, gives = difference(run.markings[start], run.markings[stop])
            if not takes or not gives:
                continue
            draft = Draft(run.net)
            draft.add(None, takes, gives)
            yield Edit("skip", what, skipped, draft.finished())
            if previous is not None and start == earliest and previous.outputs == takes:
                draft = Draft(run.net)
                draft.add(None, [draft.lead_out(previous.id)], gives)
                yield Edit("skip", f"{what} {after(previous.label)}", skipped, draft.finished())


def _links(run: Run, walker: Walker) -> Iterator[Edit]:
    """Silent steps to the missed activities' own transitions, and on to the events after them."""
    missed = [k for k in run.span if run.moves[k].kind == "log"]
    first, start, stop = missed[0], run.moves[missed[0]].position, run.moves[missed[-1]].position
    assert start is not None and stop is not None
    while first and run.moves[first - 1].kind != "sync":
        first -= 1
    previous, trace = run.previous(first), run.witness.trace
    for word in dict.fromkeys([trace[start : stop + 1 + _EVENTS_AHEAD], trace[start : start + 1]]):
        for choice in range(_LINK_CHOICES):
            links = walker.links(run.markings[first], label_of(previous), word, choice, cycle=False)
            ways = [f"{link.target} {after(link.source)}" for link in links]
            about = tuple(dict.fromkeys(link.target for link in links))
            own = links and previous is not None and previous.outputs == links[0].takes
            for private in (False, True)[: bool(links) + bool(own)]:
                draft = Draft(run.net)
                for link in links:
                    takes = link.takes
                    if private and previous is not None and link is links[0]:
                        takes = (draft.lead_out(previous.id),)
                    draft.add(None, takes, link.gives)
                yield Edit("link", f"Allow {names(ways)}", about, draft.finished())
