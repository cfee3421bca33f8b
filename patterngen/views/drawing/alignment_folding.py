"""Shortening an alignment: what comes several times in a row is shown once, with its count."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from patterngen.alignment.moves import Alignment
from patterngen.patterns.pattern import Pattern, Repeat

Step = tuple[str, str | None]
"""A move's kind and activity: all of it that is shown."""

_LONGEST_PERIOD = 4


class Run(NamedTuple):
    steps: tuple[Step, ...]
    times: int = 1


class Folded(NamedTuple):
    before: list[Run]
    inside: list[Run]
    after: list[Run]


def folded(moves: Alignment, pattern: Pattern, *, silent: bool) -> Folded:
    """The moves before, inside and after the pattern. Unfolded, they are `moves` again."""
    shown = [move for move in moves if silent or move.kind != "silent"]
    steps = [(move.kind, move.activity) for move in shown]
    at = {move.position: n for n, move in enumerate(shown) if move.position is not None}
    spans = pattern.spans if isinstance(pattern, Repeat) else ()

    def part(first: int, last: int) -> list[Run]:
        runs: list[Run] = []
        for start, stop, length in sorted(spans):
            if first <= at[start] < last:
                runs += _runs([(step,) for step in steps[first : at[start]]], least=3)
                # A model move between two copies goes with the later one.
                cuts = [
                    at[start],
                    *(at[p - 1] + 1 for p in range(start + length, stop + 1, length)),
                ]
                runs += _runs([tuple(steps[a:b]) for a, b in pairwise(cuts)], least=2)
                first = cuts[-1]
        return runs + list(_runs([(step,) for step in steps[first:last]], least=3))

    start, stop = at[pattern.start], at[pattern.stop - 1] + 1
    return Folded(part(0, start), part(start, stop), part(stop, len(steps)))


def _runs(units: Sequence[tuple[Step, ...]], least: int) -> Iterator[Run]:
    """Fold units, or a few units together, that come at least `least` times in a row."""
    at = 0
    while at < len(units):
        found = ((size, _times(units, at, size)) for size in range(1, _LONGEST_PERIOD + 1))
        folds = [(size, times) for size, times in found if times >= least]
        if folds:
            size, times = max(folds, key=lambda fold: fold[0] * fold[1])
            yield Run(tuple(step for unit in units[at : at + size] for step in unit), times)
            at += size * times
        else:
            yield from (Run((step,)) for step in units[at])
            at += 1


def _times(units: Sequence[tuple[Step, ...]], at: int, size: int) -> int:
    stop = at + size
    while stop < len(units) and units[stop] == units[stop - size]:
        stop += 1
    return (stop - at) // size
