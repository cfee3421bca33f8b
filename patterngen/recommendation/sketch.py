"""A net in small integers, cheap enough to change thousands of times a second."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from typing import NamedTuple

from patterngen.alignment.firing import SILENT
from patterngen.io.models.reduction import fused
from patterngen.net import Net, Transition, with_one_final

START, END = 0, 1
"""No step fills the first place or empties the second."""

Places = tuple[int, ...]
"""Sorted; a place stands once per token."""


class Step(NamedTuple):
    label: int
    """An index into the activities, or `SILENT`."""
    inputs: Places
    outputs: Places


Sketch = tuple[Step, ...]
"""Sorted, without twins."""


def sketch_from(steps: Iterable[Step]) -> Sketch:
    """If the steps return to the start or go on from the end, new places stand in for those."""
    kept = {step for step in steps if step.label != SILENT or step.inputs != step.outputs}
    if any(START in step.outputs for step in kept):
        inner = next(unused_places(kept))
        kept = {moved(step, START, inner) for step in kept} | {Step(SILENT, (START,), (inner,))}
    if any(END in step.inputs for step in kept):
        inner = next(unused_places(kept))
        kept = {moved(step, END, inner) for step in kept} | {Step(SILENT, (inner,), (END,))}
    return tuple(sorted(kept))


def changed(sketch: Sketch, removed: Iterable[Step], added: Sequence[Step]) -> Sketch:
    steps = set(sketch).difference(removed)
    if any(START in s.outputs or END in s.inputs or s.inputs == s.outputs for s in added):
        return sketch_from(steps.union(added))
    return tuple(sorted(steps.union(added)))


def unused_places(steps: Iterable[Step]) -> Iterator[int]:
    used = {place for step in steps for place in step.inputs + step.outputs}
    return (place for place in count(END + 1) if place not in used)


def swapped(places: Places, old: int, new: int) -> Places:
    return tuple(sorted(new if place == old else place for place in places))


def moved(step: Step, old: int, new: int) -> Step:
    return Step(step.label, swapped(step.inputs, old, new), swapped(step.outputs, old, new))


def sketch_of(net: Net, activities: Sequence[str]) -> Sketch:
    """`activities` must hold the net's labels."""
    net, code = with_one_final(net), {activity: k for k, activity in enumerate(activities)}
    number = dict(zip(net.places, count(END + 1)))

    def places(tokens: Iterable[str]) -> Places:
        return tuple(sorted(number[place] for place in tokens))

    steps = [
        Step(SILENT if t.label is None else code[t.label], places(t.inputs), places(t.outputs))
        for t in net.transitions
    ]
    first, last = places(net.initial), places(net.finals[0])
    return sketch_from([Step(SILENT, (START,), first), *steps, Step(SILENT, last, (END,))])


def net_from(sketch: Sketch, activities: Sequence[str]) -> Net:
    """A workflow net, without needless silent steps."""

    def names(places: Iterable[int]) -> tuple[str, ...]:
        return tuple({START: "source", END: "sink"}.get(place, f"p{place}") for place in places)

    transitions = tuple(
        Transition(f"t{k}", None if label == SILENT else activities[label], names(ins), names(outs))
        for k, (label, ins, outs) in enumerate(sketch)
    )
    places = sorted({place for step in sketch for place in step.inputs + step.outputs})
    return fused(Net(names(places), transitions, names([START]), (names([END]),)))
