"""Which pairs of activities are concurrent.

An oracle gives a `Verdict`. All but `local` find one set of pairs that holds in every variant.
"""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction

import numpy as np

from patterngen.errors import InputError
from patterngen.kernels import Flags, Ints
from patterngen.log import Log
from patterngen.patterns.local_oracle import Pairs, local_pairs
from patterngen.progress import waits
from patterngen.settings import Count, Oracle, Settings
from patterngen.words import Words, in_batches, words_of

Verdict = Mapping[Pairs, Sequence[int]]
"""Each set of concurrent pairs, with the variants in which it holds."""


def concurrency(log: Log, settings: Settings) -> Verdict:
    return _ORACLES[settings.oracle](log, settings)


def directly_follows(log: Log, count: Count) -> dict[tuple[str, str], int]:
    """How often the second activity comes right after the first."""
    names = log.activities
    return {(names[a], names[b]): n for (a, b), n in _follows(log, count).items()}


def _alpha(log: Log, settings: Settings) -> Verdict:
    return _everywhere(log, _both_ways(log, settings))


def _alpha_plus(log: Log, settings: Settings) -> Verdict:
    size, returns = len(log.activities), set[tuple[int, int]]()
    for words in in_batches(words_of(log)):
        at = np.flatnonzero(_followed(words, 2)[:-2] & (words.letters[:-2] == words.letters[2:]))
        returns.update(divmod(key, size) for key in np.unique(_pair_keys(words, at, size)).tolist())
    short_loops = {(a, b) for a, b in returns if (b, a) in returns}
    return _everywhere(log, _both_ways(log, settings) - short_loops)


def _overlap(log: Log, settings: Settings) -> Verdict:
    if log.overlaps is None:
        raise InputError(
            "The overlap oracle needs start times, and this log has none: no start events and no "
            "start column. Choose another oracle, or name the column that holds the start times."
        )
    words = words_of(log)
    variant_of = np.repeat(np.arange(len(words.counts)), np.diff(words.starts))
    code = {activity: k for k, activity in enumerate(log.activities)}
    candidates = {
        (code[a], code[b]): cases
        for (a, b), cases in log.overlaps.items()
        if a != b and a in code and b in code
    }
    holds = np.zeros((len(code), len(words.counts)), np.bool_)
    holds[words.letters, variant_of] = True
    noise = _exact(settings.noise)
    pairs = (
        (min(a, b), max(a, b))
        for (a, b), cases in candidates.items()
        if cases > noise * int(words.counts[holds[a] & holds[b]].sum())
    )
    return _everywhere(log, frozenset(pairs))


def _local(log: Log, settings: Settings) -> Verdict:
    words = words_of(log)
    contexts: dict[bytes, list[int]] = {}
    for k in range(len(words.counts)):
        contexts.setdefault(np.sort(words.word(k)).tobytes(), []).append(k)
    occurrence, balance = _exact(settings.occurrence), _exact(settings.balance)
    verdict: dict[Pairs, list[int]] = {}
    for done, variants in enumerate(contexts.values()):
        if len(variants) > 1:
            waits.get()("Finding concurrent activities", done / len(contexts))
            pairs = local_pairs([words.word(k).tolist() for k in variants], occurrence, balance)
            verdict.setdefault(pairs, []).extend(variants)
    return verdict


_ORACLES: dict[Oracle, Callable[[Log, Settings], Verdict]] = {
    "alpha": _alpha,
    "alpha-plus": _alpha_plus,
    "overlap": _overlap,
    "local": _local,
}


def _everywhere(log: Log, pairs: Pairs) -> Verdict:
    return {pairs: range(len(log.variants))}


def _both_ways(log: Log, settings: Settings) -> Pairs:
    """The pairs that pass the noise filter in both directions."""
    follows = {(a, b): n for (a, b), n in _follows(log, settings.count).items() if a != b}
    leaving, entering = Counter[int](), Counter[int]()
    for (a, b), n in follows.items():
        leaving[a] += n
        entering[b] += n
    above, below = _exact(settings.noise).as_integer_ratio()
    passing = {
        (a, b)
        for (a, b), n in follows.items()
        if 2 * n * below > above * (leaving[a] + entering[b])
    }
    return frozenset((a, b) for a, b in passing if a < b and (b, a) in passing)


def _exact(share: float) -> Fraction:
    """The decimal that the user typed, not the nearest binary fraction."""
    return Fraction(str(share))


def _follows(log: Log, count: Count) -> dict[tuple[int, int], int]:
    size, follows = len(log.activities), Counter[int]()
    for words in in_batches(words_of(log)):
        at = np.flatnonzero(_followed(words, 1))
        keys = _pair_keys(words, at, size)
        distinct, totals = np.unique(keys, return_counts=True)
        if count == "cases":
            cases = np.repeat(words.counts, np.diff(words.starts))[at]
            totals = np.bincount(np.searchsorted(distinct, keys), cases).astype(np.int64)
        follows.update(dict(zip(distinct.tolist(), totals.tolist(), strict=True)))
    return {divmod(key, size): follows[key] for key in sorted(follows)}


def _followed(words: Words, distance: int) -> Flags:
    """Per event, whether its trace goes on for at least `distance` more."""
    ends = np.repeat(words.starts[1:], np.diff(words.starts))
    return np.arange(len(words.letters)) + distance < ends


def _pair_keys(words: Words, at: Ints, size: int) -> Ints:
    """Per event in `at`, its activity and the next one's as one number; `divmod` splits it."""
    return words.letters[at].astype(np.int64) * size + words.letters[at + 1]
