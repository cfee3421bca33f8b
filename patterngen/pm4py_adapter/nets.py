"""A net as pm4py's objects."""

from collections import Counter
from itertools import count
from typing import Any

from pm4py.objects.petri_net.obj import Marking, PetriNet

from patterngen.net import Net, Tokens, with_one_final


# pm4py keeps transitions and arcs in sets and hashes them by address, so its token replay breaks
# ties differently on every run. A serial number as the hash fixes the order of those sets.
class _Transition(PetriNet.Transition):  # type: ignore[misc]
    serial = 0

    def __hash__(self) -> int:
        return self.serial


class _Arc(PetriNet.Arc):  # type: ignore[misc]
    serial = 0

    def __hash__(self) -> int:
        return self.serial


def to_pm4py(net: Net) -> tuple[Any, Any, Any]:
    """pm4py's net, initial marking and final marking.

    pm4py knows one final marking, so several are joined by silent steps into a new place.
    """
    net = with_one_final(net)
    petri = PetriNet(net.name)
    places = {name: PetriNet.Place(name) for name in net.places}
    serials = count()

    def marking(tokens: Tokens) -> Any:
        return Marking(Counter(places[name] for name in tokens))

    def connect(source: Any, target: Any, weight: int) -> None:
        arc = _Arc(source, target, weight)
        arc.serial = next(serials)
        for arcs in (petri.arcs, source.out_arcs, target.in_arcs):
            arcs.add(arc)

    def add(name: str, label: str | None, inputs: Tokens, outputs: Tokens) -> None:
        transition = _Transition(name, label)
        transition.serial = next(serials)
        petri.transitions.add(transition)
        for place, weight in marking(inputs).items():
            connect(place, transition, weight)
        for place, weight in marking(outputs).items():
            connect(transition, place, weight)

    for t in net.transitions:
        add(t.id, t.label, t.inputs, t.outputs)
    petri.places.update(places.values())
    return petri, marking(net.initial), marking(net.finals[0])
