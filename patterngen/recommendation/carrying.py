"""An edit as the transitions that it takes out and puts in, so that it fits the next net too."""

from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import NamedTuple

from patterngen.io.models.names import Ids
from patterngen.net import Net, Tokens, Transition


class Change(NamedTuple):
    removed: frozenset[Transition]
    added: tuple[Transition, ...]
    new_places: frozenset[str]

    def undoes(self, earlier: "Change") -> bool:
        """Whether it takes the earlier change back, and does no more."""

        def shapes(*sides: Iterable[Transition]) -> list[set[Transition]]:
            return [{replace(t, id="") for t in side} for side in sides]

        return shapes(self.removed, self.added) == shapes(earlier.added, earlier.removed)


def change_of(old: Net, new: Net) -> Change:
    known = set(old.transitions)
    added = tuple(t for t in new.transitions if t not in known)
    places = frozenset(new.places) - set(old.places)
    return Change(frozenset(known - set(new.transitions)), added, places)


def key_of(old: Net, new: Net) -> Hashable:
    """Equal for the same edit of two nets, whatever ids its new parts got."""
    change = change_of(old, new)

    def shape(places: Tokens) -> Tokens:
        return tuple(sorted("" if place in change.new_places else place for place in places))

    added = sorted((t.label or "", shape(t.inputs), shape(t.outputs)) for t in change.added)
    return change.removed, tuple(added)


def carried(old: Net, new: Net, onto: Net) -> Net | None:
    """What makes `new` of `old`, done to `onto`; None if that has changed at the same spot."""
    if onto == old:
        return new
    change = change_of(old, new)
    touched = {place for t in change.added for place in t.inputs + t.outputs}
    if (
        (old.initial, old.finals) != (new.initial, new.finals)
        or not change.removed.issubset(onto.transitions)
        or not (touched - change.new_places).issubset(onto.places)
    ):
        return None
    kept = [t for t in onto.transitions if t not in change.removed]
    ids, freed = (
        Ids([*onto.places, *(t.id for t in onto.transitions)]),
        {t.id for t in change.removed},
    )
    fresh = {place: ids.new("new_place") for place in sorted(change.new_places)}
    for t in change.added:
        inputs, outputs = (tuple(fresh.get(p, p) for p in side) for side in (t.inputs, t.outputs))
        kept.append(
            Transition(t.id if t.id in freed else ids.new("new_step"), t.label, inputs, outputs)
        )
    used = set(onto.initial).union(*onto.finals, *(t.inputs + t.outputs for t in kept))
    places = tuple(place for place in (*onto.places, *fresh.values()) if place in used)
    return replace(onto, places=places, transitions=tuple(kept))
