"""What a net's complete runs allow of each activity and each pair, whatever the net looks like.

Each question is a set of labels per state of the automaton, which flows backwards along the edges
until no set grows. Every state lies on a complete run, so every path is part of one.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from patterngen.alignment.automaton import automaton_of
from patterngen.alignment.firing import SILENT
from patterngen.net import Net

Sets = NDArray[np.uint8]
"""A set of labels per row, as packed bits."""


class Footprint(NamedTuple):
    possible: frozenset[str]
    """Some run has it."""
    optional: frozenset[str] = frozenset()
    """Some run lacks it."""
    repeatable: frozenset[str] = frozenset()
    """Some run has it twice."""
    successions: frozenset[tuple[str, str]] = frozenset()
    """Some run has the second directly after the first."""
    parallel: frozenset[tuple[str, str]] = frozenset()
    """At some point, a run can go on with the two in either order. Both orders are listed."""


@lru_cache(maxsize=32)
def footprint_of(net: Net) -> Footprint:
    """Raises `InputError` for a net without an automaton."""
    labels, states, _ = automaton_of(net)
    count, silent = len(labels), states.labels == SILENT
    sources = np.repeat(np.arange(len(states.final)), np.diff(states.starts))
    alone = np.packbits(np.eye(count + 1, count, dtype=np.bool_), axis=1)
    own = alone[np.where(silent, count, states.labels)]
    nothing = np.zeros((len(states.final), alone.shape[1]), np.uint8)
    everything = np.full_like(own, 255)
    if_silent = np.where(silent, 255, 0).astype(np.uint8)[:, None]

    def given(edges: NDArray[np.bool_], sets: Sets) -> Sets:
        """Per state, the union of `sets`, which has a row for each of the chosen `edges`."""
        found = nothing.copy()
        np.bitwise_or.at(found, sources[edges], sets)
        return found

    def spread(sets: Sets, passing: Sets) -> Sets:
        """Each edge hands its source what its target has, as far as it is `passing`."""
        grown = np.asarray(sets.any(axis=1))
        while (edges := grown[states.targets] & passing.any(axis=1)).any():
            new = given(edges, sets[states.targets[edges]] & passing[edges]) & ~sets
            sets, grown = sets | new, np.asarray(new.any(axis=1))
        return sets

    def members(sets: Sets) -> list[int]:
        return list(np.flatnonzero(np.unpackbits(np.bitwise_or.reduce(sets), count=count)))

    def holds(sets: Sets, label: int) -> NDArray[np.bool_]:
        return np.asarray(sets[:, label // 8] & alone[label, label // 8], np.bool_)

    at_once = given(~silent, own[~silent])
    upcoming, ever = spread(at_once, if_silent), spread(at_once, everything)
    avoidable = spread(np.where(states.final[:, None], ~nothing, nothing), ~own)
    steps = [states.labels == label for label in range(count)]
    after = [states.targets[edges] for edges in steps]
    successions = {(a, b) for a in range(count) for b in members(upcoming[after[a]])}
    mutual = {(a, b) for a, b in successions if a != b and (b, a) in successions}
    second = {a: spread(given(steps[a], upcoming[after[a]]), if_silent) for a in dict(mutual)}
    parallel = ((a, b) for a, b in mutual if (holds(second[a], b) & holds(second[b], a)).any())
    return Footprint(
        possible=frozenset(labels[a] for a in members(ever[:1])),
        optional=frozenset(labels[a] for a in members(avoidable[:1])),
        repeatable=frozenset(labels[a] for a in range(count) if holds(ever[after[a]], a).any()),
        successions=frozenset((labels[a], labels[b]) for a, b in successions),
        parallel=frozenset((labels[a], labels[b]) for a, b in parallel),
    )
