"""A small token game, for the questions that come up while a model is being read."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from operator import eq

from patterngen.net import Net, Tokens

WORK = 3_000_000
"""Steps tried and tokens copied before a search gives up."""
_WORK_PER_TRY = 4
_FEW_INPUTS = 8
_PILE = 12


@dataclass(frozen=True, slots=True)
class Step:
    """A transition that can also wait for places to be empty, as BPMN's inclusive joins do."""

    id: str
    label: str | None
    inputs: Tokens
    outputs: Tokens
    waits_for: frozenset[str] = frozenset()
    """Places that may hold no token besides the step's own inputs."""


@dataclass
class Reached:
    """What a search of the markings found."""

    markings: list[Tokens]
    """Each sorted, nearest to the start first."""
    fired: dict[str, Step] = field(default_factory=dict)
    """The steps that fired, by id."""
    held_by: dict[str, set[str]] = field(default_factory=dict)
    """Per step that ever had its inputs and yet had to wait, the places it waited for."""
    complete: bool = False
    """Whether there are no other markings."""


def steps_of(net: Net) -> list[Step]:
    return [Step(t.id, t.label, t.inputs, t.outputs) for t in net.transitions]


def piles_up(marking: Tokens) -> bool:
    """Whether a place of a sorted marking is so full that the net is taken to be unbounded."""
    return any(map(eq, marking, marking[_PILE:]))


def reach(
    steps: Iterable[Step],
    initial: Tokens,
    more: Callable[[Tokens], Iterable[Step]] = lambda _: (),
    work: int = WORK,
    until: Callable[[Tokens], bool] = lambda _: False,
) -> Reached:
    """The markings that can be reached, or as many of them as `work` allows.

    `more` gives further steps to try in a marking, where there are too many to list. The search
    also ends, incomplete, at a marking for which `until` holds.
    """
    by_first_input = defaultdict(list)
    for step in steps:
        by_first_input[step.inputs[0] if step.inputs else None].append(step)
    found = Reached([tuple(sorted(initial))])
    seen = set(found.markings)
    for marking in found.markings:
        if until(marking):
            return found
        near = (step for place in (None, *dict.fromkeys(marking)) for step in by_first_input[place])
        for step in (*near, *more(marking)):
            work -= _WORK_PER_TRY + len(marking) + len(step.outputs)
            if work < 0:
                return found
            rest = _without(marking, step.inputs)
            if rest is None:
                continue
            if holding := step.waits_for.intersection(rest):
                found.held_by.setdefault(step.id, set()).update(holding)
                continue
            found.fired[step.id] = step
            after = tuple(sorted((*rest, *step.outputs)))
            if after not in seen:
                seen.add(after)
                found.markings.append(after)
    found.complete = True
    return found


def _without(marking: Tokens, inputs: Tokens) -> list[str] | None:
    """The tokens that are left, or None if the marking lacks an input."""
    if len(inputs) > _FEW_INPUTS:  # Removing them one by one takes quadratic time.
        left = Counter(marking)
        left.subtract(inputs)
        return None if min(left.values()) < 0 else list(left.elements())
    rest = list(marking)
    for place in inputs:
        if place not in rest:
            return None
        rest.remove(place)
    return rest
