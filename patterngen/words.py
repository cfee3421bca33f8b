"""Traces as arrays of activity codes."""

from collections.abc import Iterator
from itertools import chain, pairwise, starmap
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from patterngen.kernels import Codes, Ints, offsets
from patterngen.log import Log, Trace

_BATCH_EVENTS = 2**17


class Words(NamedTuple):
    """Word `k` is `letters[starts[k]:starts[k + 1]]` and stands for `counts[k]` cases."""

    letters: Codes
    starts: Ints
    counts: Ints

    def word(self, k: int) -> Codes:
        return self.letters[self.starts[k] : self.starts[k + 1]]


_encoded: WeakKeyDictionary[Log, Words] = WeakKeyDictionary()


def words_of(log: Log) -> Words:
    """The log's variants. A letter is an index into `log.activities`, so both sort alike."""
    if log not in _encoded:
        code = {activity: k for k, activity in enumerate(log.activities)}
        traces = [variant.activities for variant in log.variants]
        starts = offsets([len(trace) for trace in traces])
        letters = np.fromiter(map(code.get, chain.from_iterable(traces)), np.int32, starts[-1])
        counts = np.array([variant.count for variant in log.variants], np.int64)
        _encoded[log] = Words(letters, starts, counts)
    return _encoded[log]


def batches_of(lengths: Ints) -> Iterator[range]:
    """Split words of these lengths into batches between which it is worth reporting progress."""
    starts = offsets(lengths)
    firsts = np.searchsorted(starts[:-1], np.arange(0, starts[-1] + 1, _BATCH_EVENTS))
    return starmap(range, pairwise(sorted({*firsts.tolist(), len(lengths)})))


def in_batches(words: Words) -> Iterator[Words]:
    """For array work that would take several times the memory of all words at once."""
    for batch in batches_of(np.diff(words.starts)):
        starts = words.starts[batch.start : batch.stop + 1]
        letters = words.letters[starts[0] : starts[-1]]
        yield Words(letters, starts - starts[0], words.counts[batch.start : batch.stop])


def trace_of(log: Log, letters: Codes) -> Trace:
    return tuple(map(log.activities.__getitem__, letters.tolist()))


def merge(keys: Words) -> tuple[Words, list[list[int]]]:
    """The distinct non-empty words, heaviest first, each with the numbers of those merged in it."""
    data, size = keys.letters.tobytes(), keys.letters.itemsize
    bounds, counts = (keys.starts * size).tolist(), keys.counts.tolist()
    groups: dict[bytes, list[int]] = {}
    weights: dict[bytes, int] = {}
    for k in np.flatnonzero(np.diff(keys.starts)).tolist():
        key = data[bounds[k] : bounds[k + 1]]
        groups.setdefault(key, []).append(k)
        weights[key] = weights.get(key, 0) + counts[k]
    order = sorted(groups, key=weights.__getitem__, reverse=True)
    merged = Words(
        np.frombuffer(bytearray(b"".join(order)), np.int32),
        offsets([len(key) // size for key in order]),
        np.array([weights[key] for key in order], np.int64),
    )
    return merged, [groups[key] for key in order]
