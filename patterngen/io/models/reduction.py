"""Making a net smaller without changing its language.

The rules are Berthelot's agglomerations and the removal of twins. They keep the marked places, so
a workflow net stays one, and they keep whether some place can hold two tokens.
"""

from collections import OrderedDict, defaultdict
from dataclasses import replace

from patterngen.net import Net, Tokens, Transition

_WIDEST = 128
"""Transitions with more arcs are left alone, since each change to one copies all its arcs."""

_Shape = tuple[str | None, Tokens, Tokens]
"""A transition without its id. Twins have the same shape."""


def fused(net: Net) -> Net:
    """The net without its needless silent steps, twin transitions and twin places."""
    editor = _Editor(net)
    while editor.waiting:
        key, _ = editor.waiting.popitem(last=False)
        if key in editor.transitions:
            editor.simplify(editor.transitions[key])
    kept = tuple(editor.transitions[t.id] for t in net.transitions if t.id in editor.transitions)
    used = editor.marked.union(*(t.inputs + t.outputs for t in kept))
    return replace(net, places=tuple(p for p in net.places if p in used), transitions=kept)


def outline(net: Net) -> Net:
    """A net that reaches the same markings of the marked places. A well-formed one is tiny."""
    return fused(replace(net, transitions=tuple(replace(t, label=None) for t in net.transitions)))


def _shape(t: Transition) -> _Shape:
    return t.label, tuple(sorted(t.inputs)), tuple(sorted(t.outputs))


def _is_wide(t: Transition) -> bool:
    return len(t.inputs) + len(t.outputs) > _WIDEST


class _Editor:
    """A net under change, and the transitions near a change, which need another look."""

    def __init__(self, net: Net) -> None:
        self.marked = set(net.initial).union(*net.finals)
        self.transitions: dict[str, Transition] = {}
        self.shapes: set[_Shape] = set()
        # Per place, the weight of each transition's arc.
        self.takers: dict[str, dict[str, int]] = defaultdict(dict)
        self.givers: dict[str, dict[str, int]] = defaultdict(dict)
        self.waiting: OrderedDict[str, None] = OrderedDict()  # A queue without repeats.
        for t in net.transitions:
            self.add(t)

    def add(self, t: Transition) -> None:
        """Add the transition, unless it is a twin or a silent one that changes nothing."""
        label, inputs, outputs = shape = _shape(t)
        if shape in self.shapes or (label is None and inputs == outputs):
            return
        self.shapes.add(shape)
        self.transitions[t.id] = t
        for arcs, places in ((self.takers, t.inputs), (self.givers, t.outputs)):
            for place in places:
                arcs[place][t.id] = arcs[place].get(t.id, 0) + 1
        self.waiting.setdefault(t.id)

    def remove(self, t: Transition) -> None:
        self.shapes.remove(_shape(t))
        del self.transitions[t.id]
        for arcs, places in ((self.takers, t.inputs), (self.givers, t.outputs)):
            for place in dict.fromkeys(places):
                del arcs[place][t.id]
                if len(arcs[place]) == 1:
                    self.waiting.setdefault(next(iter(arcs[place])))

    def substitute(self, place: str, by: Tokens) -> None:
        """Put `by` wherever an arc has `place`."""

        def swapped(places: Tokens) -> Tokens:
            return tuple(new for old in places for new in (by if old == place else (old,)))

        touching = [self.transitions[key] for key in self.takers[place] | self.givers[place]]
        for t in touching:
            self.remove(t)
        for t in touching:
            self.add(replace(t, inputs=swapped(t.inputs), outputs=swapped(t.outputs)))

    def is_narrow(self, place: str) -> bool:
        """Whether no transition at the place is too wide to change."""
        touching = (*self.takers[place], *self.givers[place])
        return not any(_is_wide(self.transitions[key]) for key in touching)

    def simplify(self, t: Transition) -> None:
        if _is_wide(t):
            return
        if (twin := self.twin_place(t)) and self.is_narrow(twin):
            self.substitute(twin, ())
        elif t.label is None and (fusion := self.fusion(t)) and self.is_narrow(fusion[0]):
            self.remove(t)
            self.substitute(*fusion)

    def twin_place(self, t: Transition) -> str | None:
        """An output that always holds as many tokens as another does."""
        seen = set()
        for place in dict.fromkeys(t.outputs) if len(t.outputs) > 1 else ():
            arcs = frozenset(self.takers[place].items()), frozenset(self.givers[place].items())
            if place not in self.marked:
                if arcs in seen:
                    return place
                seen.add(arcs)
        return None

    def fusion(self, t: Transition) -> tuple[str, Tokens] | None:
        """A place that goes together with the silent `t`, and what takes its place."""
        for one, other, near, far in (
            (t.inputs, t.outputs, self.takers, self.givers),  # t can fire as early as possible
            (t.outputs, t.inputs, self.givers, self.takers),  # t can fire as late as possible
        ):
            if len(one) != 1 or not other or one[0] in self.marked or one[0] in other:
                continue
            alone = len(near[one[0]]) == 1 and far[one[0]]
            if alone and 1 in (len(far[one[0]]), len(other)):  # Otherwise arcs would multiply.
                return one[0], other
            if len(other) == 1 and (None, t.outputs, t.inputs) in self.shapes:
                return one[0], other  # Silent steps lead both ways between two places.
        return None
