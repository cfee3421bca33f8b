"""The measure by listing every order and searching the net. Shares no code with the engine."""

import heapq
from collections import Counter, defaultdict
from functools import cache
from itertools import combinations
from statistics import mean

from tests.measure import brute_patterns


@cache
def firings(net, marking):
    """(transition, next marking); markings are sorted tuples of places."""
    held = Counter(marking)
    return [
        (t, tuple(sorted((held - Counter(t.inputs) + Counter(t.outputs)).elements())))
        for t in net.transitions
        if Counter(t.inputs) <= held
    ]


def is_final(net, marking):
    return any(marking == tuple(sorted(final)) for final in net.finals)


def least(net, trace, counted=(), forbidden=(), starts=None):
    """The least (cost, model moves, log moves at `counted`), or None."""
    queue = [((0, 0, 0), 0, marking) for marking in sorted(starts or [tuple(sorted(net.initial))])]
    done = set()
    while queue:
        price, i, marking = heapq.heappop(queue)
        if (i, marking) in done:
            continue
        done.add((i, marking))
        if i == len(trace) and is_final(net, marking):
            return price
        cost, moves, inside = price
        if i < len(trace) and i not in forbidden:
            heapq.heappush(queue, ((cost + 1, moves, inside + (i in counted)), i + 1, marking))
        for t, after in firings(net, marking):
            visible = t.label is not None
            heapq.heappush(queue, ((cost + visible, moves + visible, inside), i, after))
            if i < len(trace) and t.label == trace[i]:
                heapq.heappush(queue, (price, i + 1, after))
    return None


def repeat_fulfilment(net, trace, start, body, copies):
    optimum = least(net, trace)
    for size in range(len(body), 0, -1):
        for kept in combinations(range(len(body)), size):
            forbidden = {start + c * len(body) + k for c in range(copies) for k in kept}
            if least(net, trace, forbidden=forbidden) == optimum:
                return size / len(body)
    return 0


def findings(log, net, settings):
    """Per (kind, activities), its patterns' (weight, partial, interleavings)."""
    found = defaultdict(list)
    for weight, trace, start, body, copies in brute_patterns.repeats(log):
        value = repeat_fulfilment(net, trace, start, body, copies)
        rotation = min(body[k:] + body[:k] for k in range(len(body)))
        found["repetitive", rotation].append((weight, value, value))
    for weight, orders, start, stop in brute_patterns.pieces(log, settings):
        moves = [least(net, order, counted=range(start, stop))[2] for order in orders]
        activities = tuple(sorted(set(min(orders)[start:stop])))
        values = 1 - mean(moves) / (stop - start), moves.count(0) / len(moves)
        found["concurrent", activities].append((weight, *values))
    return found


def fitness(log, net):
    shortest = least(net, ())[0]
    cost = sum(v.count * least(net, v.activities)[0] for v in log.variants)
    worst = sum(v.count * (len(v.activities) + shortest) for v in log.variants)
    return 1 - cost / worst if worst else 1


@cache
def after(net, word):
    """The markings that a word leads to, and from which the net can finish."""
    if word:
        before = after(net, word[:-1])
        reached = {m for old in before for t, m in firings(net, old) if t.label == word[-1]}
    else:
        reached = {tuple(sorted(net.initial))}
    pending = list(reached)
    while pending:
        new = {m for t, m in firings(net, pending.pop()) if t.label is None} - reached
        reached |= new
        pending += new
    return frozenset(m for m in reached if least(net, (), starts=[m]) is not None)


def model_side(net, trace):
    """Prefers a synchronous move, then a log move, then the least model move."""
    side, left = (), least(net, trace)[:2]
    while trace or left != (0, 0):
        options = [((*side, trace[0]), trace[1:], 0, 0), (side, trace[1:], 1, 0)] if trace else []
        options += [((*side, label), trace, 1, 1) for label in net.labels]
        side, trace, left = next(
            (word, rest, (left[0] - cost, left[1] - moves))
            for word, rest, cost, moves in options
            if after(net, word)
            and least(net, rest, starts=after(net, word))[:2] == (left[0] - cost, left[1] - moves)
        )
    return side


def precision(log, net):
    onward = defaultdict(Counter)
    for variant in log.variants:
        side = model_side(net, variant.activities)
        for i, label in enumerate(side):
            onward[side[:i]][label] += variant.count
    used = sum(labels.total() * len(labels) for labels in onward.values())
    allowed = sum(
        labels.total() * sum(bool(after(net, (*prefix, a))) for a in net.labels)
        for prefix, labels in onward.items()
    )
    return used / allowed if allowed else 1
