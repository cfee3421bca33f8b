"""The patterns, straight from their definitions. Shares no code with the engine."""

from collections import Counter
from fractions import Fraction
from itertools import pairwise


def reduced(trace):
    """Single events as strings, and bodies as tuples."""
    parts, i = [], 0
    while i < len(trace):
        repeats = []
        for length in range(1, len(trace) - i + 1):
            body, copies = trace[i : i + length], 1
            while trace[i + copies * length : i + (copies + 1) * length] == body:
                copies += 1
            primitive = all(body != body[:k] * (length // k) for k in range(1, length))
            if copies > 1 and primitive and (i == 0 or trace[i - 1] != body[-1]):
                repeats.append((copies * length, body))
        covered, part = max(repeats, default=(1, trace[i]))
        parts.append(part)
        i += covered
    return tuple(parts)


def repeats(log):
    """(weight, extended trace, start, body, copies) per pattern."""
    merged = Counter()
    for variant in log.variants:
        merged[reduced(variant.activities)] += variant.count
    for parts, weight in merged.items():
        copies = sum(2 * len(part) if isinstance(part, tuple) else 1 for part in parts)
        trace, found = (), []
        for part in parts:
            if isinstance(part, tuple):
                found.append((len(trace), part))
            trace += part * copies if isinstance(part, tuple) else (part,)
        for start, body in found:
            yield weight, trace, start, body, copies


def concurrent_pairs(log, settings):
    follows, returns = Counter(), set()
    for variant in log.variants:
        trace = variant.activities
        for a, b in pairwise(trace):
            follows[a, b] += (a != b) * (variant.count if settings.count == "cases" else 1)
        returns |= {(a, b) for a, b, c in zip(trace, trace[1:], trace[2:], strict=False) if a == c}

    def passes(a, b):
        around = sum(n * ((x == a) + (y == b)) for (x, y), n in follows.items())
        return follows[a, b] > Fraction(str(settings.noise)) * around / 2

    pairs = {(a, b) for a, b in follows if a != b and passes(a, b) and passes(b, a)}
    if settings.oracle == "alpha-plus":
        pairs -= {(a, b) for a, b in returns if (b, a) in returns}
    return pairs


def orders_of(trace, pairs):
    """Swapping concurrent neighbours reaches exactly the linear extensions."""
    orders, pending = {trace}, [trace]
    while pending:
        order = pending.pop()
        for i, pair in enumerate(pairwise(order)):
            swapped = order[:i] + pair[::-1] + order[i + 2 :]
            if pair in pairs and swapped not in orders:
                orders.add(swapped)
                pending.append(swapped)
    return frozenset(orders)


def pieces(log, settings):
    """(weight, orders, start, stop) per pattern."""
    pairs, merged = concurrent_pairs(log, settings), Counter()
    for variant in log.variants:
        merged[orders_of(variant.activities, pairs)] += variant.count
    for orders, weight in merged.items():
        length = len(next(iter(orders)))
        cuts = [c for c in range(length + 1) if len({tuple(sorted(o[:c])) for o in orders}) == 1]
        for start, stop in pairwise(cuts):
            if stop - start > 1:
                yield weight, orders, start, stop
