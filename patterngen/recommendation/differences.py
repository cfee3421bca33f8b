"""How a net differs from the one that the search started with, in words.

The search makes thousands of moves, and undoes most. What is left of them is read off the two
languages: which activities there are, and which may directly follow which.
"""

from collections import Counter
from collections.abc import Iterator
from typing import Literal, NamedTuple

from patterngen.net import Net
from patterngen.recommendation.pairs import Pair, pairs_in_net
from patterngen.repair.edits.edit import after, before, names

Kind = Literal["leave-out", "add", "allow", "forbid", "duplicate", "rewire"]
_Follows = dict[str | None, set[str | None]]
"""Per activity, those that may come right after it. None is the start, and the end."""


class Difference(NamedTuple):
    kind: Kind
    description: str
    activities: tuple[str, ...]


def differences(start: Net, net: Net, seen: Counter[Pair]) -> tuple[Difference, ...]:
    """Whole activities first, and then the orders that concern the most of the `seen` pairs."""
    if net == start:
        return ()
    old, new = _follows(start), _follows(net)
    found = [*_activities(old, new), *_orders(old, new, seen), *_duplicates(start, net)]
    rewired = Difference("rewire", "Rewire it, and keep which activity may follow which", ())
    return tuple(found or [rewired])


def _activities(old: _Follows, new: _Follows) -> Iterator[Difference]:
    if gone := _sorted(old.keys() - new.keys()):
        yield Difference("leave-out", f"Leave out {names(gone)}", gone)
    for activity in _sorted(new.keys() - old.keys()):
        previous = _sorted({one for one in new if activity in new[one]} - {activity})
        following = _sorted(new[activity] - {activity})
        where = after(names(previous, "or") if previous else None)
        where += ", " + before(names(following, "or") if following else None)
        yield Difference("add", f"Add {activity} {where}", (activity,))


def _orders(old: _Follows, new: _Follows, seen: Counter[Pair]) -> list[Difference]:
    common = old.keys() & new.keys()
    weighed = []
    for source in (None, *_sorted(common)):
        if gained := (new[source] - old[source]) & common:
            weight = sum(seen[source, target] for target in gained)
            weighed.append((weight, _order("allow", source, gained)))
        if lost := (old[source] - new[source]) & common:
            # The events after which something is no longer offered in vain count for less.
            weight = sum(seen[source, target] for target in new[source]) // 2
            weighed.append((weight, _order("forbid", source, lost)))
    return [difference for _, difference in sorted(weighed, key=lambda pair: -pair[0])]


def _order(kind: Kind, source: str | None, targets: set[str | None]) -> Difference:
    verb, named = "allow" if kind == "allow" else "no longer allow", _sorted(targets)
    if source is not None and targets == {source}:
        return Difference(kind, f"{verb.capitalize()} {source} twice in a row", (source,))
    what = names([*named, *["the end"] * (None in targets)], "or")
    where = "At the start" if source is None else f"Right after {source}"
    return Difference(kind, f"{where}, {verb} {what}", _sorted({source, *targets}))


def _duplicates(start: Net, net: Net) -> Iterator[Difference]:
    old, new = (Counter(t.label for t in one.transitions) for one in (start, net))
    if more := tuple(label for label in net.labels if new[label] > max(old[label], 1)):
        what = f"Use several steps for {names(more)}, each with its own way on"
        yield Difference("duplicate", what, more)


def _follows(net: Net) -> _Follows:
    follows: _Follows = {}
    for activity, following in pairs_in_net(net):
        follows.setdefault(activity, set()).add(following)
    return follows


def _sorted(activities: set[str | None]) -> tuple[str, ...]:
    return tuple(sorted(activity for activity in activities if activity is not None))
