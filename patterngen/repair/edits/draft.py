"""A net under change. Edits add silent steps freely; `finished` takes out the needless ones."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace

from patterngen.io.models.names import Ids
from patterngen.io.models.reduction import fused
from patterngen.net import Net, Tokens, Transition


class Draft:
    def __init__(self, net: Net, original: Net | None = None) -> None:
        """`original` is the user's net, where `net` is an unfinished draft of it."""
        self.net, self.original = net, original or net
        self.places = list(net.places)
        self.transitions = {t.id: t for t in net.transitions}
        self.loose = set(net.places) - set(self.original.places)
        """The places that may go together with a needless silent step."""
        self._ids = Ids([*self.places, *self.transitions])

    def place(self) -> str:
        self.places.append(self._ids.new("new_place"))
        self.loose.add(self.places[-1])
        return self.places[-1]

    def add(self, label: str | None, inputs: Iterable[str], outputs: Iterable[str]) -> str:
        key = self._ids.new("new_step")
        self.transitions[key] = Transition(key, label, tuple(inputs), tuple(outputs))
        return key

    def path(self, inputs: Tokens, activities: tuple[str, ...], outputs: Tokens) -> None:
        """New transitions for the activities, one after the other."""
        stops = [inputs, *((self.place(),) for _ in activities[1:]), outputs]
        for activity, source, target in zip(activities, stops, stops[1:], strict=False):
            self.add(activity, source, target)

    def move(self, keys: Iterable[str], places: Mapping[str, str]) -> None:
        """Move these transitions' arcs from each of the places to its stand-in."""
        for key in keys:
            t = self.transitions[key]
            if places.keys().isdisjoint(t.inputs + t.outputs):
                continue
            inputs, outputs = (tuple(places.get(p, p) for p in ps) for ps in (t.inputs, t.outputs))
            self.transitions[key] = replace(t, inputs=inputs, outputs=outputs)

    def lead_in(self, key: str) -> str:
        """Give a transition one input place of its own, behind a silent step."""
        t, place = self.transitions[key], self.place()
        self.add(None, t.inputs, [place])
        self.transitions[key] = replace(t, inputs=(place,))
        return place

    def lead_out(self, key: str) -> str:
        """Give a transition one output place of its own, before a silent step."""
        t, place = self.transitions[key], self.place()
        self.add(None, [place], t.outputs)
        self.transitions[key] = replace(t, outputs=(place,))
        return place

    def lead_to_start(self) -> str:
        """Give the net a new start place, and a silent step from it to where it started."""
        start, self.net = self.net.initial, replace(self.net, initial=(self.place(),))
        self.add(None, self.net.initial, start)
        return self.net.initial[0]

    def current(self) -> Net:
        transitions = tuple(self.transitions.values())
        return replace(self.net, places=tuple(self.places), transitions=transitions)

    def finished(self) -> Net:
        """The tidied net. The draft is used up."""
        self._drop_bare_places()
        self._fuse()
        self._keep_place_ids()
        self._keep_transition_ids()
        self._keep_ends()
        return self.current()

    def _drop_bare_places(self) -> None:
        """Those that the edit left without an arc."""
        bare = _places_of(self.net.transitions) - set(self.net.initial)
        bare -= _places_of(self.transitions.values()).union(*self.net.finals)
        self.places = [place for place in self.places if place not in bare]

    def _fuse(self) -> None:
        loose = self.loose - set(self.net.initial).union(*self.net.finals)
        near = [t for t in self.transitions.values() if loose.intersection(t.inputs + t.outputs)]
        fixed = tuple(place for place in self.places if place not in loose)
        # Fusion leaves marked places alone, and with them the rest of the user's net.
        part = fused(Net(tuple(self.places), tuple(near), fixed, ()))
        kept = {t.id: t for t in part.transitions}
        for t in near:
            if t.id in kept:
                self.transitions[t.id] = kept[t.id]
            else:
                del self.transitions[t.id]
        self.places = list(part.places)

    def _keep_place_ids(self) -> None:
        """A new place with most of the arcs of one that went is that one."""
        had, has = set(self.original.places), set(self.places)
        gone = [place for place in self.original.places if place not in has]
        old = _arcs_by_place(self.original.transitions, had - has)
        new = _arcs_by_place(self.transitions.values(), has - had)
        for place in gone:
            fresh = (other for other in self.places if other not in had)
            heir = max(fresh, key=lambda other: len(old[place] & new[other]), default=None)
            if heir is not None and 2 * len(old[place] & new[heir]) > len(old[place]):
                self.places[self.places.index(heir)] = place
                self.move(list(self.transitions), {heir: place})

    def _keep_transition_ids(self) -> None:
        """A new transition that equals one that went is that one. Old ones keep their order."""
        old = {t.id: t for t in self.original.transitions}
        gone = {_shape(t): t for key, t in old.items() if key not in self.transitions}
        kept = [t if t.id in old else gone.pop(_shape(t), t) for t in self.transitions.values()]
        kept = [
            was if (was := old.get(t.id, t)) is t or _shape(was) == _shape(t) else t for t in kept
        ]
        rank = {key: k for k, key in enumerate(old)}
        kept.sort(key=lambda t: rank.get(t.id, len(rank)))
        self.transitions = {t.id: t for t in kept}

    def _keep_ends(self) -> None:
        """A workflow net stays one: no arc enters its start place or leaves its end place."""
        old, new = self.original.transitions, tuple(self.transitions.values())
        start, finals = self.net.initial, self.net.finals
        if len(start) == 1 and _feeds(new, start[0]) and not _feeds(old, start[0]):
            self.lead_to_start()
        end = finals[0]
        if len(finals) == len(end) == 1 and _drains(new, end[0]) and not _drains(old, end[0]):
            self.net = replace(self.net, finals=((self.place(),),))
            self.add(None, end, self.net.finals[0])


def difference(first: Tokens, second: Tokens) -> tuple[Tokens, Tokens]:
    """The tokens that a transition takes and gives to turn one marking into another."""
    one, other = Counter(first), Counter(second)
    return tuple((one - other).elements()), tuple((other - one).elements())


def changed_nodes(old: Net, new: Net) -> frozenset[str]:
    """The ids of the places and transitions that are new, or whose arcs or label changed."""
    shapes = {t.id: _shape(t) for t in old.transitions}
    transitions = {t.id for t in new.transitions if shapes.get(t.id) != _shape(t)}
    return frozenset(set(new.places) - set(old.places) | transitions)


def _places_of(transitions: Iterable[Transition]) -> set[str]:
    return {place for t in transitions for place in t.inputs + t.outputs}


def _arcs_by_place(
    transitions: Iterable[Transition], places: set[str]
) -> dict[str, set[tuple[str, bool]]]:
    arcs = defaultdict(set)
    for t in transitions if places else ():
        for place in t.inputs + t.outputs:
            if place in places:
                arcs[place].add((t.id, place in t.inputs))
    return arcs


def _shape(t: Transition) -> tuple[str | None, Tokens, Tokens]:
    return t.label, tuple(sorted(t.inputs)), tuple(sorted(t.outputs))


def _feeds(transitions: Iterable[Transition], place: str) -> bool:
    return any(place in t.outputs for t in transitions)


def _drains(transitions: Iterable[Transition], place: str) -> bool:
    return any(place in t.inputs for t in transitions)
