"""Edits that add a step, make one optional, or allow a missing order."""

from collections.abc import Iterator

from patterngen.net import Net, Tokens, Transition
from patterngen.repair.edits.draft import Draft, difference
from patterngen.repair.edits.edit import Edit, EditKind, after, before, in_turn, names
from patterngen.repair.edits.witness_runs import Run, label_of

_LONGEST_ORDER = 6


def added_steps(run: Run) -> Iterator[Edit]:
    """Missed activities as optional steps, next to a transition that fires around them."""
    for activity, previous, following in run.misses:
        together = tuple(m.activity for m in run.misses if m[1:] == (previous, following))
        groups: list[tuple[str, ...]] = [(activity,)]
        if run.pattern.kind == "concurrent" and len(together) > 1 and activity == together[0]:
            groups.append(tuple(sorted(together)))
        for activities in groups:
            draft = Draft(run.net)
            if previous is None:
                gap = (draft.lead_to_start(),), run.net.initial
            else:
                gap = (draft.lead_out(previous.id),), previous.outputs
            yield _added(draft, activities, *gap, after(label_of(previous)))
            if following is not None:
                draft = Draft(run.net)
                place = draft.lead_in(following.id)
                yield _added(draft, activities, following.inputs, (place,), before(following.label))


def _added(
    draft: Draft, activities: tuple[str, ...], takes: Tokens, gives: Tokens, where: str
) -> Edit:
    """The activities, side by side, as an alternative to a silent step."""
    again = " once more" if set(activities) <= set(draft.net.labels) else ""
    if len(activities) == 1:
        draft.add(activities[0], takes, gives)
    else:
        starts, ends = ([draft.place() for _ in activities] for _ in range(2))
        draft.add(None, takes, starts)
        for activity, start, end in zip(activities, starts, ends, strict=True):
            draft.add(activity, [start], [end])
        draft.add(None, ends, gives)
    what = "step" if len(activities) == 1 else "parallel block"
    description = f"Add {names(activities)}{again}, as an optional {what} {where}"
    return Edit("add", description, activities, draft.finished())


def optional_steps(run: Run) -> Iterator[Edit]:
    """A way round each transition that fires without an event, or that a missed event waits for."""
    unasked = (run.fired[k] for k in run.span if run.moves[k].kind == "model")
    for transition in dict.fromkeys([*unasked, *(miss.following for miss in run.misses)]):
        if transition is not None and transition.label is not None:
            yield optional(run.net, transition)


def optional(net: Net, transition: Transition) -> Edit:
    draft, activity = Draft(net), transition.label
    assert activity is not None
    draft.add(None, transition.inputs, transition.outputs)
    return Edit(
        "optional", f"Make {activity} optional", (activity,), draft.finished(), by_label=True
    )


def missing_orders(run: Run) -> Iterator[Edit]:
    """A branch with the events as the log has them, past the moves where the run departs."""
    off = [k for k in run.span if run.moves[k].kind in ("log", "model")]
    skipped = [k for k in off if run.moves[k].kind == "log"]
    if not skipped:
        return
    matched = [k for k in run.span if run.moves[k].kind == "sync"]
    windows = [(off[0], off[-1]), (min(skipped + matched), max(skipped + matched))]
    windows += [(k, k + step) for k in skipped for step in (1, 2) if k + step < len(run.moves)]
    for first, last in dict.fromkeys(windows):
        while run.moves[first].kind == "silent":
            first += 1
        if edit := _branch(run, range(first, last + 1)):
            yield edit


def _branch(run: Run, moves: range) -> Edit | None:
    fired = [k for k in moves if run.moves[k].kind in ("sync", "model")]
    wanted = tuple(run.activity(k) for k in moves if run.moves[k].position is not None)
    usual = tuple(run.activity(k) for k in fired)
    # A branch past an unrelated activity may score well, but says nothing true of the process.
    related = set(usual) <= {*wanted, *run.pattern.activities}
    if not fired or not related or len(wanted) > _LONGEST_ORDER:
        return None
    # From the first visible transition to the last, so that the branch parallels just those.
    takes, gives = difference(run.markings[fired[0]], run.markings[fired[-1] + 1])
    if not takes or not gives:
        return None
    draft = Draft(run.net)
    draft.path(takes, wanted, gives)
    where = after(label_of(run.previous(moves.start)))
    if len(wanted) == 2 and wanted == usual[::-1] != usual:
        description = f"Let {wanted[0]} happen before or after {wanted[1]}"
    elif sorted(wanted) == sorted(usual):
        description = f"Allow the order {in_turn(wanted)} {where}"
    else:
        description = f"Allow {in_turn(wanted)} in place of {in_turn(usual)}"
    kind: EditKind = "order" if len(wanted) > 1 else "add"
    return Edit(kind, description, tuple(dict.fromkeys(wanted + usual)), draft.finished())
