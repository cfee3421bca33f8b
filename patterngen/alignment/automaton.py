"""A net's language as an automaton: the minimal deterministic one, or else its markings.

The markings that cannot finish are dropped, the subset construction removes silent steps and
choices, and Moore's refinement merges equivalent states. Each stage accepts exactly the complete
runs' traces, so where a later one blows up, the markings serve instead.
"""

from collections.abc import Callable, Iterable
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from patterngen.alignment.firing import SILENT
from patterngen.alignment.markings import (
    MarkingGraph,
    TooManyMarkings,
    Unbounded,
    explore,
    explore_backward,
)
from patterngen.alignment.states import (
    FLAGS,
    MEMBERS,
    States,
    choices_along,
    enter,
    follow_silent,
    new_fronts,
)
from patterngen.errors import InputError
from patterngen.interning import FULL, Table, clear, intern, new_table
from patterngen.kernels import CELL_BITS, ONE, Codes, Ints, inner_kernel, kernel, offsets
from patterngen.net import Net
from patterngen.progress import waits

MOST_STATES = 20_000
"""Past it, searching the net is quicker than keeping a cost for every state."""
MOST_SUBSETS = 100_000
_MOST_WORK = 400_000_000
"""Edges visited in determinising, and again in minimising: about a second each."""
_FIRST_TRY = 32
"""Gets one part in so many of both limits. Most nets need less, and large tables cost time."""
_LOW_BYTE = np.uint64(0xFF)


class Automaton(NamedTuple):
    labels: tuple[str, ...]
    states: States
    flaw: str | None
    """Why some runs of the net are not complete, if any is not."""

    def accepts(self, trace: Iterable[str]) -> bool:
        word = codes_of(self.labels, trace)
        return choices_along(self.states, word, new_fronts(self.states)) >= 0


def codes_of(labels: tuple[str, ...], activities: Iterable[str]) -> Codes:
    """Indices into `labels`; `len(labels)` for an activity that the model lacks."""
    code = {label: k for k, label in enumerate(labels)}
    return np.array([code.get(activity, len(labels)) for activity in activities], np.int32)


def automaton_of(net: Net) -> Automaton:
    """Raises `Unbounded` or `TooManyMarkings`, and `InputError` if no run is complete."""
    outcome = _outcome(net)
    if isinstance(outcome, Automaton):
        return outcome
    raise outcome()


@lru_cache(maxsize=32)
def _outcome(net: Net) -> Automaton | Callable[[], InputError]:
    """Finding that a net has no automaton takes longest, so that is remembered too."""
    try:
        return _build(net)
    except Unbounded as unbounded:
        return partial(Unbounded, unbounded.place)
    except TooManyMarkings:
        return TooManyMarkings


def _build(net: Net) -> Automaton:
    flaw: str | None
    try:
        graph = explore(net)
    except Unbounded as unbounded:
        graph, flaw = _explore_unbounded(net, unbounded), f"{unbounded} Such runs never finish."
    else:
        if not graph.can_finish[0]:
            raise InputError(f"The net has no complete run: it gets stuck {graph.stuck_at()}.")
        flaw = None if graph.can_finish.all() else f"Some runs get stuck {graph.stuck_at()}."
    if len(graph.final) > MOST_STATES:
        waits.get()("Building the net's automaton", None)
    states = _finishing(graph)
    minimal = _minimal(states)
    if minimal is not None and len(minimal.final) <= max(4 * len(states.final), 256):
        states = minimal
    if len(states.final) > MOST_STATES:
        raise TooManyMarkings
    return Automaton(net.labels, states, flaw)


def _explore_unbounded(net: Net, unbounded: Unbounded) -> MarkingGraph:
    """Where surplus tokens can never be used up, the complete runs pass few markings after all."""
    try:
        graph = explore_backward(net)
    except (Unbounded, TooManyMarkings):
        raise unbounded from None
    if graph is None:
        raise InputError(f"{unbounded} It has no complete run: its final marking is never reached.")
    return graph


def _finishing(graph: MarkingGraph) -> States:
    """The markings from which a run can be completed, as an automaton."""
    number = (np.cumsum(graph.can_finish) - 1).astype(np.int32)
    kept = np.flatnonzero(graph.can_finish[graph.targets])
    sources = number[graph.sources[kept]]
    kept = kept[np.lexsort((graph.labels[kept], sources))]
    starts = offsets(np.bincount(sources, minlength=number[-1] + 1))
    final = graph.final[graph.can_finish]
    return States(starts, graph.labels[kept], number[graph.targets[kept]], final)


def _minimal(markings: States) -> States | None:
    """The minimal deterministic automaton; None where determinising blows up."""
    labels = int(markings.labels.max(initial=0)) + 1
    for part in (_FIRST_TRY, 1):
        subsets = new_table(MOST_SUBSETS // part, 80 * MOST_SUBSETS // part)
        states = determinise(markings, labels, subsets, _MOST_WORK // part)
        if size := len(states.final):
            break
    else:
        return None
    classes = _equivalents(states, new_table(size, 2 * (size + len(states.labels))))
    chosen = np.zeros(size, np.bool_)
    chosen[np.unique(classes, return_index=True)[1]] = True
    degrees = np.diff(states.starts)
    kept = np.repeat(chosen, degrees)
    targets = classes[states.targets[kept]].astype(np.int32)
    return States(offsets(degrees[chosen]), states.labels[kept], targets, states.final[chosen])


@kernel
def determinise(markings: States, labels: int, subsets: Table, most_work: int) -> States:
    """The subset construction; no state if it outgrows the table or `most_work`.

    Row `k` of `subsets`, which comes empty, gets the sorted markings of state `k`. A subset is
    interned before its silent steps are followed, so they are followed only once.
    """
    size = len(markings.final)
    front = np.zeros((2, size), np.int64)
    # Per label, a bit for each marking that it leads to; reading the bits sorts the markings.
    cells = size // CELL_BITS + 1
    leads_to, touched = np.zeros((labels, cells), np.int64), np.zeros(labels, np.bool_)
    row = np.zeros(size, np.int64)
    starts, final = np.zeros(len(subsets.starts), np.int64), np.zeros(len(subsets.starts), np.bool_)
    edge_labels = np.empty(len(subsets.pool), np.int32)
    edge_targets = np.empty(len(subsets.pool), np.int32)
    intern(subsets, row[:1])
    state, count, work = 0, 0, 0
    while state < subsets.size[0] and work < most_work:
        members = 0
        for marking in subsets.pool[subsets.starts[state] : subsets.starts[state + 1]]:
            members = enter(front, members, marking)
        members = follow_silent(markings, front, members)
        for marking in front[MEMBERS, :members]:
            front[FLAGS, marking] = 0
            final[state] |= markings.final[marking]
            work += 2 * (markings.starts[marking + 1] - markings.starts[marking])
            for e in range(markings.starts[marking], markings.starts[marking + 1]):
                label, target = markings.labels[e], markings.targets[e]
                if label != SILENT:
                    touched[label] = True
                    leads_to[label, target // CELL_BITS] |= ONE << (target % CELL_BITS)
        for label in range(labels):
            if touched[label]:
                touched[label] = False
                target = intern(subsets, row[: _drain(leads_to[label], row)])
                work += cells
                if target == FULL or count == len(edge_labels):
                    work = most_work
                    break
                edge_labels[count], edge_targets[count] = label, target
                count += 1
        state += 1
        starts[state] = count
    if work >= most_work:
        state = count = 0
    return States(
        starts[: state + 1], edge_labels[:count].copy(), edge_targets[:count].copy(), final[:state]
    )


@inner_kernel
def _drain(bits: Ints, positions: Ints) -> int:
    """Clear a set of bits, and list in `positions` where they were. Returns their number."""
    size = 0
    for cell in range(len(bits)):
        rest, position = np.uint64(bits[cell]), cell * CELL_BITS
        bits[cell] = 0
        while rest:
            skip = 8 if rest & _LOW_BYTE == 0 else 1
            if rest & np.uint64(1):
                positions[size] = position
                size += 1
            rest >>= np.uint64(skip)
            position += skip
    return size


@kernel
def _equivalents(states: States, signatures: Table) -> Ints:
    """Per state of a deterministic automaton, its class under Moore's refinement.

    Each round interns a state's class, finality and (label, target's class) pairs in `signatures`.
    Classes are numbered in the order of their first states. Past `_MOST_WORK`, no states merge.
    """
    size = len(states.final)
    classes, refined = np.zeros(size, np.int64), np.zeros(size, np.int64)
    row = np.empty(2 + 2 * len(states.labels), np.int64)
    count = 0
    for _ in range(_MOST_WORK // (8 * (size + len(states.labels))) + 2):
        clear(signatures)
        for state in range(size):
            row[0], row[1], length = classes[state], states.final[state], 2
            for e in range(states.starts[state], states.starts[state + 1]):
                row[length], row[length + 1] = states.labels[e], classes[states.targets[e]]
                length += 2
            refined[state] = intern(signatures, row[:length])
        if signatures.size[0] == count:
            return refined
        classes, refined, count = refined, classes, signatures.size[0]
    for state in range(size):
        classes[state] = state
    return classes
