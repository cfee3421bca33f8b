"""Edits that simplify: they take out the transitions and the ways on that few cases use."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial

from patterngen.io.models.reduction import fused
from patterngen.net import Net, Tokens, Transition
from patterngen.recommendation.traffic import Traffic, Way, is_plain
from patterngen.repair.edits.draft import Draft
from patterngen.repair.edits.edit import Edit, after, before, names

_MOST_SHARE = 0.45
"""Of a place's tokens, that a way on may take and still be tried without."""
_RARE_SHARES = (0, 0.05, 0.2)
"""Of the tokens that one transition gives a place: ways on with no more than that are closed."""

_Promise = tuple[float, Callable[[], Edit]]
"""About the cases that are offered something in vain, less those that need it; and the edit."""


def pruning_edits(net: Net, traffic: Traffic) -> Iterator[Edit]:
    """The most promising first."""
    takers: dict[str, list[Transition]] = defaultdict(list)
    for transition in net.transitions:
        for place in transition.inputs:
            takers[place].append(transition)
    promises = [*_removals(net, takers, traffic), *_narrowings(net, takers, traffic)]
    for _, build in sorted(promises, key=lambda promise: -promise[0]):
        yield build()


def without(net: Net, key: str) -> Net:
    """The net without a transition, and without those that can then be on no complete run."""
    return _trimmed(replace(net, transitions=tuple(t for t in net.transitions if t.id != key)))


def _removals(
    net: Net, takers: dict[str, list[Transition]], traffic: Traffic
) -> Iterator[_Promise]:
    for t in net.transitions:
        fired = traffic.fired[t.id]
        choices = [takers[place] for place in t.inputs if len(takers[place]) > 1]
        offered = min((sum(traffic.fired[k.id] for k in own) for own in choices), default=-1)
        if fired <= _MOST_SHARE * offered:
            yield _MOST_SHARE * offered - fired, partial(_removed, net, t)
        if (unasked := traffic.unasked[t.id]) > fired / 2:
            yield unasked - fired / 2, partial(_silenced, net, t)


def _narrowings(
    net: Net, takers: dict[str, list[Transition]], traffic: Traffic
) -> Iterator[_Promise]:
    for giver in (t for t in net.transitions if not is_plain(t)):
        for place in giver.outputs:
            flows = {way: traffic.flows[giver.id, place, way] for way in _ways(net, takers, place)}
            total = sum(flows.values())
            kept = (tuple(w for w, n in flows.items() if n > s * total) for s in _RARE_SHARES)
            for ways in dict.fromkeys(kept):
                closed = [way for way in flows if way not in ways]
                if ways and closed:
                    promise = sum(_MOST_SHARE * total - flows[way] for way in closed)
                    yield promise, partial(_narrowed, net, giver, place, ways, closed, False)
                    yield promise / 2, partial(_narrowed, net, giver, place, ways, closed, True)


def _ways(net: Net, takers: dict[str, list[Transition]], place: str) -> Iterator[Way]:
    """Where a token in the place can go, past plain silent steps."""
    places = [place]
    for here in places:
        if any(here in final for final in net.finals):
            yield Way(here, None)
        for taker in takers[here]:
            if not is_plain(taker):
                yield Way(here, taker.id)
            elif taker.outputs[0] not in places:
                places.append(taker.outputs[0])


def _removed(net: Net, t: Transition) -> Edit:
    rest = without(net, t.id)
    lost = [label for label in net.labels if label not in rest.labels]
    if lost:
        return Edit("simplify", f"Leave out {names(lost)}", tuple(lost), rest)
    what = t.label or "the silent way"
    return Edit("simplify", f"Remove {what} {_between(net, t)}", (), rest)


def _silenced(net: Net, t: Transition) -> Edit:
    """For a step that most cases which pass it do not have."""
    assert t.label is not None
    rest = tuple(replace(k, label=None) if k is t else k for k in net.transitions)
    what = f"Leave out {t.label} {_between(net, t)}"
    return Edit("simplify", what, (t.label,), fused(replace(net, transitions=rest)))


def _narrowed(
    net: Net, giver: Transition, place: str, kept: Iterable[Way], closed: list[Way], copies: bool
) -> Edit:
    """The giver gets a place of its own, from which only the kept ways go on.

    With `copies`, to copies of the visible transitions, which later edits can then tell apart.
    """
    draft = Draft(net)
    own = draft.place()

    def swapped(places: Tokens, old: str, new: str) -> Tokens:
        return tuple(new if one == old else one for one in places)

    draft.transitions[giver.id] = replace(giver, outputs=swapped(giver.outputs, place, own))
    for source, key in kept:
        taker = None if key is None else draft.transitions[key]
        if taker is None:
            draft.add(None, [own], [source])
        elif len(taker.inputs) == 1 and (copies or taker.label is None):
            draft.add(taker.label, [own], taker.outputs)
        else:
            entry = draft.place()
            draft.transitions[taker.id] = replace(
                taker, inputs=swapped(taker.inputs, source, entry)
            )
            draft.add(None, [source], [entry])
            draft.add(None, [own], [entry])
    by_id = {t.id: t for t in net.transitions}
    gone = _labels(net, [by_id[way.taker] for way in closed if way.taker], forward=True)
    previous = _labels(net, [giver], forward=False)
    where = f"right {after(names(previous, 'or'))}" if previous else after(None)
    what = f"No longer allow {names(gone or ['the end'], 'or')} {where}"
    return Edit("simplify", what, (*previous[:1], *gone[:1]), _trimmed(draft.finished()))


def _between(net: Net, t: Transition) -> str:
    silent = replace(t, label=None)
    previous, following = (_labels(net, [silent], forward=way) for way in (False, True))
    start, end = (names(labels, "or") if labels else None for labels in (previous, following))
    return f"{after(start)}, {before(end)}"


def _labels(net: Net, transitions: list[Transition], *, forward: bool) -> list[str]:
    """Their labels; for silent ones, the nearest labels in one direction."""
    found = list(transitions)
    for t in (t for t in found if t.label is None):
        places = set(t.outputs if forward else t.inputs)
        near = (
            k for k in net.transitions if places.intersection(k.inputs if forward else k.outputs)
        )
        found += [k for k in near if k not in found]
    return list(dict.fromkeys(t.label for t in found if t.label is not None))


def _trimmed(net: Net) -> Net:
    """Without the transitions that wait for a place that nothing fills, or that fill a dead end."""
    kept = net.transitions
    while True:
        filled = _reached(set(net.initial), [(t.inputs, t.outputs) for t in kept])
        drained = _reached(set().union(*net.finals), [(t.outputs, t.inputs) for t in kept])
        alive = [t for t in kept if filled.issuperset(t.inputs) and drained.issuperset(t.outputs)]
        if len(alive) == len(kept):
            return fused(replace(net, transitions=kept))
        kept = tuple(alive)


def _reached(places: set[str], steps: list[tuple[Tokens, Tokens]]) -> set[str]:
    while True:
        waiting = []
        for near, far in steps:
            if places.issuperset(near):
                places.update(far)
            else:
                waiting.append((near, far))
        if len(waiting) == len(steps):
            return places
        steps = waiting
