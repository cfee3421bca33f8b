"""Moves that split a place, so that what may follow depends on the step that came before."""

from collections.abc import Iterator

from patterngen.alignment.firing import SILENT
from patterngen.recommendation.moves.position import Change, Position
from patterngen.recommendation.sketch import END, Step, swapped

_MOST_WAYS = 4


def narrow(at: Position, step: Step) -> Change | None:
    """The step gets a place of its own, from which only some of the ways go on."""
    place, (own, *entries) = at.random.choice(step.outputs), at.fresh
    ways = list(_ways(at, place)) if at.chance(0.6) else [(place, t) for t in at.takers[place]]
    if len(ways) < 2:
        return None
    count = at.random.choice((1, len(ways) - 1, at.random.randrange(1, len(ways))))
    if count > _MOST_WAYS:
        return None
    change = Change([step], [Step(step.label, step.inputs, swapped(step.outputs, place, own))])
    copies = at.chance(0.5)
    for (source, taker), entry in zip(at.random.sample(ways, count), entries, strict=False):
        if len(at.takers[source]) == 1:
            change.added.append(Step(SILENT, (own,), (source,)))
        elif len(taker.inputs) == 1 and (copies or taker.label == SILENT or taker == step):
            change.added.append(Step(taker.label, (own,), taker.outputs))
        else:
            change.removed.append(taker)
            change.added.append(taker._replace(inputs=swapped(taker.inputs, source, entry)))
            change.added.extend(Step(SILENT, (one,), (entry,)) for one in (source, own))
    return change


def reserve(at: Position, step: Step) -> Change | None:
    """One way on is open only after this step, or only after the others."""
    place, own = at.random.choice(step.outputs), at.fresh[0]
    if len(at.givers[place]) < 2 or len(at.takers[place]) < 2:
        return None
    taker = at.random.choice(at.takers[place])
    givers = [step] if at.chance(0.5) else [other for other in at.givers[place] if other != step]
    rewired = [
        Step(
            one.label,
            swapped(one.inputs, place, own) if one == taker else one.inputs,
            swapped(one.outputs, place, own) if one in givers else one.outputs,
        )
        for one in (*givers, taker)
    ]
    return Change([*givers, taker], [Step(SILENT, (own,), (place,)), *rewired])


def unroll(at: Position, step: Step) -> Change | None:
    """The step gets copies of all that follows it, of which one is left out or leads elsewhere."""
    place, own = at.random.choice(step.outputs), at.fresh[0]
    if len(at.givers[place]) < 2 or not 0 < len(at.takers[place]) <= _MOST_WAYS:
        return None
    copies = [t._replace(inputs=swapped(t.inputs, place, own)) for t in at.takers[place]]
    odd = copies.pop(at.random.randrange(len(copies)))
    if not copies or at.chance(0.5):
        copies.append(odd._replace(outputs=(own if at.chance(0.5) else at.near(place),)))
    return Change([step], [step._replace(outputs=swapped(step.outputs, place, own)), *copies])


def _ways(at: Position, place: int) -> Iterator[tuple[int, Step]]:
    """The steps that can take a token from the place, past silent ones that only move it."""
    places = [place]
    for here in places:
        for taker in at.takers[here]:
            moves_one = len(taker.inputs) == len(taker.outputs) == 1
            if taker.label != SILENT or not moves_one or END in taker.outputs:
                yield here, taker
            elif taker.outputs[0] not in places:
                places.append(taker.outputs[0])
