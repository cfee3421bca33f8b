"""What a log rules out: which activities need, bar, owe or bring which.

Every rule is about where in a case two activities first and last occur, so one pass over the
variants counts the exceptions to all of them. A rule holds if its exceptions are at most a
twentieth of its support. Activities are numbered as a caller lists them, and the number after the
last is the end mark, which closes every case.
"""

from typing import Literal, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from patterngen.kernels import Flags, Ints, kernel, stands_in_for
from patterngen.log import Log
from patterngen.words import Words, words_of

RuleKind = Literal["needs", "barred", "owes", "brings"]
KINDS: tuple[RuleKind, ...] = ("needs", "barred", "owes", "brings")
NEEDS, BARRED, OWES, BRINGS = range(len(KINDS))

CASES_PER_EXCEPTION = 20
"""The tolerance of 0.05, in whole numbers."""
LEAST_SUPPORT = 20


class Rule(NamedTuple):
    """`x` needs `y` before it, is barred after `y`, owes a `y` after its last, or brings a `y`."""

    kind: RuleKind
    x: str | None
    """None for the end of the case, which can only need."""
    y: str
    exceptions: int
    """The cases that break it."""
    support: int
    """The cases with `x`; for `barred`, with the rarer of `x` and `y`."""


class RuleCounts(NamedTuple):
    cases: Ints
    """Per activity, and last for the end mark: the cases that have it."""
    exceptions: Ints
    """By kind, `x` and `y`."""

    def support(self) -> Ints:
        """Laid out as `exceptions`."""
        support = np.broadcast_to(self.cases[:, None], self.exceptions.shape).copy()
        support[BARRED] = np.minimum.outer(self.cases, self.cases[:-1])
        return support

    def holding(self, least_support: int) -> Flags:
        """Laid out as `exceptions`."""
        support, own = self.support(), np.arange(len(self.cases) - 1)
        holds = (CASES_PER_EXCEPTION * self.exceptions <= support) & (support >= least_support)
        for kind in (NEEDS, OWES, BRINGS):
            holds[kind, own, own] = False
        holds[BARRED:, -1] = False
        return holds

    def rule(self, kind: int, x: int, y: int, names: tuple[str, ...]) -> Rule:
        support = min(self.cases[x], self.cases[y]) if kind == BARRED else self.cases[x]
        exceptions = self.exceptions[kind, x, y]
        return Rule(KINDS[kind], (*names, None)[x], names[y], int(exceptions), int(support))


_counted: WeakKeyDictionary[Log, tuple[tuple[str, ...], RuleCounts]] = WeakKeyDictionary()


def rules_of(log: Log, names: tuple[str, ...]) -> RuleCounts:
    """Among `names` alone, since a table of all pairs can be far larger than any model needs."""
    known = _counted.get(log)
    if known is None or known[0] != names:
        code = {name: k for k, name in enumerate(names)}
        codes = np.array([code.get(name, len(names)) for name in log.activities], np.int32)
        variants = words_of(log)
        counts = rules_among(variants._replace(letters=codes[variants.letters]), len(names))
        _counted[log] = known = names, counts
    return known[1]


def rules_among(words: Words, size: int) -> RuleCounts:
    """Of the letters below `size`; the letter `size` is passed over."""
    cases = np.zeros(size + 1, np.int64)
    met = np.zeros((len(KINDS), size + 1, size), np.int64)
    _count_cases(words, cases, met, np.full((3, size + 1), -1, np.int64))
    exceptions = cases[:, None] - met
    exceptions[BARRED] = met[BARRED]
    return RuleCounts(cases, exceptions)


@kernel
def _count_cases(words: Words, cases: Ints, met: Ints, spare: Ints) -> None:
    """Add to `cases`, and to `met` the cases that keep each rule; for `BARRED`, that break it.

    `spare` comes filled with -1: a word's first and last position of each letter, and its letters.
    """
    first, last, present = spare[0], spare[1], spare[2]
    end = len(cases) - 1
    for k in range(len(words.counts)):
        count, size = words.counts[k], 0
        for i in range(words.starts[k], words.starts[k + 1]):
            letter = words.letters[i]
            if letter < end:
                if first[letter] < words.starts[k]:
                    first[letter], present[size] = i, letter
                    size += 1
                last[letter] = i
        cases[end] += count
        for x in present[:size]:
            cases[x] += count
            met[NEEDS, end, x] += count
            for y in present[:size]:
                met[NEEDS, x, y] += count * (first[y] < first[x])
                met[BARRED, x, y] += count * (first[y] < last[x])
                met[OWES, x, y] += count * (last[y] > last[x])
                met[BRINGS, x, y] += count


@stands_in_for(_count_cases)
def _count_by_word(words: Words, cases: Ints, met: Ints, spare: Ints) -> None:
    """All pairs of a word at once, which is several times as quick without machine code."""
    end = len(cases) - 1
    for k in range(len(words.counts)):
        word, count = words.word(k).tolist(), words.counts[k]
        # A call that takes too long is ended in `range`.
        lasts = {word[i]: i for i in range(len(word)) if word[i] < end}
        present = np.array([*lasts], np.int64)
        first, last = np.array([*map(word.index, lasts)]), np.array([*lasts.values()])
        cases[[*lasts, end]] += count
        met[NEEDS, end, present] += count
        kept = np.ones((len(KINDS), len(lasts), len(lasts)), np.int64)
        kept[NEEDS], kept[BARRED] = first < first[:, None], first < last[:, None]
        kept[OWES] = last > last[:, None]
        met[:, present[:, None], present] += count * kept
