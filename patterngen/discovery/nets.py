"""A miner's model as a net, and what can be wrong with it."""

from dataclasses import replace
from typing import Any

from patterngen.alignment import TooManyMarkings, Unbounded, explore, is_sound
from patterngen.io.models.read import read_model
from patterngen.io.models.reduction import fused
from patterngen.log import Log
from patterngen.net import Net, Tokens, Transition


def net_of_model(model: Any, log: Log) -> Net:
    """With activities in place of their indices, and short ids."""
    net = read_model(model)
    place = {name: f"p{number}" for number, name in enumerate(net.places)}
    activity = {None: None} | {str(index): name for index, name in enumerate(log.activities)}

    def renamed(tokens: Tokens) -> Tokens:
        return tuple(place[name] for name in tokens)

    transitions = tuple(
        Transition(f"t{number}", activity[t.label], renamed(t.inputs), renamed(t.outputs))
        for number, t in enumerate(net.transitions)
    )
    finals = tuple(map(renamed, net.finals))
    return Net(renamed(net.places), transitions, renamed(net.initial), finals)


def fault_of(net: Net) -> str | None:
    """Why the net is not known to be sound, as the end of a sentence."""
    try:
        try:
            graph = explore(net)
        except TooManyMarkings:
            # Without labels, a net's well-formed blocks fuse away, and its faults stay.
            silent = tuple(replace(t, label=None) for t in net.transitions)
            graph = explore(fused(replace(net, transitions=silent)))
    except Unbounded:
        return "is unbounded"
    except TooManyMarkings:
        return "has too many states to check"
    if not graph.can_finish[0]:
        return "has no complete run"
    if not graph.can_finish.all():
        return "can get stuck"
    return None if is_sound(graph.net) else "has steps that can never happen"
