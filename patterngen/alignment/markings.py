"""The graph of a net's reachable markings, and what it tells about the net.

Markings are found breadth first and numbered by interning. A net is unbounded exactly when some run
leads from a marking to a larger one, so the search checks new markings against their ancestors, and
either ends or names a place that fills up.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from patterngen.alignment.firing import Rule, fire, lacking, rule_of
from patterngen.errors import InputError
from patterngen.interning import FULL, Table, copy, intern, new_table
from patterngen.kernels import Codes, Flags, Ints, inner_kernel, kernel, offsets
from patterngen.net import Net, Transition
from patterngen.progress import waits

MOST_MARKINGS = 200_000
_MOST_CELLS = 16_000_000
_EDGES_PER_MARKING = 32
_TOO_MANY = -1
_NO_PLACE = -1
_NAMES_SHOWN = 5


class Unbounded(InputError):
    def __init__(self, place: str) -> None:
        super().__init__(f"The net is unbounded: place {place} can fill up without limit.")
        self.place = place


class TooManyMarkings(InputError):
    def __init__(self) -> None:
        super().__init__("The net has too many markings to list them all.")


@dataclass(frozen=True, eq=False)
class MarkingGraph:
    """Marking 0 is the initial one. Edges are sorted by source."""

    net: Net
    markings: NDArray[np.uint16]
    """One per row, with a column per place of `net.places`."""
    sources: Codes
    transitions: Codes
    """Indices into `net.transitions`."""
    targets: Codes
    labels: Codes
    """Per edge, an index into `net.labels`, or `SILENT`."""
    final: Flags

    @cached_property
    def can_finish(self) -> Flags:
        order = np.argsort(self.targets, kind="stable")
        starts = offsets(np.bincount(self.targets, minlength=len(self.final)))
        return _reached(starts, self.sources[order], self.final)

    def stuck_at(self) -> str:
        """Where a run that cannot finish ends up, in words."""
        dead = ~self.can_finish & (np.bincount(self.sources, minlength=len(self.final)) == 0)
        marking = self.markings[np.argmax(dead if dead.any() else ~self.can_finish)]
        held = [self.net.places[k] for k in np.flatnonzero(marking)]
        if not held:
            return "with no token left"
        where = f"with tokens in {_names(held)}"
        if not dead.any():
            return f"in an endless loop, starting {where}"
        waiting = [t for t in self.net.transitions if set(t.inputs) & set(held)]
        if not waiting:
            return f"{where}, which is not the final marking"
        wanted = sorted(set(waiting[0].inputs) - set(held)) or sorted(set(waiting[0].inputs))
        name = waiting[0].label or waiting[0].id
        return f"{where}, where {name} waits for a token in {_names(wanted)}"


def explore(net: Net, limit: int = MOST_MARKINGS) -> MarkingGraph:
    """Raises `Unbounded` or `TooManyMarkings`."""
    rule = rule_of(net)
    width = len(rule.initial)
    limit = min(limit, _MOST_CELLS // width)
    room = 256
    while True:
        room = min(room * 16, limit)
        table = new_table(room, room * width)
        edges = np.empty((room * _EDGES_PER_MARKING + len(net.transitions), 3), np.int32)
        size, place = list_markings(rule, table, edges)
        if place != _NO_PLACE:
            raise Unbounded(net.places[place])
        if size != _TOO_MANY:
            break
        if room == limit:
            raise TooManyMarkings
        waits.get()("Exploring the net", None)
    rows = table.pool[: table.size[0] * width].reshape(-1, width)
    final = np.logical_or.reduce([(rows == marking).all(axis=1) for marking in rule.finals])
    sources, transitions, targets = edges[:size].T.copy()
    labels = rule.labels[transitions].astype(np.int32)
    markings = rows.view(np.uint16)[:, : len(net.places)]
    return MarkingGraph(net, markings, sources, transitions, targets, labels, final)


def explore_backward(net: Net) -> MarkingGraph | None:
    """The markings on complete runs, found from the final ones; None if there is no such run."""
    end = "".join(net.places) + "."  # longer than any place's id
    mirrored = [Transition(t.id, t.label, t.outputs, t.inputs) for t in net.transitions]
    entries = [Transition(end, None, (end,), final) for final in net.finals]
    graph = explore(Net((*net.places, end), (*mirrored, *entries), (end,), (net.initial,)))
    if not graph.final.any():
        return None
    kept = graph.can_finish.copy()
    kept[0] = False
    states = np.flatnonzero(kept)
    states = states[np.argsort(~graph.final[states], kind="stable")]
    number = np.full(len(kept), -1, np.int32)
    number[states] = np.arange(len(states))
    edges = np.flatnonzero(kept[graph.sources] & kept[graph.targets])
    edges = edges[np.argsort(number[graph.targets[edges]], kind="stable")]
    return MarkingGraph(
        net,
        graph.markings[states, :-1],
        number[graph.targets[edges]],
        graph.transitions[edges],
        number[graph.sources[edges]],
        graph.labels[edges],
        np.isin(states, graph.targets[graph.sources == 0]),
    )


def is_bounded(net: Net) -> bool | None:
    """None if the net has too many markings to tell."""
    try:
        explore(net)
    except Unbounded:
        return False
    except TooManyMarkings:
        return None
    return True


def is_sound(net: Net, most_markings: int = MOST_MARKINGS) -> bool | None:
    """Whether every run can be completed and every transition can fire; None if it is not known."""
    try:
        graph = explore(net, most_markings)
    except Unbounded:
        return False
    except TooManyMarkings:
        return None
    fired = np.bincount(graph.transitions, minlength=len(net.transitions))
    return bool(graph.can_finish.all() and fired.all())


def _names(names: list[str]) -> str:
    more = len(names) - _NAMES_SHOWN
    return ", ".join(names[:_NAMES_SHOWN]) + (f" and {more} more" if more > 0 else "")


@kernel
def list_markings(rule: Rule, table: Table, edges: Codes) -> tuple[int, int]:
    """List the reachable markings in `table`, and rows (source, transition, target) in `edges`.

    Returns the number of edges or `_TOO_MANY`, and a place that fills up or `_NO_PLACE`.
    """
    row = rule.initial.copy()
    marking = row.view(np.uint16)
    parents = np.zeros(len(table.starts), np.int64)
    records = np.zeros(len(table.starts), np.int64)  # the most tokens on the way to a marking
    intern(table, row)
    size, source = 0, 0
    while source < table.size[0]:
        before = table.pool[table.starts[source] : table.starts[source + 1]]
        copy(before, row)
        for transition in range(len(rule.labels)):
            if lacking(rule.takes, marking, transition) >= 0:
                continue
            known = table.size[0]
            fits = fire(rule.takes, rule.gives, marking, transition)
            target = intern(table, row)
            if not fits or target == FULL or size == len(edges):
                return _TOO_MANY, _NO_PLACE
            if target == known:
                tokens = 0
                for count in marking:
                    tokens += int(count)
                parents[target], records[target] = source, max(tokens, records[source])
                # An endless path sets endless records, and one of them covers an earlier marking.
                if tokens > records[source]:
                    place = _grown_place(table.pool.view(np.uint16), marking, parents, target)
                    if place != _NO_PLACE:
                        return size, place
            edges[size, 0], edges[size, 1], edges[size, 2] = source, transition, target
            size += 1
            copy(before, row)
        source += 1
    return size, _NO_PLACE


@inner_kernel
def _grown_place(
    pool: NDArray[np.uint16], marking: NDArray[np.uint16], parents: Ints, state: int
) -> int:
    """A place that has gained tokens, while none has lost any, since an ancestor of `state`.

    `pool` holds all markings end to end, and `parents` the one from which each was first reached.
    """
    while state:
        state = parents[state]
        grown = _NO_PLACE
        for place in range(len(marking)):
            earlier = pool[state * len(marking) + place]
            if earlier > marking[place]:
                grown = _NO_PLACE
                break
            if earlier < marking[place]:
                grown = place
        if grown != _NO_PLACE:
            return grown
    return _NO_PLACE


@kernel
def _reached(starts: Ints, neighbours: Codes, seeds: Flags) -> Flags:
    """Per state, whether a seed leads to it. `starts` splits `neighbours` by state."""
    reached = seeds.copy()
    stack, size = np.empty(len(seeds), np.int64), 0
    for state in range(len(seeds)):
        if seeds[state]:
            stack[size] = state
            size += 1
    while size:
        size -= 1
        state = stack[size]
        for other in neighbours[starts[state] : starts[state + 1]]:
            if not reached[other]:
                reached[other] = True
                stack[size] = other
                size += 1
    return reached
