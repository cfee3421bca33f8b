"""Moves that take out, redirect, copy or merge what is there."""

from patterngen.alignment.firing import SILENT
from patterngen.recommendation.moves.position import Change, Position
from patterngen.recommendation.sketch import Step, moved, swapped


def drop(at: Position, step: Step) -> Change | None:
    """What only it led to goes too, once the guess has found that dead."""
    return Change([step], []) if any(len(at.takers[p]) > 1 for p in step.inputs) else None


def contract(at: Position, step: Step) -> Change | None:
    """Its two places become one. If it stays, it is a loop."""
    if len(step.inputs) == len(step.outputs) == 1:
        return _merged(at, step.inputs[0], step.outputs[0], [step] * at.chance(0.7))
    return None


def unite(at: Position, step: Step) -> Change | None:
    """Two steps of one activity become one, or share a place."""
    twin, way, shared = at.random.choice(at.by_label[step.label]), at.random.random(), at.fresh[0]
    if step.label == SILENT or twin == step:
        return None
    if way < 0.3:
        return _merged(at, step.outputs[0], twin.outputs[0], [])
    if way < 0.5:
        return _merged(at, step.inputs[0], twin.inputs[0], [])
    if way < 0.65:
        return Change([step], [Step(SILENT, step.inputs, twin.inputs)])
    entries = [Step(SILENT, one.inputs, (shared,)) for one in (step, twin)]
    return Change([step, twin], [*entries, Step(step.label, (shared,), twin.outputs)])


def redirect(at: Position, step: Step) -> Change:
    place = at.random.choice(step.outputs)
    outputs = swapped(step.outputs, place, at.near(place))
    return Change([step], [Step(step.label, step.inputs, outputs)])


def reattach(at: Position, step: Step) -> Change:
    place = at.random.choice(step.inputs)
    inputs = swapped(step.inputs, place, at.near(place))
    return Change([step], [Step(step.label, inputs, step.outputs)])


def relabel(at: Position, step: Step) -> Change:
    """It becomes silent, or takes the activity of a step nearby."""
    others = at.takers[at.near(step.inputs[0])]
    label = at.random.choice(others).label if others and at.chance(0.5) else SILENT
    return Change([step], [Step(label, step.inputs, step.outputs)])


def skip(at: Position, step: Step) -> Change:
    return Change([], [Step(SILENT, step.inputs[:1], (at.near(step.inputs[0], forward=1),))])


def copy(at: Position, step: Step) -> Change:
    place = at.random.choice(step.inputs)
    outputs = step.outputs if at.chance(0.6) else (at.near(place),)
    return Change([], [Step(step.label, swapped(step.inputs, place, at.near(place)), outputs)])


def _merged(at: Position, one: int, other: int, dropped: list[Step]) -> Change:
    gone, kept = max(one, other), min(one, other)  # so that the start and the end stay
    touching = [step for step in at.takers[gone] + at.givers[gone] if step not in dropped]
    return Change(touching + dropped, [moved(step, gone, kept) for step in touching])
