"""Anti-alignment generalization (van Dongen, Carmona, Chatain, 2016).

An anti-alignment is the model's word that is farthest, in edit distance, from the aligned log. A
model generalizes well if that word is far from the log while its run stays near the markings that
the log visits. The search starts at an upper bound of the distance and lowers it until a word is
found, so the first distance with any word is the greatest.
"""

from collections import Counter
from collections.abc import Callable
from functools import partial
from math import hypot, inf

from patterngen.alignment import automaton_of, explore
from patterngen.alignment.aligner import Aligner
from patterngen.baselines.aligned_log import aligned
from patterngen.baselines.farthest_words import (
    Word,
    WordSearch,
    farthest_possible,
    prepare_search,
    words_beyond,
)
from patterngen.baselines.recovery import Recovery, Runs
from patterngen.log import Log
from patterngen.net import Net
from patterngen.progress import Progress, no_progress


def anti_alignments(log: Log, net: Net, progress: Progress = no_progress) -> float | None:
    """The mean of the trace-based and the log-based score."""
    return sum(scores(log, net, progress)) / 2 if log.variants else None


def scores(log: Log, net: Net, progress: Progress = no_progress) -> tuple[float, float]:
    """The trace-based score, which leaves out one word at a time, and the log-based one."""
    states = automaton_of(net).states
    cases: Counter[Word] = Counter()
    for variant, _, performed in aligned(log, Aligner(net), progress):
        cases[tuple(performed.tolist())] += variant.count
    words = list(cases)
    longest = 2 * max(map(len, words))
    search = prepare_search(states, words, longest, progress)

    runs = Runs(explore(net))
    visited = []
    for word in words:
        visited.append(runs.visited(word))
        progress("replaying the log", len(visited) / len(words))
    visits = Counter(marking for markings in visited for marking in markings)

    tick = partial(progress, "searching against the log", None)
    log_based = _score(search, None, longest, 1, Recovery(runs, list(visits)), tick)
    if len(words) == 1:
        # Without its only word the log visits no marking, so no run recovers.
        return 0.0, log_based

    total = 0.0
    shortest, second = sorted(words, key=len)[:2]
    for number, word in enumerate(words):
        others = [m for m, count in visits.items() if count > (m in visited[number])]
        scale = max(len(word), len(second if word is shortest else shortest))
        tick = partial(progress, "searching trace by trace", number / len(words))
        total += cases[word] * _score(
            search, number, len(word), scale, Recovery(runs, others), tick
        )
    return total / log.cases, log_based


def _score(
    search: WordSearch,
    without: int | None,
    longest: int,
    least_scale: int,
    recovery: Recovery,
    tick: Callable[[], None],
) -> float:
    """The farthest word's score. Ties go to the one that recovers soonest, then the shortest.

    The word has at most `longest` letters, and the log's word number `without` is left out. The
    distance is divided by the word's length, or by `least_scale` if that is more.
    """
    distance = farthest_possible(search, without, longest)
    best: tuple[float, float] = (inf, inf)  # its recovery distance, and what divides its distance

    def scale(word: Word) -> int:
        return max(len(word), least_scale, distance)

    def longest_from(prefix: Word) -> int:
        """How long a word with this prefix may get and still beat the best; -1 if none can."""
        tick()
        if best == (inf, inf):
            return longest
        least = recovery.at_least(prefix, longest)
        if (least, scale(prefix)) >= best:
            return -1
        return longest if least < best[0] else int(best[1]) - 1

    while distance > 0:
        for word in words_beyond(search, without, distance, longest_from):
            best = min(best, (recovery.distance(word), scale(word)))
        if best != (inf, inf):
            return 1 - min(1, hypot(1 - distance / best[1], best[0]))
        distance -= 1
    return 0.0
