"""Finding the process trees in a net, by reducing it.

Each transition with one input and one output is an edge that carries a tree. Edges in a row, side
by side, there and back, or between the same split and join become one edge, until none is left to
merge. Every merge keeps the language. A net that came from a process tree ends as a single edge;
any other ends as a skeleton whose edges are its structured parts.
"""

from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

from patterngen.net import Net, Tokens
from patterngen.repair.edits.draft import Draft
from patterngen.repair.structure.tree import Operator, Span, Tree, joined


class Structure(NamedTuple):
    original: Net
    net: Net
    """The same with silent steps that set its blocks apart. The trees' spans lie in it."""
    trees: tuple[Tree, ...]
    whole: bool
    """Whether one tree is the whole net."""


def structure_of(net: Net) -> Structure:
    draft = Draft(net)
    for t in net.transitions:
        if t.label is not None and len(t.inputs) > 1:
            draft.lead_in(t.id)
        if t.label is not None and len(t.outputs) > 1:
            draft.lead_out(t.id)
    while (place := (graph := _Graph(draft)).reduce()) is not None:
        _open_up(draft, place)
    trees = tuple(tree for tree in graph.trees.values() if tree.activities)
    whole = list(graph.arcs.values()) == [(net.initial, final) for final in net.finals]
    return Structure(net, draft.current(), trees, whole)


def _open_up(draft: Draft, place: str) -> None:
    """Turn what loops on one place into the way back over a silent step."""
    other = draft.place()
    for t in list(draft.transitions.values()):
        draft.transitions[t.id] = replace(t, inputs=_swapped(t.inputs, [place], other))
    draft.add(None, [place], [other])


def _swapped(tokens: Tokens, old: list[str], new: str) -> Tokens:
    """With `new` for the first of the old places, and without the others."""
    return tuple(new if p == old[0] else p for p in tokens if p not in old[1:])


class _Graph:
    """A net under reduction. An edge has the id of one of its transitions."""

    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.starts, self.ends = set(draft.net.initial), set[str]().union(*draft.net.finals)
        self.arcs: dict[str, tuple[Tokens, Tokens]] = {}
        self.trees: dict[str, Tree] = {}
        self.takers: dict[str, list[str]] = defaultdict(list)
        self.givers: dict[str, list[str]] = defaultdict(list)
        for key in draft.transitions:
            self._enter(key)

    def reduce(self) -> str | None:
        """Merge all that can be. Stops early at a place with a loop on it, and returns that."""
        while True:
            count = len(self.arcs)
            for key in list(self.trees):
                while key in self.trees and self._merge_with_neighbour(key):
                    pass
            if len(self.arcs) == count and not self._merge_branches():
                return next(filter(None, map(self._looped_place, self.trees)), None)

    def _merge_with_neighbour(self, key: str) -> bool:
        (entry,), (exit_,) = arcs = self.arcs[key]
        if entry == exit_:
            return False
        beside = [k for k in self.takers[entry] if self.arcs[k] == arcs]
        if len(beside) > 1:
            self._merge("choice", beside, entry, exit_)
            return True
        if self.givers[exit_] != [key] or exit_ in self.starts:
            return False
        following = self.takers[exit_]
        if len(following) == 1 and following[0] in self.trees and exit_ not in self.ends:
            self._merge("sequence", [key, *following], entry, self.arcs[following[0]][1][0])
            return True
        back = [k for k in following if self.arcs[k] == arcs[::-1]]
        if len(back) == 1 and self.takers[entry] == [key] and entry not in self.ends:
            self._merge("loop", [key, *back], entry, exit_)
            return True
        return False

    def _looped_place(self, key: str) -> str | None:
        (place,), (exit_,) = self.arcs[key]
        loops = sum(self.arcs[k] == self.arcs[key] for k in self.takers[place])
        entered = place in self.starts or len(self.givers[place]) > loops
        left = place not in self.ends and len(self.takers[place]) > loops
        return place if place == exit_ and entered and left else None

    def _merge_branches(self) -> bool:
        """Merge one set of edges that the same transitions start, and the same ones wait for."""
        groups = defaultdict(list)
        for key in self.trees:
            (entry,), (exit_,) = self.arcs[key]
            alone = self.takers[entry] == [key] == self.givers[exit_] and entry != exit_
            if alone and {entry, exit_}.isdisjoint(self.starts | self.ends):
                around = tuple(sorted(self.givers[entry])), tuple(sorted(self.takers[exit_]))
                groups[around].append(key)
        for (splits, joins), keys in groups.items():
            if len(keys) > 1 and splits and joins:
                self._merge_parallel(keys, splits + joins)
                return True
        return False

    def _merge_parallel(self, keys: list[str], around: tuple[str, ...]) -> None:
        """The branches get a split and a join of their own, since those around may serve others."""
        draft = self.draft
        firsts, lasts = ([self.arcs[key][side][0] for key in keys] for side in (0, 1))
        entry, exit_ = draft.place(), draft.place()
        for key in dict.fromkeys(around):
            self._leave(key)
            t = draft.transitions[key]
            inputs, outputs = _swapped(t.inputs, lasts, exit_), _swapped(t.outputs, firsts, entry)
            draft.transitions[key] = replace(t, inputs=inputs, outputs=outputs)
            self._enter(key)
        own = draft.add(None, [entry], firsts), draft.add(None, lasts, [exit_])
        self._merge("parallel", keys, entry, exit_, own)

    def _merge(
        self, operator: Operator, keys: list[str], entry: str, exit_: str, own: tuple[str, ...] = ()
    ) -> None:
        trees = [self.trees[key] for key in keys]
        held = frozenset(own).union(*(tree.span.transitions for tree in trees if tree.span))
        for key in keys:
            self._leave(key)
        self._link(keys[0], (entry,), (exit_,))
        self.trees[keys[0]] = replace(joined(operator, trees), span=Span(entry, exit_, held))

    def _enter(self, key: str) -> None:
        t = self.draft.transitions[key]
        self._link(key, t.inputs, t.outputs)
        if len(t.inputs) == len(t.outputs) == 1:
            span = Span(t.inputs[0], t.outputs[0], frozenset([key]))
            self.trees[key] = Tree("step", label=t.label, span=span)

    def _link(self, key: str, inputs: Tokens, outputs: Tokens) -> None:
        self.arcs[key] = inputs, outputs
        for place in inputs:
            self.takers[place].append(key)
        for place in outputs:
            self.givers[place].append(key)

    def _leave(self, key: str) -> None:
        inputs, outputs = self.arcs.pop(key)
        self.trees.pop(key, None)
        for place in inputs:
            self.takers[place].remove(key)
        for place in outputs:
            self.givers[place].remove(key)
