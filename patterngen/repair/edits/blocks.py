"""Blocks: the parts of a net that meet the rest only at one entry place and one exit place.

A transition's entries are among the places on every path to it from the start (its dominators), and
its exits among those on every path from it to the end. A pair of them makes a block if what lies
between touches no other place of the net, so an edit inside a block leaves the rest as it is.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cache
from itertools import product
from typing import NamedTuple

from patterngen.net import Net
from patterngen.repair.edits.draft import Draft

_BORDERS_TRIED = 8
"""Per transition and side, nearest first."""


class Block(NamedTuple):
    entry: str
    exit: str
    """The entry again, if the block is a loop on one place."""
    transitions: frozenset[str]
    activities: tuple[str, ...]
    """Roughly in the order in which they can happen."""


class Blocks:
    """The blocks of a net in which every split and join is a silent step of its own."""

    def __init__(self, original: Net) -> None:
        draft = Draft(original)
        for t in original.transitions:
            if len(t.inputs) > 1 and (t.label is not None or len(t.outputs) > 1):
                draft.lead_in(t.id)
            if len(t.outputs) > 1 and t.label is not None:
                draft.lead_out(t.id)
        self.original, self.net = original, draft.current()
        self._labels = {t.id: t.label for t in self.net.transitions}
        self._next: dict[str, list[str]] = defaultdict(list)
        self._previous: dict[str, list[str]] = defaultdict(list)
        for t in self.net.transitions:
            for source, target in [*product(t.inputs, [t.id]), *product([t.id], t.outputs)]:
                self._next[source].append(target)
                self._previous[target].append(source)
        ends = [place for final in self.net.finals for place in final]
        self._marked = {*self.net.initial, *ends}
        self._entries = _dominators(self.net.initial, self._next)
        self._exits = _dominators(ends, self._previous)
        self._rank = {node: k for k, node in enumerate(self._entries)}
        self.around = cache(self._around)

    def draft(self) -> Draft:
        return Draft(self.net, self.original)

    def touching(self, place: str) -> set[str]:
        return {*self._next[place], *self._previous[place]}

    def leads(self, start: Iterable[str], goal: Iterable[str], within: Block | None = None) -> bool:
        """Whether a path of one arc or more leads from one of these nodes to one of those."""
        seen: set[str] = set()
        pending = list(start)
        while pending:
            fresh = set(self._next[pending.pop()]) - seen
            if within is not None:
                fresh -= self._labels.keys() - within.transitions
            seen |= fresh
            pending += fresh
        return not seen.isdisjoint(goal)

    def holding(self, keys: Iterable[str]) -> list[Block]:
        """The blocks that hold all these transitions, smallest first."""
        first, *others = keys
        return [block for block in self.around(first) if block.transitions.issuperset(others)]

    def _around(self, key: str) -> list[Block]:
        """The blocks that hold a transition, smallest first."""
        found = []
        for entry, exit_ in product(
            self._borders(self._entries, key), self._borders(self._exits, key)
        ):
            ends = {entry, exit_}
            own = self._part(key, ends)
            if own is None or not all(self.touching(place) & own for place in ends):
                continue
            whole = set(own)
            for other in sorted(self.touching(entry) - own) if entry != exit_ else ():
                part = None if other in whole else self._part(other, ends)
                if part and part & self.touching(exit_):
                    whole |= part
            found += [self._block(entry, exit_, keys) for keys in (own, whole)]
        return sorted(dict.fromkeys(found), key=lambda b: (len(b.activities), len(b.transitions)))

    def _borders(self, dominators: Mapping[str, set[str]], key: str) -> list[str]:
        places = (node for node in dominators.get(key, ()) if node not in self._labels)
        return sorted(places, key=lambda place: -len(dominators[place]))[:_BORDERS_TRIED]

    def _part(self, key: str, ends: set[str]) -> set[str] | None:
        """The transitions tied to one by places other than `ends`; None if a run starts or ends
        among them."""
        seen, pending = {key, *ends}, [key]
        while pending:
            node = pending.pop()
            if node in self._marked:
                return None
            for other in self._next[node] + self._previous[node]:
                if other not in seen:
                    seen.add(other)
                    pending.append(other)
        return seen & self._labels.keys()

    def _block(self, entry: str, exit_: str, keys: set[str]) -> Block:
        ordered = sorted(keys, key=lambda key: (self._rank.get(key, 0), key))
        labels = (label for key in ordered if (label := self._labels[key]) is not None)
        return Block(entry, exit_, frozenset(keys), tuple(dict.fromkeys(labels)))


def cut_out(draft: Draft, block: Block) -> tuple[str, str]:
    """Give a block an entry and an exit of its own, which nothing leads to or from yet."""
    places = {place: draft.place() for place in dict.fromkeys([block.entry, block.exit])}
    draft.move(block.transitions, places)
    draft.loose.update(places)
    return places[block.entry], places[block.exit]


def _dominators(roots: Iterable[str], successors: Mapping[str, list[str]]) -> dict[str, set[str]]:
    """Per node, in breadth-first order, the nodes on every path to it from a root."""
    found = {root: {root} for root in roots}
    pending = list(found)
    for node in pending:
        for other in successors.get(node, ()):
            through = found[node] | {other}
            if other not in found or not found[other] <= through:
                found[other] = found.get(other, through) & through
                pending.append(other)
    return found
