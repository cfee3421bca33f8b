"""Repetitive patterns: the repeats of the variants, reduced and then extended.

A variant is scanned once from the left, taking at each position the repeat that covers most events.
It is spelt with each body once, so variants that differ only in their numbers of copies merge. An
extended trace is kept as that spelling and a count, and written out only on demand.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from patterngen.kernels import Codes, Ints, inner_kernel
from patterngen.log import Log, Trace
from patterngen.patterns.group import Group
from patterngen.patterns.pattern import Demand, Repeat
from patterngen.progress import Progress, no_progress
from patterngen.words import Words, batches_of, merge, trace_of, words_of

LONGEST_WRITTEN = 500_000
"""Events of an extended trace that is written out. A longer one is scored, but not shown."""
_LENGTH, _COVERED, _RUN_START, _RUN_STOP, _RUN_PERIOD = range(5)
"""Per event: the best repeat that starts there, and the longest run so far that holds it."""


@dataclass(frozen=True, eq=False)
class Repeats(Group):
    """A holder spells a reduced trace: single events, and `-len(body)` followed by the body."""

    kind = "repetitive"
    marks: Ints
    """Per pattern, where its `-len(body)` stands in the holders' letters."""
    copies: Ints
    """Per holder, the copies of each body in its extended trace."""

    @cached_property
    def lengths(self) -> Ints:
        """Per holder, the events of its extended trace."""
        bodies = np.bincount(self.holder_of, -self.holders.letters[self.marks], len(self.members))
        return bodies.astype(np.int64) * (self.copies - 2) + self.copies

    def is_written(self, index: int) -> bool:
        return bool(self.lengths[self.holder_of[index]] <= LONGEST_WRITTEN)

    def body(self, index: int) -> Codes:
        mark = self.marks[index]
        return self.holders.letters[mark + 1 : mark + 1 - self.holders.letters[mark]]

    def extended(self, index: int) -> tuple[Codes, list[tuple[int, int, int]], int]:
        """A pattern's extended trace, the spans of the trace's repeats, and which one it is."""
        holder = self.holder_of[index]
        copies = self.copies[holder] if self.is_written(index) else 2
        first, last = np.searchsorted(self.holder_of, [holder, holder + 1]).tolist()
        letters, done = self.holders.letters, self.holders.starts[holder]
        parts, spans, length = [], [], 0
        for k in range(first, last):
            body = self.body(k)
            parts += [letters[done : self.marks[k]], np.tile(body, copies)]
            start = length + len(parts[-2])
            length = start + len(parts[-1])
            spans.append((start, length, len(body)))
            done = self.marks[k] + 1 + len(body)
        parts.append(letters[done : self.holders.starts[holder + 1]])
        return np.concatenate(parts), spans, index - first

    def pattern(self, index: int) -> Repeat:
        holder = self.holder_of[index]
        trace, spans, own = self.extended(index)
        return Repeat(
            kind=self.kind,
            activities=self.demands[self.demand_of[index]].activities,
            weight=int(self.holders.counts[holder]),
            trace=trace_of(self.log, trace),
            start=spans[own][0],
            stop=spans[own][1],
            case_ids=self.case_ids(index),
            body=trace_of(self.log, self.body(index)),
            copies=(spans[own][1] - spans[own][0]) // spans[own][2],
            spans=tuple(spans),
        )

    def as_seen(self) -> dict[Demand, Trace]:
        heaviest = np.unique(self.demand_of, return_index=True)[1].tolist()
        return {self.demands[self.demand_of[k]]: trace_of(self.log, self.body(k)) for k in heaviest}

    def counts(self) -> dict[str, int]:
        return {"traces": len(self.members), **super().counts()}


def find_repeats(log: Log, progress: Progress = no_progress) -> Repeats:
    holders, members = merge(_reduced(words_of(log), progress))
    marks = np.flatnonzero(holders.letters < 0)
    lengths = -holders.letters[marks]
    holder_of = np.searchsorted(holders.starts, marks, side="right") - 1
    # A reduced trace has a second copy of each body where the holder has the mark.
    extra = np.bincount(holder_of, lengths - 1, len(members)).astype(np.int64)
    letters = holders.letters.tolist()
    spans = zip((marks + 1).tolist(), (marks + 1 + lengths).tolist(), strict=True)
    bodies = [tuple(letters[start:stop]) for start, stop in spans]
    rotations = {body: _least_rotation(body) for body in set(bodies)}
    numbers = {body: k for k, body in enumerate(sorted(set(rotations.values())))}
    return Repeats(
        log,
        holders,
        members,
        holder_of,
        tuple(Demand(Repeats.kind, trace_of(log, np.array(body))) for body in numbers),
        np.array([numbers[rotations[body]] for body in bodies], np.int64),
        marks,
        np.diff(holders.starts) + extra,
    )


def _least_rotation(body: tuple[int, ...]) -> tuple[int, ...]:
    least = min(body)
    return min(body[k:] + body[:k] for k, letter in enumerate(body) if letter == least)


def _reduced(variants: Words, progress: Progress) -> Words:
    """Each variant spelt as a holder; empty if it has no repeat."""
    starts = np.zeros(len(variants.starts), np.int64)
    holders = Words(np.empty(len(variants.letters), np.int32), starts, variants.counts)
    lengths = np.diff(variants.starts)
    found = np.empty((lengths.max(initial=0), _RUN_PERIOD + 1), np.int64)
    for batch in batches_of(lengths):
        progress("Finding repeats", batch.start / len(variants.counts))
        _reduce(variants, batch.start, batch.stop, holders, found)
    return holders._replace(letters=holders.letters[: starts[-1]])


@inner_kernel
def _reduce(variants: Words, first: int, stop: int, holders: Words, found: Ints) -> None:
    """Append the spellings of the variants `first:stop` to `holders`. `found` is scratch space."""
    for k in range(first, stop):
        trace = variants.letters[variants.starts[k] : variants.starts[k + 1]]
        _best_repeats(trace, found)
        end, i, repeats = holders.starts[k], 0, False
        while i < len(trace):
            length, covered = found[i, _LENGTH], found[i, _COVERED]
            if covered > 1:
                holders.letters[end] = -length
                end += 1
                repeats = True
            for j in range(length):
                holders.letters[end + j] = trace[i + j]
            end += length
            i += covered
        holders.starts[k + 1] = end if repeats else holders.starts[k]


@inner_kernel
def _best_repeats(trace: Codes, found: Ints) -> None:
    """Write to row `i` of `found` the body's length and the events covered, of the repeat at `i`.

    Both are 1 if there is none. A *run* is a stretch with a period that cannot be extended. One
    with two copies has a multiple of its period in the first, so only those positions are tried,
    about n log n in all. A power of a shorter body never covers more than that body, so the
    winner is primitive.
    """
    for i in range(len(trace)):
        found[i, _LENGTH] = found[i, _COVERED] = found[i, _RUN_PERIOD] = 1
        found[i, _RUN_START], found[i, _RUN_STOP] = i, i + 1
    for length in range(1, len(trace) // 2 + 1):
        stop = 0
        for at in range(0, len(trace) - length, length):
            if at + length < stop or trace[at] != trace[at + length]:
                continue
            start, stop = at, at + length
            if stop < found[at, _RUN_STOP] and length % found[at, _RUN_PERIOD] == 0:
                start, stop = found[at, _RUN_START], found[at, _RUN_STOP]
            while start > 0 and trace[start - 1] == trace[start - 1 + length]:
                start -= 1
            while stop < len(trace) and trace[stop] == trace[stop - length]:
                stop += 1
            covered = (stop - start) // length * length
            if covered == length:
                continue
            if covered > found[start, _COVERED]:
                found[start, _LENGTH], found[start, _COVERED] = length, covered
            if stop - start > found[at, _RUN_STOP] - found[at, _RUN_START]:
                for i in range(start, stop):
                    found[i, _RUN_START], found[i, _RUN_STOP] = start, stop
                    found[i, _RUN_PERIOD] = length
