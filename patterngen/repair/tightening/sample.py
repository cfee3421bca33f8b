"""A few hundred cases as bit sets, on which a question about the log takes microseconds.

A case of `n` events has `n + 1` bits, one per prefix, and the cases lie end to end in one integer.
A set of cases has the bits of their last prefixes.
"""

from collections import defaultdict
from functools import cache, reduce
from operator import or_
from random import Random

import numpy as np

from patterngen.log import Log
from patterngen.measure.rough import evenly_spaced
from patterngen.patterns import PatternSet
from patterngen.patterns.rules import BARRED, BRINGS, LEAST_SUPPORT, NEEDS, OWES, rules_of
from patterngen.repair.structure.tree import Tree

_PREFIXES = 8_000
_MOST_CASES = 600
_LONGEST_CASE = 400
RARELY = 0.06
"""The share of cases that an edit may pass over when it makes a step required."""


class Sample:
    def __init__(self, patterns: PatternSet, labels: tuple[str, ...]) -> None:
        self.starts = self.ends = self.size = 0
        self._next: dict[str, int] = defaultdict(int)
        self._after: dict[Tree, int] = {}
        self._from = cache(self._from_anew)
        for trace in _traces(patterns):
            self.starts |= 1 << self.size
            for activity in trace:
                self._next[activity] |= 1 << self.size
                self.size += 1
            self.ends |= 1 << self.size
            self.size += 1
        self.all = (1 << self.size) - 1
        self.ruled_out = self._ruled_out(patterns.log, labels)
        """Per label, and None for the end: the prefixes after which it would break a rule."""

    def after(self, tree: Tree) -> int:
        """The prefixes that end with one of the tree's activities."""
        if tree not in self._after:
            own = 0 if tree.label is None else self._next[tree.label] << 1
            self._after[tree] = reduce(or_, map(self.after, tree.children), own)
        return self._after[tree]

    def since(self, marks: int, stops: int) -> int:
        """The marks, each drawn out up to the next stop. Marks and starts are among the stops."""
        free = self.all ^ stops
        # Adding a bit at the low end of a run of ones carries through the whole run.
        return (((marks << 1 & free) + free) ^ free) & free | marks

    def cases_with(self, *trees: Tree) -> int:
        return self._from(reduce(or_, map(self.after, trees), 0)) & self.ends

    def cases_in_order(self, first: Tree, second: Tree) -> int:
        """Those in which an activity of the first comes before one of the second."""
        return self._from(self._from(self.after(first)) << 1 & self.after(second)) & self.ends

    def _from_anew(self, marks: int) -> int:
        """The prefixes from a mark to the end of its case."""
        return self.since(marks, marks | self.starts)

    def _ruled_out(self, log: Log, labels: tuple[str, ...]) -> dict[str | None, int]:
        holds = rules_of(log, labels).holding(LEAST_SUPPORT)
        after = [self._next[label] << 1 for label in labels]
        seen = [self._from(marks) for marks in after]
        due, broken = [0] * len(labels), [0] * (len(labels) + 1)
        for y, z in np.argwhere(holds[OWES]).tolist():
            due[z] |= self.since(after[y], after[y] | after[z] | self.starts)
        for y, z in np.argwhere(holds[BRINGS]).tolist():
            due[z] |= seen[y] & ~seen[z]
        for x, y in np.argwhere(holds[NEEDS]).tolist():
            broken[x] |= self.all ^ seen[y]
        for x, y in np.argwhere(holds[BARRED]).tolist():
            broken[x] |= seen[y]
            broken[y] |= due[x] if x != y else 0
        broken[-1] = reduce(or_, due, broken[-1])
        taken = [*(marks >> 1 for marks in after), self.ends]
        return {x: bits & ~own for x, bits, own in zip((*labels, None), broken, taken, strict=True)}


def mostly(cases: int, among: int, rarely: float = RARELY) -> bool:
    """Whether nearly all of the cases are among the others."""
    return (cases & ~among).bit_count() <= rarely * cases.bit_count()


def _traces(patterns: PatternSet) -> list[list[str]]:
    """In every other case concurrent neighbours may swap, as generalization asks them to."""
    log, draw = patterns.log, Random(0)
    count = min(max(_PREFIXES * log.cases // (log.events + log.cases), 20), _MOST_CASES)
    traces = [list(log.variants[k].activities[:_LONGEST_CASE]) for k in evenly_spaced(log, count)]
    for trace in traces[::2]:
        for k in range(len(trace) - 1):
            if tuple(sorted(trace[k : k + 2])) in patterns.pairs and draw.random() < 0.5:
                trace[k], trace[k + 1] = trace[k + 1], trace[k]
    return traces
