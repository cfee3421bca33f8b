"""A candidate edit, and the words that describe one."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from patterngen.net import Net
from patterngen.repair.edits.draft import changed_nodes

Widening = Literal["self-loop", "way-back", "parallel", "order", "add", "optional"]
Tightening = Literal[
    "remove-skip", "remove-way-back", "remove-step", "one-pass", "sequence", "together", "move"
]
EditKind = Widening | Tightening
Direction = Literal["widen", "tighten", "both"]

_NAMES_SHOWN = 4


class Edit(NamedTuple):
    """A changed net that has not been tried yet."""

    kind: EditKind
    description: str
    activities: tuple[str, ...]
    """Those that the edit is about."""
    net: Net
    by_label: bool = False
    """Whether the description tells its place by those activities alone."""


def names(activities: Iterable[str], conjunction: str = "and") -> str:
    """
    >>> names("ABC"), names("ABCDEF")
    ('A, B and C', 'A, B, C and 3 more')
    """
    *first, last = _shortened(activities)
    return f"{', '.join(first)} {conjunction} {last}" if first else last


def in_turn(activities: Iterable[str]) -> str:
    return " → ".join(_shortened(activities))


def _shortened(activities: Iterable[str]) -> list[str]:
    shown = list(activities)
    if len(shown) > _NAMES_SHOWN:
        shown[_NAMES_SHOWN - 1 :] = [f"{len(shown) - _NAMES_SHOWN + 1} more"]
    return shown


def after(activity: str | None) -> str:
    return "at the start" if activity is None else f"after {activity}"


def before(activity: str | None) -> str:
    return "at the end" if activity is None else f"before {activity}"


def whereabouts(old: Net, new: Net, own: tuple[str, ...], *, brief: bool = False) -> str:
    """Where an edit is, by the activities next to its `own`: `after A or B, before C`."""
    return surroundings(new, changed_nodes(old, new), own, brief=brief)


def surroundings(
    net: Net, nodes: frozenset[str], own: tuple[str, ...], *, brief: bool = False
) -> str:
    previous, following = (_next_to(net, nodes, own, forward=way) for way in (False, True))
    start = after(names(previous, "or") if previous else None)
    if not following:
        return start
    end = before(names(following, "or"))
    if brief:
        return start if len(previous) <= len(following) else end
    return f"{start}, {end}"


def _next_to(net: Net, nodes: frozenset[str], own: tuple[str, ...], *, forward: bool) -> list[str]:
    arcs = [
        (t, t.inputs, t.outputs) if forward else (t, t.outputs, t.inputs) for t in net.transitions
    ]
    places: set[str] = set()
    while True:
        passed = (
            far
            for t, near, far in arcs
            if t.id in nodes or (t.label in (None, *own) and places.intersection(near))
        )
        if places == (places := places.union(*passed)):
            break
    met = (t for t, near, _ in arcs if t.id not in nodes and places.intersection(near))
    return sorted({t.label for t in met if t.label is not None} - set(own))
