"""How many cases show each order of a concurrent pair, and which pairs rest on very few."""

from collections import Counter
from weakref import WeakKeyDictionary

import numpy as np

from patterngen.log import Log
from patterngen.patterns.local_oracle import Pairs
from patterngen.patterns.oracles import Verdict
from patterngen.words import Words, in_batches, words_of

THIN_SHARE = 20
"""A pair is thin if its rarer order has less than one in so many of the cases of both orders."""


_counted: WeakKeyDictionary[Log, dict[tuple[int, int], int]] = WeakKeyDictionary()


def cases_in_order(log: Log) -> dict[tuple[int, int], int]:
    """Per pair of activity codes, the cases in which the second comes right after the first."""
    if log not in _counted:
        cases = Counter[tuple[int, int]]()
        for words in in_batches(words_of(log)):
            cases.update(_count(words, len(log.activities)))
        _counted[log] = dict(cases)
    return _counted[log]


def _count(words: Words, size: int) -> dict[tuple[int, int], int]:
    variant = np.repeat(np.arange(len(words.counts)), np.diff(words.starts))
    within = variant[:-1] == variant[1:]
    pairs = (words.letters[:-1].astype(np.int64) * size + words.letters[1:])[within]
    # A variant counts once per pair, however often it holds it.
    holders, pairs = np.divmod(np.unique(variant[1:][within] * size**2 + pairs), max(size**2, 1))
    distinct, numbers = np.unique(pairs, return_inverse=True)
    cases = np.bincount(numbers, words.counts[holders]).astype(np.int64)
    return {divmod(key, size): n for key, n in zip(distinct.tolist(), cases.tolist(), strict=True)}


def thin_among(pairs: Pairs, log: Log) -> Pairs:
    cases = cases_in_order(log) if pairs else {}
    orders = {(a, b): (cases.get((a, b), 0), cases.get((b, a), 0)) for a, b in pairs}
    return frozenset(pair for pair, both in orders.items() if THIN_SHARE * min(both) < sum(both))


def without(verdict: Verdict, pairs: Pairs) -> Verdict:
    rest: dict[Pairs, list[int]] = {}
    for found, variants in verdict.items():
        rest.setdefault(found - pairs, []).extend(variants)
    return rest
