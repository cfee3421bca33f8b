"""Moves that change the order of steps, put them in parallel, or take them out of it."""

from patterngen.alignment.firing import SILENT
from patterngen.recommendation.moves.position import Change, Position
from patterngen.recommendation.sketch import END, Step, swapped


def swap(at: Position, step: Step) -> Change | None:
    """With a step that follows it: the other order, both in parallel, or either order."""
    if not (takers := at.takers[step.outputs[0]]):
        return None
    later, way, (a, b, c, d, *_) = at.random.choice(takers), at.random.random(), at.fresh
    if way < 0.4:
        traded = [step._replace(label=later.label), later._replace(label=step.label)]
        return Change([step, later], traded)
    if SILENT in (step.label, later.label) or step.outputs != later.inputs or step == later:
        return None
    if way < 0.7:
        branches = [Step(step.label, (a,), (c,)), Step(later.label, (b,), (d,))]
        ends = [Step(SILENT, step.inputs, (a, b)), Step(SILENT, (c, d), later.outputs)]
        return Change([step, later], branches + ends)
    return Change([], [Step(later.label, step.inputs, (a,)), Step(step.label, (a,), later.outputs)])


def fork(at: Position, step: Step) -> Change | None:
    """Its activity gets a branch beside the stretch around it, perhaps optional or repeated."""
    first, last = step.inputs[0], step.outputs[0]
    first = first if at.chance(0.3) else at.near(first, forward=0)
    last = last if at.chance(0.3) else at.near(last, forward=1)
    if step.label == SILENT or first == last:
        return None
    forked, joining, before, after, *_ = at.fresh
    silenced = at.by_label[step.label] if at.chance(0.5) else [step]
    touched = sorted({*silenced, *at.takers[first], *at.givers[last]})
    added = [
        Step(
            SILENT if one in silenced else one.label,
            swapped(one.inputs, first, forked),
            swapped(one.outputs, last, joining),
        )
        for one in touched
    ]
    added.append(Step(SILENT, (first,), (forked, before)))
    added.append(Step(step.label, (before,), (after,)))
    added.append(Step(SILENT, (joining, after), (last,)))
    added += [
        Step(SILENT, (p,), (q,)) for p, q in ((before, after), (after, before)) if at.chance(0.35)
    ]
    return Change(touched, added)


def unfork(at: Position, step: Step) -> Change | None:
    """One of the branches that it starts is dropped, or comes before or after the others."""
    if len(step.outputs) < 2:
        return None
    places, joins = [at.random.choice(step.outputs)], []
    for here in places:
        for taker in at.takers[here]:
            if len(taker.inputs) > 1:
                joins.append((here, taker))
            else:
                places += [place for place in taker.outputs if place not in places]
    if len(joins) != 1 or joins[0][1] == step or END in places:
        return None
    first, (last, join), way = (places[0],), joins[0], at.random.random()
    starts = tuple(place for place in step.outputs if place not in first)
    ends = tuple(place for place in join.inputs if place != last)
    if not starts or not ends:
        return None
    if way < 0.2:
        added = [step._replace(outputs=starts), join._replace(inputs=ends)]
    elif way < 0.6:
        added = [
            step._replace(outputs=first),
            Step(SILENT, (last,), starts),
            join._replace(inputs=ends),
        ]
    else:
        added = [
            step._replace(outputs=starts),
            Step(SILENT, ends, first),
            join._replace(inputs=(last,)),
        ]
    return Change([step, join], added)
