"""From a sketch to its deterministic automaton, without leaving machine code."""

from array import array
from functools import lru_cache
from random import Random
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from patterngen.alignment.automaton import determinise
from patterngen.alignment.firing import SILENT, Arcs, Rule
from patterngen.alignment.markings import list_markings
from patterngen.alignment.states import States
from patterngen.interning import Table, clear, new_table
from patterngen.kernels import ONE, Codes, Flags, Ints, inner_kernel, kernel
from patterngen.recommendation.guessing.aligning import Tables
from patterngen.recommendation.sketch import END, Places, Sketch, Step

MOST_STATES = 1024
_MOST_WORK = 4_000_000
_PLACES_PER_CELL = 4
_SIZE, _DUPLICATES, _UNFREE, _UNSEEN, _LOST = range(5)
"""As in `Parts`."""


class Room(NamedTuple):
    """Scratch space for one thread."""

    markings: Table
    edges: Codes
    subsets: Table


def new_room(markings: int, places: int) -> Room:
    """For sketches with up to so many of both."""
    states = min(markings // 2, MOST_STATES)
    return Room(
        new_table(markings, (places // _PLACES_PER_CELL + 1) * markings),
        np.empty((8 * markings, 3), np.int32),
        new_table(states, 32 * states),
    )


class Reach(NamedTuple):
    """The markings that each state of an automaton stands for, before any silent step."""

    markings: NDArray[np.uint16]
    starts: Ints
    members: Ints

    def of(self, state: int, random: Random) -> Places:
        """One of them."""
        member = self.members[random.randrange(self.starts[state], self.starts[state + 1])]
        return tuple(self.markings[member].nonzero()[0].tolist())


def reach_in(room: Room) -> Reach:
    """Of the sketch that was last in the room."""
    (pool, starts, _, (count,)), _, subsets = room
    bounds = subsets.starts[: subsets.size[0] + 1].copy()
    markings = pool[: starts[count]].copy().view(np.uint16).reshape(count, -1)
    return Reach(markings, bounds, subsets.pool[: bounds[-1]].copy())


def spelt(sketch: Sketch) -> Ints:
    """Per step: its label, the numbers of its inputs and outputs, and those places."""
    return np.frombuffer(bytearray().join(map(_spelt, sketch)), np.int64)


@lru_cache(maxsize=4096)
def _spelt(step: Step) -> bytes:
    label, inputs, outputs = step
    return array("q", (label, len(inputs), len(outputs), *inputs, *outputs)).tobytes()


@kernel
def rule_from(spelling: Ints, steps: int) -> Rule:
    """The firing rule of a `spelt` sketch."""
    labels, room = np.empty(steps, np.int64), np.empty((4, len(spelling)), np.int64)
    takes = Arcs(np.zeros(steps + 1, np.int64), room[0], room[1])
    gives = Arcs(np.zeros(steps + 1, np.int64), room[2], room[3])
    at, highest = 0, END
    for k in range(steps):
        labels[k], middle = spelling[at], at + 3 + spelling[at + 1]
        stop = middle + spelling[at + 2]
        highest = max(highest, _add_arcs(takes, k, spelling[at + 3 : middle]))
        highest = max(highest, _add_arcs(gives, k, spelling[middle:stop]))
        at = stop
    cells = highest // _PLACES_PER_CELL + 1
    initial, finals = np.zeros(cells, np.int64), np.zeros((1, cells), np.int64)
    initial.view(np.uint16)[0] = finals[0].view(np.uint16)[END] = 1
    return Rule(labels, takes, gives, initial, finals)


@inner_kernel
def _add_arcs(arcs: Arcs, step: int, places: Ints) -> int:
    """Returns the highest place."""
    size = arcs.starts[step]
    for k in range(len(places)):
        if k and places[k] == places[k - 1]:
            arcs.weights[size - 1] += 1
        else:
            arcs.places[size], arcs.weights[size] = places[k], 1
            size += 1
    arcs.starts[step + 1] = size
    return int(places[-1]) if len(places) else END


@kernel
def language_of(rule: Rule, labels: int, room: Room, live: Flags) -> States:
    """Flags in `live` the steps that are on a complete run. No state unless those are sound."""
    clear(room.markings)
    clear(room.subsets)
    size, unbounded = list_markings(rule, room.markings, room.edges)
    count, cells = room.markings.size[0], len(rule.initial)
    edges = room.edges[: size if size > 0 and unbounded < 0 else 0]
    final, finishes = np.zeros(count, np.bool_), np.zeros(count, np.bool_)
    for marking in range(count):
        differs = 0
        for cell in range(cells):
            differs |= room.markings.pool[marking * cells + cell] ^ rule.finals[0, cell]
        final[marking] = finishes[marking] = differs == 0
    # Edges are numbered breadth first, so going through them backward takes few rounds.
    grew = True
    while grew:
        grew = False
        for e in range(len(edges) - 1, -1, -1):
            if finishes[edges[e, 2]]:
                grew |= not finishes[edges[e, 0]]
                finishes[edges[e, 0]] = live[edges[e, 1]] = True
    graph = States(
        np.zeros(count + 1, np.int64),
        np.empty(len(edges), np.int32),
        np.empty(len(edges), np.int32),
        final,
    )
    kept, sound = 0, finishes[0]
    for e in range(len(edges)):
        if finishes[edges[e, 0]] and live[edges[e, 1]]:
            sound &= finishes[edges[e, 2]]
            graph.labels[kept], graph.targets[kept] = rule.labels[edges[e, 1]], edges[e, 2]
            kept += 1
        graph.starts[edges[e, 0] + 1] = kept
    for marking in range(count):
        graph.starts[marking + 1] = max(graph.starts[marking + 1], graph.starts[marking])
    return determinise(graph, labels, room.subsets, _MOST_WORK if sound else 0)


@kernel
def count_unseen(states: States, tables: Tables, common: Flags, parts: Ints) -> None:
    """Add to `parts` the pairs that runs have and that are not `common`.

    The last row of `common` is the start's, and its last column the end's.
    """
    ends = len(common) - 1
    met_after = np.full(ends + 1, -1, np.int32)
    for label in range(ends + 1):
        for k in range(tables.counts[label] if label < ends else 1):
            state = tables.following[label, tables.sources[label, k]] if label < ends else 0
            for e in range(states.starts[state] - states.final[state], states.starts[state + 1]):
                following = states.labels[e] if e >= states.starts[state] else ends
                parts[_UNSEEN] += met_after[following] != label and not common[label, following]
                met_after[following] = label


@kernel
def count_parts(rule: Rule, live: Flags, needed: Flags, parts: Ints) -> None:
    """Add the other `Parts` of the live steps to `parts`."""
    places = len(rule.initial) * _PLACES_PER_CELL
    needs, unfree = np.zeros(places, np.int64), np.zeros(places, np.bool_)
    present = np.zeros(len(needed), np.bool_)
    takes, gives = rule.takes, rule.gives
    for step in range(len(live)):
        if live[step]:
            inputs = takes.places[takes.starts[step] : takes.starts[step + 1]]
            parts[_SIZE] += 1 + len(inputs) + gives.starts[step + 1] - gives.starts[step]
            digest = 0
            for place in inputs:
                digest = (digest * places + place + 1) % (ONE << 40)
            for place in inputs:
                unfree[place] |= needs[place] != 0 and needs[place] != digest
                needs[place] = digest
            if rule.labels[step] != SILENT:
                parts[_DUPLICATES] += present[rule.labels[step]]
                present[rule.labels[step]] = True
    for place in range(places):
        parts[_SIZE] += needs[place] != 0 or place == END
        parts[_UNFREE] += unfree[place]
    for label in range(len(needed)):
        parts[_LOST] += needed[label] and not present[label]
