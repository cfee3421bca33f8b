"""Weighted negative-event generalization (vanden Broucke, De Weerdt, Vanthienen, Baesens, 2014).

At each event, another activity is as plausible as the share of the history so far that directly
precedes that activity somewhere in the log. The score is the share of all plausibility that falls
on activities which the net allows there. Only the synchronous moves of an alignment count.
"""

from collections.abc import Callable, Iterable
from functools import cache

import numpy as np

from patterngen.alignment.aligner import Aligner, skipped
from patterngen.alignment.firing import SILENT
from patterngen.alignment.optimal_alignment import LOG_MOVE, SYNC_MOVE
from patterngen.alignment.states import States
from patterngen.baselines.aligned_log import aligned
from patterngen.baselines.suffix_automaton import (
    SuffixAutomaton,
    add_trace,
    empty_automaton,
    match_lengths,
)
from patterngen.kernels import Codes, Flags, Floats
from patterngen.log import Log
from patterngen.net import Net
from patterngen.progress import Progress, no_progress
from patterngen.words import words_of

_Allowed = Callable[[Codes], list[Flags]]
"""From a word of the model to what it allows before each letter: per label, and a last False."""


def negative_events(log: Log, net: Net, progress: Progress = no_progress) -> float | None:
    """Of the activities that could plausibly have happened instead, the share the net allows."""
    words = words_of(log)
    traces = [words.word(number) for number in range(len(log.variants))]
    histories = empty_automaton(len(words.letters))
    opens = np.zeros(len(log.activities))  # 1 for each activity that some trace starts with
    for done, trace in enumerate(traces):
        add_trace(histories, trace)
        opens[trace[:1]] = 1
        progress("indexing the log", done / len(traces))

    aligner = Aligner(net)
    labels = aligner.codes(log.activities)
    if aligner.automaton is None:
        allowed_along = _by_searching(aligner, progress)
    else:
        allowed_along = _by_walking(aligner.automaton.states, len(net.labels))
    allowed = total = 0.0
    for trace, (variant, script, performed) in zip(
        traces, aligned(log, aligner, progress), strict=True
    ):
        synchronous = script[script != LOG_MOVE] == SYNC_MOVE
        if synchronous.any():
            weights = variant.count * _plausibility(histories, trace, opens)[~skipped(script)]
            could = np.array(allowed_along(performed))[synchronous][:, labels]
            allowed += float((weights * could).sum())
            total += float(weights.sum())
    return allowed / total if total else None


def _plausibility(histories: SuffixAutomaton, trace: Codes, opens: Floats) -> Floats:
    """Per event and activity; 0 for the activity that did happen."""
    lengths = np.zeros((len(trace), len(opens)), np.int32)
    match_lengths(histories, trace, lengths)
    positions = np.arange(len(trace))
    plausibility: Floats = lengths / np.maximum(positions, 1)[:, None]
    plausibility[0] = opens
    plausibility[positions, trace] = 0
    return plausibility


def _by_walking(states: States, labels: int) -> _Allowed:
    """For a net with an automaton: follow the set of states that the word may have led to."""

    def targets(front: Iterable[int], label: int) -> set[int]:
        spans = (slice(*states.starts[state : state + 2]) for state in front)
        return {t for s in spans for t in states.targets[s][states.labels[s] == label].tolist()}

    def closed(front: set[int]) -> frozenset[int]:
        new = front
        while new := targets(new, SILENT) - front:
            front = front | new
        return frozenset(front)

    @cache
    def after(front: frozenset[int], label: int) -> frozenset[int]:
        return closed(targets(front, label))

    @cache
    def allowed(front: frozenset[int]) -> Flags:
        leaving = [states.labels[slice(*states.starts[state : state + 2])] for state in front]
        return np.isin(np.arange(labels + 1), np.concatenate(leaving))

    start = closed({0})

    def along(word: Codes) -> list[Flags]:
        front, rows = start, []
        for label in word.tolist():
            rows.append(allowed(front))
            front = after(front, label)
        return rows

    return along


def _by_searching(aligner: Aligner, progress: Progress) -> _Allowed:
    """For a net with too many states for an automaton: ask the aligner about each next label."""

    @cache
    def allowed(prefix: tuple[int, ...]) -> Flags:
        row = np.zeros(len(aligner.net.labels) + 1, np.bool_)
        for label in range(len(aligner.net.labels)):
            progress("searching the net", None)
            row[label] = aligner.starts_a_run(np.array([*prefix, label], np.int32))
        return row

    return lambda word: [allowed(tuple(word[:i].tolist())) for i in range(len(word))]
