"""A labelled Petri net with its markings."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import count
from typing import Protocol

Tokens = tuple[str, ...]
"""A multiset of place ids: a place stands once per token, or once per unit of an arc's weight."""


@dataclass(frozen=True, slots=True)
class Transition:
    id: str
    label: str | None
    """The activity; None when silent."""
    inputs: Tokens
    outputs: Tokens


class Origin(Protocol):
    """The BPMN diagram that a net was read from. Its events are silent unless a log has them."""

    def silent_events(self, net: "Net") -> tuple[str, ...]:
        """The names of the events that could be activities; none once `net` has been edited."""

    def with_events(self, net: "Net", names: Collection[str]) -> "Net":
        """The net in which the events of these names are activities too."""


@dataclass(frozen=True)
class Net:
    """A run starts in `initial` and is complete in any of `finals`.

    Ids are distinct across places and transitions. Nets compare by structure alone.
    """

    places: tuple[str, ...] = field(repr=False)
    transitions: tuple[Transition, ...] = field(repr=False)
    initial: Tokens
    finals: tuple[Tokens, ...]
    name: str = field(default="model", compare=False)
    notices: tuple[str, ...] = field(default=(), compare=False)
    literal: frozenset[str] = field(default=frozenset(), compare=False, repr=False)
    """Labels that the user chose, which binding leaves as they are."""
    origin: Origin | None = field(default=None, compare=False, repr=False)

    @cached_property
    def labels(self) -> tuple[str, ...]:
        """The distinct visible labels, sorted."""
        return tuple(sorted({t.label for t in self.transitions if t.label is not None}))

    @property
    def silent(self) -> int:
        return sum(t.label is None for t in self.transitions)

    @property
    def size(self) -> int:
        """Places, transitions and arcs together."""
        arcs = sum(len(set(t.inputs)) + len(set(t.outputs)) for t in self.transitions)
        return len(self.places) + len(self.transitions) + arcs


def duplicates_in(net: Net) -> int:
    """The transitions beyond one per activity."""
    return len(net.transitions) - net.silent - len(net.labels)


def unfree_choices(net: Net) -> int:
    """The places whose transitions wait for different places. A free-choice net has none."""
    needs: dict[str, set[frozenset[str]]] = defaultdict(set)
    for transition in net.transitions:
        for place in transition.inputs:
            needs[place].add(frozenset(transition.inputs))
    return sum(len(kinds) > 1 for kinds in needs.values())


def with_one_final(net: Net) -> Net:
    """The same language with one final marking and no empty one, which is all pm4py can take."""
    if net.initial and len(net.finals) == 1 and net.finals[0]:
        return net
    taken = {*net.places, *(t.id for t in net.transitions)}
    ids = (key for number in count(1) if (key := f"end_{number}") not in taken)
    end = next(ids)
    running = () if net.initial and all(net.finals) else (next(ids),)
    closing = (Transition(next(ids), None, final + running, (end,)) for final in net.finals)
    return replace(
        net,
        places=(*net.places, *running, end),
        transitions=(*net.transitions, *closing),
        initial=net.initial + running,
        finals=((end,),),
    )


def net_of(text: str, name: str = "model") -> Net:
    """Build a net from `label: inputs > outputs; ...`. `-` is silent; runs go from `i` to `o`.

    >>> net_of("A: i > p; -: p > i; B: p > o").labels
    ('A', 'B')
    """
    transitions = []
    for number, entry in enumerate(text.split(";")):
        label, _, arcs = (part.strip() for part in entry.rpartition(":"))
        inputs, outputs = (tuple(side.split()) for side in arcs.split(">"))
        transitions.append(
            Transition(f"t.{number}", None if label == "-" else label, inputs, outputs)
        )
    places = dict.fromkeys(["i", *(p for t in transitions for p in t.inputs + t.outputs), "o"])
    return Net(tuple(places), tuple(transitions), ("i",), (("o",),), name)
