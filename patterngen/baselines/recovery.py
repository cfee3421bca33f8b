"""How far a word's run strays from the markings that the log visits.

A marking strays by the fewest firings that lead from it to a visited one. A run's recovery distance
is the most that any of its markings strays, divided by its firings less one. Each prefix of a word
has a front: the best run to each marking that the prefix can reach.
"""

from collections import defaultdict
from collections.abc import Iterable
from heapq import heapify, heappop, heappush
from math import inf

import numpy as np

from patterngen.alignment.firing import SILENT
from patterngen.alignment.markings import MarkingGraph
from patterngen.baselines.farthest_words import Word
from patterngen.kernels import Floats

_Moves = defaultdict[tuple[int, int], list[int]]
"""From a marking and a label to markings."""
_Front = dict[int, tuple[int, float]]
"""Per marking, the fewest firings that lead there, and the least straying of such a run."""

_LONGEST_SILENCE = 64
"""Silent steps in a row past which their number is taken to have no bound."""


class Runs:
    """The runs of a net, by the words that they spell."""

    def __init__(self, graph: MarkingGraph) -> None:
        self.graph = graph
        self.forward: _Moves = defaultdict(list)
        self._backward: _Moves = defaultdict(list)
        edges = np.column_stack([graph.sources, graph.labels, graph.targets])
        for source, label, target in edges[graph.can_finish[graph.targets]].tolist():
            self.forward[source, label].append(target)
            self._backward[target, label].append(source)
        self._most_firings: list[Floats] = []

    def visited(self, word: Word) -> set[int]:
        """The markings on the complete runs that spell the word."""
        reached = _along(self.forward, [0], word)
        finishing = _along(self._backward, np.flatnonzero(self.graph.final).tolist(), word[::-1])
        return set[int]().union(*map(set.intersection, reached, finishing[::-1]))

    def distances_to(self, markings: list[int]) -> list[float]:
        """Per marking, the fewest firings that lead to one of the given ones."""
        distances = np.full(len(self.graph.final), inf)
        newest, firings = np.array(markings, np.int64), 0
        while len(newest):
            distances[newest] = firings
            sources = self.graph.sources[distances[self.graph.targets] == firings]
            newest, firings = sources[distances[sources] == inf], firings + 1
        return list(distances.tolist())

    def most_firings(self, steps: int) -> Floats:
        """Per marking, no way to finish within so many visible steps has more firings."""
        graph, known = self.graph, self._most_firings
        silent = graph.labels == SILENT
        while len(known) <= steps:
            most = np.where(graph.final, 0, -inf)
            if known:
                np.maximum.at(most, graph.sources[~silent], known[-1][graph.targets[~silent]] + 1)
            for _ in range(_LONGEST_SILENCE):
                before = most.copy()
                np.maximum.at(most, graph.sources[silent], before[graph.targets[silent]] + 1)
                if (most == before).all():
                    break
            else:
                most[:] = inf
            known.append(most)
        return known[steps]


class Recovery:
    """Recovery distances to a set of markings. Quickest for words that share a prefix in turn.

    A word is judged by its shortest run, or cycles of silent steps could pad any distance to 0.
    """

    def __init__(self, runs: Runs, markings: list[int]) -> None:
        self._runs = runs
        self._strays = runs.distances_to(markings)
        self._word: Word = ()
        self._fronts = [self._closed([(0, self._strays[0], 0)])]

    def distance(self, word: Word) -> float:
        final = self._runs.graph.final
        firings, stray = min(run for marking, run in self._front(word).items() if final[marking])
        return stray / max(firings - 1, 1)

    def at_least(self, prefix: Word, longest: int) -> float:
        """No word of at most `longest` letters that starts with the prefix recovers sooner."""
        most = self._runs.most_firings(longest - len(prefix))
        return min(
            stray / max(firings + float(most[marking]) - 1, 1) if stray < inf else inf
            for marking, (firings, stray) in self._front(prefix).items()
        )

    def _front(self, word: Word) -> _Front:
        shared = min(len(word), len(self._word))
        while word[:shared] != self._word[:shared]:
            shared -= 1
        del self._fronts[shared + 1 :]
        for label in word[shared:]:
            runs = [
                (firings + 1, max(stray, self._strays[target]), target)
                for marking, (firings, stray) in self._fronts[-1].items()
                for target in self._runs.forward.get((marking, label), ())
            ]
            self._fronts.append(self._closed(runs))
        self._word = word
        return self._fronts[-1]

    def _closed(self, queue: list[tuple[int, float, int]]) -> _Front:
        """The front of these runs (firings, straying, marking) and of silent steps after them."""
        front: _Front = {}
        heapify(queue)
        while queue:
            firings, stray, marking = heappop(queue)
            if marking not in front:
                front[marking] = firings, stray
                for target in self._runs.forward.get((marking, SILENT), ()):
                    heappush(queue, (firings + 1, max(stray, self._strays[target]), target))
        return front


def _along(moves: _Moves, start: Iterable[int], word: Word) -> list[set[int]]:
    """The markings after each prefix of the word, silent steps included."""

    def after(markings: set[int], label: int) -> set[int]:
        return {target for marking in markings for target in moves.get((marking, label), ())}

    fronts: list[set[int]] = []
    for length in range(len(word) + 1):
        new = after(fronts[-1], word[length - 1]) if fronts else set(start)
        fronts.append(set(new))
        while new := after(new, SILENT) - fronts[-1]:
            fronts[-1] |= new
    return fronts
