"""How a log's cases pass through a net: what fires, where tokens go, and where cases deviate."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from patterngen.alignment.aligner import Aligner
from patterngen.alignment.cost_vectors import PLAIN
from patterngen.alignment.moves import Alignment, Move
from patterngen.log import Log, Variant
from patterngen.measure.results import Witness
from patterngen.net import Net, Transition
from patterngen.patterns.pattern import Pattern
from patterngen.progress import Progress
from patterngen.repair.edits.witness_runs import Run

_Stretch = tuple[str | None, tuple[Move, ...], str | None]
"""Log and model moves in a row, between the ids of two transitions that fire with an event."""


class Way(NamedTuple):
    """Where a token ends up, past any plain silent steps."""

    place: str
    taker: str | None
    """A transition's id; None if the token stays until the case ends."""


class Deviation(NamedTuple):
    """Log and model moves in a row, as the failing run that the kinds of edit start from."""

    run: Run
    share: float
    """The moves of all cases that deviate so, per event of the log."""


class Traffic(NamedTuple):
    """Counted by cases."""

    fired: Counter[str]
    """Per transition's id."""
    unasked: Counter[str]
    """The firings that are model moves."""
    flows: Counter[tuple[str, str, Way]]
    """Per transition that is not plain, place that it gives a token, and way of that token."""
    deviations: list[Deviation]
    """Heaviest first."""


def is_plain(transition: Transition) -> bool:
    """Whether it only moves one token, silently."""
    return transition.label is None and len(transition.inputs) == len(transition.outputs) == 1


def traffic_of(net: Net, log: Log, progress: Progress) -> Traffic:
    aligner, by_id = Aligner(net), {t.id: t for t in net.transitions}
    traffic = Traffic(Counter(), Counter(), Counter(), [])
    weights: dict[tuple[str | None, Move], Counter[_Stretch]] = defaultdict(Counter)
    examples: dict[_Stretch, tuple[Variant, Alignment, int, int]] = {}
    for variant in log.variants:
        progress("Replaying cases", None)
        trace, count = variant.activities, variant.count
        script = aligner.script(aligner.codes(trace), np.full(len(trace), PLAIN.log), PLAIN)
        moves = aligner.moves(trace, script)
        run = [by_id[move.transition] for move in moves if move.transition is not None]
        for transition in run:
            traffic.fired[transition.id] += count
        for flow in _flows(run):
            traffic.flows[flow] += count
        for stretch, start, stop in _stretches(moves):
            previous, off, _ = stretch
            weights[previous, off[0]][stretch] += count * len(off)
            examples.setdefault(stretch, (variant, moves, start, stop))
            for key in filter(None, (move.transition for move in off)):
                traffic.unasked[key] += count
    # Stretches that begin alike are often mended alike, so the most frequent stands for them all.
    for alike in sorted(weights.values(), key=lambda alike: -alike.total()):
        failing = _run(net, *examples[alike.most_common(1)[0][0]])
        traffic.deviations.append(Deviation(failing, alike.total() / max(log.events, 1)))
    return traffic


def _flows(run: list[Transition]) -> Iterator[tuple[str, str, Way]]:
    origins: dict[str, list[tuple[str, str]]] = defaultdict(list)
    for t in run:
        taken = [(origins[place].pop(0), place) for place in t.inputs if origins[place]]
        if is_plain(t):
            origins[t.outputs[0]] += [origin for origin, _ in taken]
            continue
        yield from ((*origin, Way(place, t.id)) for origin, place in taken)
        for place in t.outputs:
            origins[place].append((t.id, place))
    yield from ((*origin, Way(place, None)) for place, left in origins.items() for origin in left)


def _stretches(moves: Alignment) -> Iterator[tuple[_Stretch, int, int]]:
    """Each with the start and the stop of its log moves' events."""
    previous, start, stop = None, 0, 0
    off: list[Move] = []
    for move in (*moves, None):
        if move is None or move.kind == "sync":
            following = None if move is None else move.transition
            if off:
                yield (previous, tuple(off), following), start, stop
            previous, start, stop, off = following, stop + 1, stop + 1, []
        elif move.kind != "silent":
            off.append(move._replace(position=None))
            stop += move.kind == "log"


def _run(net: Net, variant: Variant, moves: Alignment, start: int, stop: int) -> Run:
    """The deviation and the event on either side of it, as if they were a piece."""
    trace = variant.activities
    start, stop = max(start - 1, 0), min(stop + 1, len(trace))
    activities = tuple(sorted(set(trace[start:stop])))
    pattern = Pattern("concurrent", activities, variant.count, trace, start, stop, ())
    return Run(net, pattern, Witness(trace, moves, 0))
