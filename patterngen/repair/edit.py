"""A candidate edit, and the words that describe one."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from patterngen.net import Net

EditKind = Literal["self-loop", "way-back", "parallel", "order", "add", "optional"]

_NAMES_SHOWN = 4


class Edit(NamedTuple):
    """A changed net that has not been tried yet."""

    kind: EditKind
    description: str
    activities: tuple[str, ...]
    """Those that the edit is about."""
    net: Net


def names(activities: Iterable[str], last: str = " and ") -> str:
    """
    >>> names("ABC"), names("ABCDEF")
    ('A, B and C', 'A, B, C and 3 more')
    """
    shown = list(activities)
    if len(shown) > _NAMES_SHOWN:
        shown[_NAMES_SHOWN - 1 :] = [f"{len(shown) - _NAMES_SHOWN + 1} more"]
        last = " and "
    return last.join([", ".join(shown[:-1]), shown[-1]]) if len(shown) > 1 else shown[0]


def in_turn(activities: Iterable[str]) -> str:
    """
    >>> in_turn("AB")
    'A then B'
    """
    shown = list(activities)
    return names(shown, " then " if len(shown) == 2 else ", then ")


def after(activity: str | None) -> str:
    return "at the start" if activity is None else f"after {activity}"


def before(activity: str | None) -> str:
    return "at the end" if activity is None else f"before {activity}"
