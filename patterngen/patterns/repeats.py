"""Repetitive patterns: the repeats of the variants, reduced and then extended.

A variant is scanned once from the left, taking at each position the repeat that covers most events.
It is spelt with each body once, so variants that differ only in their numbers of copies merge. An
extended trace is kept as that spelling and a count, and written out only on demand.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from patterngen.kernels import Codes, Ints, inner_kernel, kernel
from patterngen.log import Log, Trace
from patterngen.patterns.group import Group
from patterngen.patterns.pattern import Demand, Repeat
from patterngen.words import Words, merge, trace_of, words_of

LONGEST_WRITTEN = 500_000
"""Events of an extended trace that is written out. A longer one is scored, but not shown."""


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


def find_repeats(log: Log) -> Repeats:
    holders, members = merge(_reduce(words_of(log)))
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


@kernel
def _reduce(variants: Words) -> Words:
    """Each variant spelt as a holder; empty if it has no repeat."""
    letters = np.empty(len(variants.letters), np.int32)
    starts = np.zeros(len(variants.starts), np.int64)
    for k in range(len(variants.counts)):
        trace = variants.letters[variants.starts[k] : variants.starts[k + 1]]
        end, i, found = starts[k], 0, False
        while i < len(trace):
            length, covered = _longest_repeat(trace, i)
            if covered > 1:
                letters[end] = -length
                end += 1
                found = True
            for j in range(length):
                letters[end + j] = trace[i + j]
            end += length
            i += covered
        starts[k + 1] = end if found else starts[k]
    return Words(letters[: starts[-1]], starts, variants.counts)


@inner_kernel
def _longest_repeat(trace: Codes, i: int) -> tuple[int, int]:
    """The body's length and the events covered, of the repeat at `i`; (1, 1) if there is none.

    A power of a shorter body never covers more than that body, so the winner is primitive.
    """
    best, most = 1, 1
    for length in range(1, (len(trace) - i) // 2 + 1):
        if trace[i] != trace[i + length] or (i > 0 and trace[i - 1] == trace[i + length - 1]):
            continue
        end = i + length
        while end < len(trace) and trace[end] == trace[end - length]:
            end += 1
        copies = (end - i) // length
        if copies > 1 and copies * length > most:
            best, most = length, copies * length
    return best, most
