"""Comparing the languages of a net and its edit.

Inclusion walks pairs of an inner state and the set of outer states that the same word reaches. A
run is lost if and only if some pair has an empty set, or ends the inner run but no outer one.
"""

from collections import defaultdict
from functools import cache
from hashlib import sha256

import numpy as np

from patterngen.alignment import automaton_of
from patterngen.alignment.automaton import Automaton
from patterngen.alignment.firing import SILENT
from patterngen.log import Log
from patterngen.net import Net

_MOST_WORK = 2_000_000
"""States visited; a second or two."""

Edges = list[dict[str | None, list[int]]]


def keeps_runs(old: Net, new: Net) -> bool:
    """Whether the old net's language is shown to lie within the new net's."""
    same_ends = (old.initial, old.finals) == (new.initial, new.finals)
    if same_ends and set(old.transitions) <= set(new.transitions):
        return True
    return bool(includes(automaton_of(new), automaton_of(old)))


def includes(outer: Automaton, inner: Automaton) -> bool | None:
    """Follows `inner` with the subsets of `outer`. None if that is too much work."""
    outer_edges, inner_edges = _edges(outer), _edges(inner)
    outer_finals = frozenset(outer.states.final.nonzero()[0].tolist())
    work = 0

    @cache
    def step(subset: frozenset[int], label: str) -> frozenset[int]:
        nonlocal work
        reached = _closure(
            outer_edges, {to for s in subset for to in outer_edges[s].get(label, ())}
        )
        work += len(subset) + len(reached)
        return reached

    pending = [(0, _closure(outer_edges, {0}))]
    seen = set(pending)
    while pending:
        state, subset = pending.pop()
        # Every state of `inner` can finish, so an empty subset loses a run.
        if not subset or (inner.states.final[state] and subset.isdisjoint(outer_finals)):
            return False
        if work > _MOST_WORK:
            return None
        for label, targets in inner_edges[state].items():
            following = subset if label is None else step(subset, label)
            work += len(targets)
            fresh = [pair for to in targets if (pair := (to, following)) not in seen]
            seen.update(fresh)
            pending += fresh
    return True


def fingerprint(net: Net) -> bytes:
    """Equal only for nets with the same language, and always so if both automata are minimal."""
    automaton = automaton_of(net)
    columns = [column.tolist() for column in automaton.states]
    return sha256(repr((automaton.labels, columns)).encode()).digest()


def live_labels(net: Net) -> set[str]:
    """Those that some complete run has."""
    labels, states, _ = automaton_of(net)
    return {labels[code] for code in np.unique(states.labels).tolist() if code != SILENT}


def cases_lost(log: Log, old: Net, new: Net) -> int:
    """Those that are runs of the old net and not of the new."""
    before, after = automaton_of(old), automaton_of(new)
    traces = ((variant.activities, variant.count) for variant in log.variants)
    return sum(
        count for trace, count in traces if not after.accepts(trace) and before.accepts(trace)
    )


def successions(net: Net) -> set[tuple[str, str]]:
    """The pairs of activities that directly follow each other in some run."""
    labels, states, _ = automaton_of(net)
    sources = np.repeat(np.arange(len(states.final)), np.diff(states.starts))
    silent = states.labels == SILENT
    entering, leaving = np.zeros((2, len(states.final), len(labels)), np.bool_)
    entering[states.targets[~silent], states.labels[~silent]] = True
    leaving[sources[~silent], states.labels[~silent]] = True
    owners, firsts = np.unique(sources[silent], return_index=True)
    known = -1
    while len(owners) and known < (known := int(leaving.sum())):
        leaving[owners] |= np.logical_or.reduceat(leaving[states.targets[silent]], firsts)
    pairs = entering.T.astype(np.float32) @ leaving.astype(np.float32)
    return {(labels[first], labels[second]) for first, second in np.argwhere(pairs).tolist()}


def _edges(automaton: Automaton) -> Edges:
    starts, labels, targets = (column.tolist() for column in automaton.states[:3])
    edges: Edges = [defaultdict(list) for _ in starts[1:]]
    for state, own in enumerate(edges):
        for e in range(starts[state], starts[state + 1]):
            own[None if labels[e] == SILENT else automaton.labels[labels[e]]].append(targets[e])
    return edges


def _closure(edges: Edges, states: set[int]) -> frozenset[int]:
    pending = list(states)
    while pending:
        fresh = set(edges[pending.pop()].get(None, ())) - states
        states |= fresh
        pending += fresh
    return frozenset(states)
