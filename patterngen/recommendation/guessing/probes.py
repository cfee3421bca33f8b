"""Generalization, guessed from a sample of the traces that the patterns stand for."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from patterngen.kernels import Codes, Floats, Ints, kernel, offsets
from patterngen.measure.fitness_precision import evenly_drawn
from patterngen.patterns import PatternSet
from patterngen.patterns.pieces import Pieces
from patterngen.patterns.repeats import Repeats
from patterngen.recommendation.guessing.aligning import (
    LOG,
    LONGEST,
    TIE_BITS,
    Tables,
    accepts,
    fill,
)

_DRAWS = 500
_MOST_COPIES = 10
_TIES = 1 << TIE_BITS


_FEW_REPEATS = 4
"""Where a trace has more, those that are not judged keep only two copies."""
_LEAD = 64
_LOOKS = 0.1, 0.25, 0.5
"""Shares of the weight, after which a loss that looks too large is not waited for."""
_DOUBT = 0.002


class Probes(NamedTuple):
    """Traces in which skipping an event of a pattern costs a few *points* extra. Shuffled."""

    letters: Codes
    prices: Codes
    starts: Ints
    copies: Ints
    """So many points, or fewer, are one *miss*: a repeat's position counts once for all copies."""
    leads: Ints
    """The points of a position that is kept first, and missed for any multiple of them."""
    weights: Floats
    """The generalization that is lost with a miss."""
    shares: Floats
    """Of the weight, up to and including each."""


class _Probe(NamedTuple):
    trace: Codes
    points: Codes
    copies: int
    lead: int
    misses: int
    """If all is missed."""
    weight: float


def probes_of(patterns: PatternSet, random: np.random.Generator) -> Probes:
    total = sum(int(group.weights.sum()) for group in patterns.groups)
    found: list[_Probe] = []
    for group in filter(len, patterns.groups):
        share = group.weights.sum() / total
        count = int(_DRAWS * share) + 1
        drawn = evenly_drawn(group.weights, count, random.random())
        if isinstance(group, Pieces):
            for holder, times in Counter(group.holder_of[drawn].tolist()).items():
                found += _orders(group, holder, times, times * share / count, random)
        elif isinstance(group, Repeats):
            for index, times in Counter(drawn.tolist()).items():
                found.append(_extended(group, index, times * share / count, random))
    found = [found[k] for k in random.permutation(len(found)) if len(found[k].trace) <= LONGEST]
    weights, nothing = np.array([probe.weight for probe in found]), np.zeros(0, np.int32)
    weights /= weights.sum()  # The others stand for those that are too long.
    return Probes(
        np.concatenate([nothing, *(probe.trace for probe in found)]),
        np.concatenate([nothing, *(LOG + probe.points for probe in found)]),
        offsets([len(probe.trace) for probe in found]),
        np.array([probe.copies for probe in found], np.int64),
        np.array([probe.lead for probe in found], np.int64),
        weights / [probe.misses for probe in found],
        weights.cumsum(),
    )


def _orders(
    pieces: Pieces, holder: int, times: int, weight: float, random: np.random.Generator
) -> Iterator[_Probe]:
    """All of a partial order's pieces are judged by one alignment."""
    trace, spans = pieces.layout(holder)
    points = np.zeros(len(trace), np.int32)
    for start, stop, _ in spans:
        points[start:stop] = max(_TIES // 2 // ((stop - start) * len(spans)), 1)
    orders = pieces.list_orders(holder, 2 * times)
    if orders is None:
        orders = pieces.sample_orders(holder, times, random)
    return (_Probe(order, points, 1, _TIES, points.sum(), weight / len(orders)) for order in orders)


def _extended(repeats: Repeats, index: int, weight: float, random: np.random.Generator) -> _Probe:
    """With fewer copies, but still an odd or an even number: a loop may take two at a time.

    One position leads, or the fewest log moves might be spread over all positions unnoticed.
    """
    trace, spans, own = repeats.extended(index)
    first, last, length = spans[own]
    copies = (last - first) // length
    copies = min(copies, _MOST_COPIES + copies % 2)
    others = copies if len(spans) <= _FEW_REPEATS else 2
    kept, points = np.ones(len(trace), np.bool_), np.zeros(len(trace), np.int32)
    for start, stop, body in spans:
        kept[start + (copies if start == first else others) * body : stop] = False
    points[first:last], lead = 1, _LEAD if copies * (length - 1) < _LEAD else _TIES
    if lead == _LEAD:
        points[first + random.integers(length) : last : length] = lead
    return _Probe(trace[kept], points[kept], copies, lead, length, weight)


@kernel
def loss_on(probes: Probes, tables: Tables, most: float, before: Floats, losses: Floats) -> float:
    """The generalization that is lost; infinite once that is, or looks to be, above `most`.

    `losses[k]` gets the loss on the first `k` probes. `before` has those of a similar sketch, from
    which the rest is foreseen; or none.
    """
    rest = np.empty((LONGEST + 1, tables.distances.shape[1]), np.int32)
    losses[0], look = 0, 0 if len(before) else len(_LOOKS)
    for k in range(len(probes.weights)):
        word, cost = probes.letters[probes.starts[k] : probes.starts[k + 1]], 0
        if not accepts(tables, word):
            prices = probes.prices[probes.starts[k] : probes.starts[k + 1]]
            fill(tables, word, prices, rest)
            cost += rest[0, 0]
            for price in prices:
                cost += price
        points, copies, lead = cost % _TIES, probes.copies[k], probes.leads[k]
        misses = min(points // lead, 1) + (points % lead + copies - 1) // copies
        losses[k + 1] = losses[k] + probes.weights[k] * misses
        if losses[k + 1] > most:
            return np.inf
        if look < len(_LOOKS) and probes.shares[k] >= _LOOKS[look]:
            look, change = look + 1, losses[k + 1] - before[k + 1]
            hope = min(change, 1.5 * change / probes.shares[k]) - _DOUBT
            if before[-1] + hope > most:
                return np.inf
    return float(losses[-1])
