"""The local oracle, reconstructed from the paper's description and worked examples.

A *context* is the variants with one multiset of activities. The multisets of their prefixes are the
states of a graph, which is cut into *scopes* wherever all of them pass through one state. Two
activities are concurrent if, within a scope, they often leave the same states and come in either
order.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations

Pairs = frozenset[tuple[int, int]]
"""Pairs of activity codes, the smaller first."""

_Level = dict[int, dict[int, int]]
"""For the states of one prefix length: state -> activity -> next state."""


def local_pairs(context: Sequence[Sequence[int]], occurrence: Fraction, balance: Fraction) -> Pairs:
    """The pairs that are concurrent in variants that share one multiset of activities."""
    return frozenset(
        pair for scope in _scopes(context) for pair in _concurrent(scope, occurrence, balance)
    )


def _scopes(context: Sequence[Sequence[int]]) -> Iterator[list[_Level]]:
    # A state is the multiset of a prefix, written as one number with a digit per activity.
    digit, base = {}, 1
    for activity, count in Counter(context[0]).items():
        digit[activity] = base
        base *= count + 1
    states = [0] * len(context)
    scope: list[_Level] = []
    for events in zip(*context, strict=True):
        level: _Level = {}
        for k, activity in enumerate(events):
            level.setdefault(states[k], {})[activity] = states[k] + digit[activity]
            states[k] += digit[activity]
        scope.append(level)
        if len(set(states)) == 1:
            if len(scope) > 1:
                yield scope
            scope = []


def _concurrent(
    scope: list[_Level], occurrence: Fraction, balance: Fraction
) -> Iterator[tuple[int, int]]:
    edges, together = Counter[int](), Counter[tuple[int, int]]()
    ahead: dict[int, int] = {}  # per state, a bit for each activity on some path from it
    after: dict[int, int] = {}  # the same per activity
    for level in reversed(scope):
        for state, leaving in level.items():
            edges.update(leaving.keys())
            together.update(combinations(sorted(leaving), 2))
            for activity, target in leaving.items():
                after[activity] = after.get(activity, 0) | ahead.get(target, 0)
                ahead[state] = ahead.get(state, 0) | ahead.get(target, 0) | 1 << activity
    for (a, b), both in together.items():
        share_a, share_b = Fraction(both, edges[a]), Fraction(both, edges[b])
        either_order = after[a] >> b & 1 and after[b] >> a & 1
        if either_order and min(share_a, share_b) > occurrence and abs(share_a - share_b) < balance:
            yield a, b
