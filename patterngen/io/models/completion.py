"""Completing a net: where runs start and end if its file does not say, and capacities."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from patterngen.errors import InputError
from patterngen.io.models.names import Ids, name_list
from patterngen.io.models.sizes import tokens
from patterngen.io.models.token_game import WORK, reach, steps_of
from patterngen.net import Net, Tokens, Transition

_MOST_FINALS = 32
"""Final markings past which silent steps lead to a single one instead."""
_MOST_STARTS = 50
"""Source places up to which each is tried as a start of its own."""


def with_markings(net: Net, end_places: Sequence[str] = (), *, emits: bool = False) -> Net:
    """The net with any missing marking filled in, and a notice of the reading taken.

    `end_places` are the places that the file calls final, without saying in which combinations.
    `emits` says that cases come from the transitions with no input, whatever else is marked.
    """
    if not net.transitions:
        raise InputError("The net has no transitions.")
    net = replace(net, finals=tuple(dict.fromkeys(filter(None, net.finals))))
    if free := [t.label for t in net.transitions if t.label and not t.inputs and not t.outputs]:
        net = _noting(net, f"Transitions with no arcs can fire at any time: {name_list(free)}.")
    if emits and _emitters(net):
        net = _with_initial(net, [], end_places)
    elif not net.initial or (_sources(net) and _only_resources(net)):
        net = _with_initial(net, _sources(net), end_places)
    return net if net.finals else _with_finals(net, end_places)


def with_capacities(net: Net, capacities: Mapping[str, int]) -> Net:
    """Hold places to their capacities, by places that count the room left. 0 is no limit."""
    ids = _ids(net)
    rooms = {place: ids.new(f"room in {place}") for place, most in capacities.items() if most}

    def room(more: Mapping[str, int], less: Tokens) -> Tokens:
        left = Counter(more) - Counter(less)
        return tokens({rooms[place]: count for place, count in left.items() if place in rooms})

    def counting(t: Transition) -> Transition:
        needed, freed = room(Counter(t.outputs), t.inputs), room(Counter(t.inputs), t.outputs)
        return replace(t, inputs=t.inputs + needed, outputs=t.outputs + freed)

    if not rooms:
        return net
    return replace(
        net,
        places=(*net.places, *rooms.values()),
        transitions=tuple(map(counting, net.transitions)),
        initial=net.initial + room(capacities, net.initial),
        finals=tuple(final + room(capacities, final) for final in net.finals),
    )


def _taken_and_filled(net: Net) -> tuple[set[str], set[str]]:
    """The places that some transition takes from, and those that some transition fills."""
    taken = {place for t in net.transitions for place in t.inputs}
    return taken, {place for t in net.transitions for place in t.outputs}


def _sources(net: Net) -> list[str]:
    taken, filled = _taken_and_filled(net)
    return [place for place in net.places if place in taken and place not in filled]


def _sinks(net: Net) -> list[str]:
    taken, filled = _taken_and_filled(net)
    return [place for place in net.places if place in filled and place not in taken]


def _emitters(net: Net) -> list[str]:
    """The names of the transitions that give tokens and take none."""
    return [t.label or t.id for t in net.transitions if t.outputs and not t.inputs]


def _only_resources(net: Net) -> bool:
    """Whether the marked places wait for a case: none is a source, and nothing can fire."""
    marked = Counter(net.initial)
    stuck = not any(Counter(t.inputs) <= marked for t in net.transitions)
    return stuck and not net.finals and marked.keys().isdisjoint(_sources(net))


def _ids(net: Net) -> Ids:
    return Ids([*net.places, *(t.id for t in net.transitions)])


def _noting(net: Net, notice: str) -> Net:
    return replace(net, notices=(*net.notices, notice))


def _with_initial(net: Net, sources: list[str], end_places: Sequence[str]) -> Net:
    """Add the case's token to whatever tokens the net has."""
    resources = net.initial
    ids = _ids(net)
    start = ids.new("start")
    if len(sources) == 1:
        reading = f"runs start with a token in its only source place, {sources[0]!r}"
        net = replace(net, initial=(sources[0], *resources))
    elif sources and not _each_finishes(net, sources, end_places):
        reading = f"runs start with a token in each of its source places ({name_list(sources)})"
        net = replace(net, initial=(*sources, *resources))
    elif sources:
        reading = f"runs start with a token in any one of its source places ({name_list(sources)})"
        entries = [Transition(ids.new(f"start_{p}"), None, (start,), (p,)) for p in sources]
        net = replace(net, transitions=(*entries, *net.transitions))
    elif first := _emitters(net):
        reading = f"runs start with one of the transitions that have no input ({name_list(first)})"
        fed = (
            t if t.inputs or not t.outputs else replace(t, inputs=(start,)) for t in net.transitions
        )
        net = replace(net, transitions=tuple(fed))
    else:
        raise InputError(
            "The net has no initial marking and no source place. Put a token where runs start."
        )
    if net.initial == resources:
        net = replace(net, places=(start, *net.places), initial=(start, *resources))
    lack = "token for the case" if resources else "initial marking"
    return _noting(net, f"The net has no {lack}: {reading}.")


def _each_finishes(net: Net, sources: list[str], end_places: Sequence[str]) -> bool:
    """Whether the sources are alternatives: a token in any one is enough for a complete run."""
    ends = {*(end_places or _sinks(net)), *net.initial}
    finals = {tuple(sorted(final)) for final in net.finals}

    def finishes(source: str) -> bool:
        found = reach(steps_of(net), (source, *net.initial), work=WORK // len(sources))
        return any(m in finals if finals else ends.issuperset(m) for m in found.markings)

    return len(sources) <= _MOST_STARTS and all(map(finishes, sources))


def _with_finals(net: Net, end_places: Sequence[str]) -> Net:
    sources = set(_sources(net))
    ends = list(end_places) or _sinks(net)
    last = [t.label or t.id for t in net.transitions if t.inputs and not t.outputs]
    cases = tuple(place for place in net.initial if place in sources)
    # Tokens beside the source, such as resources, are back in their places when a run ends.
    resting = tuple(p for p in net.initial if p not in cases and p not in ends) if cases else ()
    if len(ends) == 1:
        kind = "final" if end_places else "sink"
        reading = f"runs end in its only {kind} place, {ends[0]!r}"
        count = len(cases) if len(set(cases)) == 1 else 1
        net = replace(net, finals=((*ends * count, *resting),))
    elif ends:
        reading = f"a run is complete when all its tokens are in end places ({name_list(ends)})"
        net = _ending_in_any(net, ends, resting)
    elif last:
        reading = f"runs end with the transitions that have no output ({name_list(last)})"
        end = _ids(net).new("end")
        led = (
            t if t.outputs or not t.inputs else replace(t, outputs=(end,)) for t in net.transitions
        )
        net = replace(net, places=(*net.places, end), transitions=tuple(led))
        net = _ending_in_any(net, [end], resting)
    else:
        reading = "it has no sink place either, so a run is complete when back in the initial one"
        net = replace(net, finals=(net.initial,))
    return _noting(net, f"The net has no final marking: {reading}.")


def _ending_in_any(net: Net, ends: list[str], resting: Tokens) -> Net:
    """Runs end with any tokens in `ends`: a list of markings if that is short, else a funnel."""
    found = reach(steps_of(net), net.initial, work=WORK // 10)
    rest, inside = Counter(resting), set(ends)
    finals = [m for m in found.markings if Counter(p for p in m if p not in inside) == rest]
    if found.complete and len(finals) <= _MOST_FINALS:
        return replace(net, finals=tuple(finals) or ((*ends, *resting),))
    ids = _ids(net)
    end = ids.new("end")
    funnel = [Transition(ids.new(f"end_{place}"), None, (place,), (end,)) for place in ends]
    funnel.append(Transition(ids.new("merge_ends"), None, (end, end), (end,)))
    return replace(
        net,
        places=(*net.places, end),
        transitions=(*net.transitions, *funnel),
        finals=((end, *resting),),
    )
