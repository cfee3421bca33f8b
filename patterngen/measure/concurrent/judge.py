"""The fulfilment of pieces: over all orders where the budget allows, else over a sample.

A log move inside the piece costs one tie more than one outside, so the optimum's lowest bits count
the fewest log moves that an optimal alignment has there. `walk_all` finds that for all orders at
once. The partial orders that it leaves open are aligned order by order.
"""

from contextlib import suppress
from dataclasses import dataclass, field
from math import ceil

import numpy as np

from patterngen.alignment.aligner import Aligner, GaveUp, skipped
from patterngen.alignment.cost_vectors import TIE_MASK, WITH_TIES
from patterngen.kernels import Codes, Ints
from patterngen.measure.clock import Clock
from patterngen.measure.concurrent.order_walk import walk_all
from patterngen.measure.results import Evidence, Fulfilments, Witness
from patterngen.patterns.pieces import Pieces
from patterngen.words import trace_of

ORDERS_PER_SECOND = 300
"""The sample's size. Set by the budget, not by the clock, so that estimates repeat."""
_ROUNDS = (1 / 64, 1 / 8, 1 / 2, 1)
_ORDERS_PER_WITNESS = 20

Span = tuple[int, int]


@dataclass
class _Sample:
    """What the orders of one partial order have shown so far."""

    holder: int
    wanted: int
    listed: Codes | None
    """All its orders, shuffled, if the sample is to take them all."""
    tried: int = 0
    log_moves: list[list[int]] = field(default_factory=list)
    """Per order that could be aligned, and per piece."""


def fulfil(pieces: Pieces, aligner: Aligner, clock: Clock, budget: float) -> Fulfilments:
    found = np.full((len(pieces), 2), np.nan)  # mean log moves, and the share of orders with none
    if len(pieces) and aligner.automaton is not None:
        walk_all(pieces, aligner, clock.part("Aligning orders", 0.8), budget, found)
    covered, spread = np.isfinite(found[:, 0]).astype(np.float64), 0.0
    holders = np.unique(pieces.holder_of[covered == 0])
    clock = clock.part("Aligning orders one by one", 1)
    for sample in _sample_all(pieces, holders, aligner, clock, budget):
        own, aligned = pieces.patterns_of(sample.holder), len(sample.log_moves)
        if aligned:
            moves = np.array(sample.log_moves)
            found[own] = np.column_stack([moves.mean(axis=0), (moves == 0).mean(axis=0)])
            covered[own] = aligned / sample.tried
            if sample.listed is None or sample.tried < sample.wanted:
                spread += float(pieces.holders.counts[sample.holder] * len(own)) ** 2 / sample.tried
    sizes = np.array([len(shape.events) for shape in pieces.shapes])[pieces.shape_of]
    return Fulfilments(np.clip(1 - found[:, 0] / sizes, 0, 1), found[:, 1], covered, spread)


def explain(pieces: Pieces, index: int, aligner: Aligner, clock: Clock, limit: int) -> Evidence:
    pattern, holder = pieces.pattern(index), int(pieces.holder_of[index])
    span, count = (pattern.start, pattern.stop), _ORDERS_PER_WITNESS * limit
    orders = pieces.list_orders(holder, count)
    if orders is None:
        orders = pieces.sample_orders(holder, count, np.random.default_rng(holder))
    codes, scripts = aligner.codes(pieces.log.activities), {}
    for order in orders:
        with suppress(GaveUp):
            script = aligner.script(codes[order], _prices(len(order), [span]), WITH_TIES)
            share = 1 - int(skipped(script)[slice(*span)].sum()) / (pattern.stop - pattern.start)
            scripts[trace_of(pieces.log, order)] = (share, script)
        if not clock.running():
            break
    ranked = sorted(scripts, key=lambda trace: (scripts[trace][0], trace))
    # In a selection, orders that differ inside the pattern say more than ones that differ outside.
    unlike = set({trace[slice(*span)]: trace for trace in reversed(ranked)}.values())
    chosen = set(sorted(ranked, key=lambda trace: trace not in unlike)[:limit])
    witnesses = []
    for trace in filter(chosen.__contains__, ranked):
        with suppress(GaveUp):
            share, script = scripts[trace]
            witnesses.append(Witness(trace, aligner.moves(trace, script), share))
    return Evidence(pattern, tuple(witnesses), complete=len(witnesses) == pattern.orders)


def _sample_all(
    pieces: Pieces, holders: Ints, aligner: Aligner, clock: Clock, budget: float
) -> list[_Sample]:
    """Orders are shared out by weight, and taken in rounds, so an early end leaves no gap."""
    total = ORDERS_PER_SECOND * budget
    weights = np.bincount(pieces.holder_of, pieces.weights)[holders]
    few = sum(pieces.orders[holder] for holder in holders) <= total
    random = np.random.default_rng(0)
    samples = []
    for holder, share in zip(holders.tolist(), (weights / weights.sum()).tolist(), strict=True):
        wanted = ceil(total * share)
        listed = pieces.list_orders(holder, ceil(total) if few else wanted)
        if listed is None:
            samples.append(_Sample(holder, wanted, None))
        else:
            samples.append(_Sample(holder, len(listed), random.permutation(listed)))
        if not clock.running():
            break
    codes = aligner.codes(pieces.log.activities)
    done, planned = 0, sum(sample.wanted for sample in samples)
    for share in _ROUNDS:
        for sample in samples:
            spans = [(start, stop) for start, stop, _ in pieces.layout(sample.holder)[1]]
            for k in range(sample.tried, ceil(share * sample.wanted)):
                if not clock.running(done / planned) and done:
                    return samples
                if sample.listed is None:
                    order = pieces.sample_orders(sample.holder, 1, random)[0]
                else:
                    order = sample.listed[k]
                with suppress(GaveUp):
                    sample.log_moves.append(_fewest_log_moves(aligner, codes[order], spans))
                sample.tried, done = k + 1, done + 1
    return samples


def _fewest_log_moves(aligner: Aligner, word: Codes, spans: list[Span]) -> list[int]:
    """Per span, over the optimal alignments."""
    skips = skipped(aligner.script(word, _prices(len(word), spans), WITH_TIES))
    moves = [int(skips[start:stop].sum()) for start, stop in spans]
    # That alignment is best for all spans together; one alone may do better at another's cost.
    for k, span in enumerate(spans):
        if moves[k] and len(spans) > 1:
            moves[k] = aligner.cost(word, _prices(len(word), [span]), WITH_TIES) & TIE_MASK
    return moves


def _prices(length: int, spans: list[Span]) -> Ints:
    """Per event, the price of a log move: one tie more inside the spans."""
    prices = np.full(length, WITH_TIES.log)
    for start, stop in spans:
        prices[start:stop] += 1
    return prices
