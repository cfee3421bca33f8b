"""A small token game, for the questions that come up while a model is being read."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from patterngen.net import Tokens

WORK = 400_000
"""Tokens moved or copied before a search gives up."""


@dataclass(frozen=True, slots=True)
class Step:
    """A transition that can also wait until some places are empty, as BPMN's joins do."""

    id: str
    label: str | None
    inputs: Tokens
    outputs: Tokens
    waits_for: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Reach:
    markings: list[Tokens]
    """Each sorted, nearest to the start first."""
    fired: set[str]
    held_by: dict[str, set[frozenset[str]]]
    """Per step that ever had its inputs and waited, the sets of marked places it waited for."""
    complete: bool


def reach(steps: Iterable[Step], initial: Tokens) -> Reach:
    """The markings that can be reached, or as many of them as `WORK` allows."""
    by_place = defaultdict(list)
    for step in steps:
        by_place[step.inputs[0] if step.inputs else None].append((step, Counter(step.inputs)))
    markings = [tuple(sorted(initial))]
    seen = set(markings)
    fired = set()
    held_by = defaultdict(set)
    work = 0
    for marking in markings:
        have = Counter(marking)
        for step, needs in (entry for place in (None, *have) for entry in by_place[place]):
            work += 1
            if work > WORK:
                return Reach(markings, fired, held_by, complete=False)
            if any(have[place] < count for place, count in needs.items()):
                continue
            if holding := step.waits_for.intersection(have):
                held_by[step.id].add(holding)
                continue
            fired.add(step.id)
            rest = list(marking)
            for place in step.inputs:
                rest.remove(place)
            after = tuple(sorted((*rest, *step.outputs)))
            work += len(after)
            if after not in seen:
                seen.add(after)
                markings.append(after)
    return Reach(markings, fired, held_by, complete=True)
