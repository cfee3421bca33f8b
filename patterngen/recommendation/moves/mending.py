"""Moves that let the sketch follow a case where that deviates from it."""

from collections.abc import Sequence

from patterngen.alignment.firing import SILENT
from patterngen.recommendation.moves.position import Change, Deviation, Position
from patterngen.recommendation.sketch import END, Places, Step, swapped

_LONGEST_PATH = 4


def bridge(at: Position, deviation: Deviation) -> Change | None:
    """A new way across the deviation: silent, or with the events that were skipped."""
    start, stop, marking = deviation
    if at.labels[stop] != SILENT and at.chance(0.35):
        stop = at.next_kept(stop + 1)
    labels = at.labels[start:stop]
    if len(labels) > _LONGEST_PATH:
        labels = labels[: at.random.randrange(_LONGEST_PATH)]
    elif at.chance(0.2):
        labels = labels[:-1]
    goal = _entry(at, stop)
    takes = tuple(place for place in marking if place not in goal)
    gives = tuple(place for place in goal if place not in marking)
    if marking == goal:
        takes = gives = (at.random.choice(marking),)
    if not takes or not gives:
        return None
    change, source = _branch_off(at, start, takes)
    target = source if takes == gives and at.chance(0.3) else gives
    change.added.extend(_path(at, source, labels or [SILENT], target))
    return change


def link(at: Position, deviation: Deviation) -> Change | None:
    """A way to the step that the case's next event has elsewhere, and perhaps a way back."""
    start, stop, marking = deviation
    first = at.labels[start] if at.chance(0.25) else SILENT
    label = at.labels[start + (first != SILENT)]
    if label == SILENT or not at.by_label[label]:
        return None
    step, way = at.random.choice(at.by_label[label]), at.random.random()
    takes = marking if at.chance(0.5) else (at.random.choice(marking),)
    change, source = _branch_off(at, start, takes)
    if way < 0.35:
        labels = [label] if first == SILENT else [first, label]
        change.added.extend(_path(at, source, labels, step.outputs))
    elif way < 0.6 or len(at.takers[step.inputs[0]]) == 1:
        change.added.append(Step(first, source, step.inputs))
    else:
        entry = (at.fresh[1],)
        change.removed.append(step)
        change.added.append(Step(label, entry, step.outputs))
        change.added.extend([Step(SILENT, step.inputs, entry), Step(first, source, entry)])
    if stop > start and at.chance(0.4) and (lasts := at.by_label[at.labels[stop - 1]]):
        last = step if step in lasts else at.random.choice(lasts)
        change.added.append(Step(SILENT, last.outputs, _entry(at, stop)))
    return change


def insert(at: Position, deviation: Deviation) -> Change | None:
    """The skipped event becomes a step there, perhaps optional, perhaps moved from elsewhere."""
    start, stop, marking = deviation
    place, own, label = at.random.choice(marking), at.fresh[0], at.labels[start]
    givers = at.givers[place]
    if at.chance(0.5):
        givers = [giver for giver in givers if giver.label == at.labels[start - 1]]
    if start == stop:
        return None
    if givers:
        rewired = [giver._replace(outputs=swapped(giver.outputs, place, own)) for giver in givers]
        change, before, after = Change([*givers], rewired), (own,), (place,)
    else:
        takers = at.takers[place]
        rewired = [taker._replace(inputs=swapped(taker.inputs, place, own)) for taker in takers]
        change, before, after = Change([*takers], rewired), (place,), (own,)
    way = at.random.random()
    change.added.append(Step(label, before, before if way < 0.1 else after))
    if way < 0.5:
        change.added.append(Step(SILENT, before, after))
    elsewhere = [step for step in at.by_label[label] if step not in change.removed]
    if elsewhere and at.chance(0.5):
        change.removed.append(at.random.choice(elsewhere))
        change.added.append(change.removed[-1]._replace(label=SILENT))
    return change


def substitute(at: Position, deviation: Deviation) -> Change | None:
    """The skipped event may take the place of a step that is offered there, or does take it."""
    start, stop, marking = deviation
    if start == stop or not (takers := at.takers[at.random.choice(marking)]):
        return None
    step = at.random.choice(takers)
    return Change([step] * at.chance(0.5), [step._replace(label=at.labels[start])])


def _entry(at: Position, row: int) -> Places:
    """A marking from which the case goes on with this row."""
    label = at.labels[row]
    if at.chance(0.5):
        if label == SILENT:
            return (END,)
        reached = set(at.marking(row + 1))
        if steps := [step for step in at.by_label[label] if reached.issuperset(step.outputs)]:
            step = at.random.choice(steps)
            return tuple(sorted(reached.difference(step.outputs).union(step.inputs)))
    return at.marking(row, past_model_moves=True)


def _branch_off(at: Position, row: int, places: Places) -> tuple[Change, Places]:
    """Where a new way starts: perhaps only after the previous event, or in place of an old one."""
    change, label = Change([], []), at.labels[row - 1]
    if at.takers[places[0]] and at.chance(0.3):
        change.removed.append(at.random.choice(at.takers[places[0]]))
    previous = [step for step in at.by_label[label] if step.outputs == places]
    if label == SILENT or not previous or len(at.givers[places[0]]) < 2 or at.chance(0.6):
        return change, places
    step, own = at.random.choice(previous), (at.fresh[0],)
    change.removed.append(step)
    change.added.extend([step._replace(outputs=own), Step(SILENT, own, places)])
    return change, own


def _path(at: Position, source: Places, labels: Sequence[int], target: Places) -> list[Step]:
    stops = [source, *((place,) for place in at.fresh[1 : len(labels)]), target]
    return list(map(Step, labels, stops, stops[1:]))
