"""Edits that need no block structure: take a transition out, or tie two together by a place."""

from collections.abc import Iterator
from dataclasses import replace

from patterngen import measure
from patterngen.measure.results import ExcessFinding, Score
from patterngen.net import Net, Transition
from patterngen.repair.edits.draft import Draft
from patterngen.repair.edits.edit import Edit, EditKind, surroundings


def removed_activity(net: Net, activity: str) -> Iterator[Edit]:
    """Without its transitions and all that needs them; or, for one that runs must pass, silent."""
    own = [t for t in net.transitions if t.label == activity]
    description = f"Remove {activity}, which the log never has"
    yield Edit("remove-step", description, (activity,), _without(net, own))
    draft = Draft(net)
    for t in own:
        draft.transitions.pop(t.id)
        draft.add(None, t.inputs, t.outputs)
        draft.loose.update(t.inputs + t.outputs)
    description = f"Pass over {activity}, which the log never has"
    yield Edit("remove-step", description, (activity,), draft.finished())


def cuts_for(score: Score, finding: ExcessFinding) -> Iterator[Edit]:
    """At the transitions to blame, and at the other choices that the finding's run makes there."""
    net, evidence = score.net, measure.explain_excess(score, finding)
    by_id = {t.id: t for t in net.transitions}
    run = [by_id[move.transition] for move in evidence.moves if move.transition is not None]
    visible = [k for k, t in enumerate(run) if t.label is not None]
    edges = [-1, *visible, len(run)]
    last = run[edges[evidence.position] + 1 : edges[evidence.position + 1] + 1]
    blamed = [t for t in net.transitions if t.id in evidence.transitions]
    for t in dict.fromkeys([*blamed, *last]):
        others = [other for other in net.transitions if other is not t]
        rivalled = any(set(t.inputs) & set(other.inputs) for other in others)
        if rivalled and (t.label is None or any(t.label == other.label for other in others)):
            yield _cut(net, t, finding)
    if (step := finding.steps[0]) is not None and any(len(t.outputs) > 1 for t in blamed):
        pair = (step, finding.activity) if finding.kind == "after" else (finding.activity, step)
        yield from _tied(net, *pair)


def _cut(net: Net, cut: Transition, finding: ExcessFinding) -> Edit:
    where = surroundings(net, frozenset([cut.id]), ())
    kind: EditKind = "remove-way-back" if finding.kind == "repeat" else "remove-skip"
    what = {"repeat": "way back", "skip": "shortcut"}.get(finding.kind, "link")
    if cut.label is not None:
        kind, what = "remove-step", cut.label
    activities = tuple(dict.fromkeys(filter(None, (finding.activity, finding.steps[0]))))
    return Edit(kind, f"Remove the {what} {where}", activities, _without(net, [cut]))


def _tied(net: Net, first: str, second: str) -> Iterator[Edit]:
    ends = [t for label in (first, second) for t in net.transitions if t.label == label]
    if len(ends) == 2 and first != second:
        draft, (one, other) = Draft(net), ends
        place = draft.place()
        draft.transitions[one.id] = replace(one, outputs=(*one.outputs, place))
        draft.transitions[other.id] = replace(other, inputs=(*other.inputs, place))
        yield Edit("sequence", f"Put {first} before {second}", (first, second), draft.finished())


def _without(net: Net, gone: list[Transition]) -> Net:
    """Those that then lack a token, or leave one for nobody, go too."""
    draft = Draft(net)
    while gone:
        for t in gone:
            del draft.transitions[t.id]
        left = draft.transitions.values()
        filled = set(net.initial).union(*(t.outputs for t in left))
        emptied = set[str]().union(*net.finals, *(t.inputs for t in left))
        gone = [t for t in left if not (filled >= set(t.inputs) and emptied >= set(t.outputs))]
    return draft.finished()
