"""Which column each node stands in. Every edge then runs rightwards, or is turned and runs left."""

from collections import defaultdict
from collections.abc import Sequence

from patterngen.layout.parts import Edges, Node

_WIDE = 45
"""Nodes wider than this share columns, so that the columns between them stay narrow."""


def columns_of(nodes: Sequence[Node], edges: Edges) -> list[int]:
    """Nodes stand as far left as they can, but forks by their branches.

    No column is empty, and no edge stays within one.
    """
    order = _forward_order(len(nodes), edges)
    entering, leaving = defaultdict(list), defaultdict(list)
    for tail, head in edges:
        leaving[tail].append(head)
        entering[head].append(tail)
    passages = {
        n: (entering[n][0], leaving[n][0])
        for n in range(len(nodes))
        if len(entering[n]) == len(leaving[n]) == 1
    }
    # A node that only leads back stands between the ends of its loop, not after them.
    for n, (before, after) in passages.items():
        if order[after] < order[before] < order[n] and not nodes[n].is_hub:
            order[n] = order[after] + 0.5
    earlier, later = defaultdict(list), defaultdict(list)
    for edge in edges:
        left, right = sorted(edge, key=order.__getitem__)
        earlier[right].append(left)
        later[left].append(right)
    columns = [0] * len(nodes)
    for n in sorted(earlier, key=order.__getitem__):
        columns[n] = 1 + max(columns[left] for left in earlier[n])
        columns[n] += nodes[n].width > _WIDE and columns[n] % 2 == 0
    for n in sorted(later, key=order.__getitem__, reverse=True):
        if 0 < len(earlier[n]) < len(later[n]):
            columns[n] = min(columns[right] for right in later[n]) - 1
    end = max(columns, default=0)
    for n, node in enumerate(nodes):
        if node.last and entering[n] and not leaving[n]:
            columns[n] = end
    # A skip stands at the middle of what it skips, or near the start of a long way.
    for n, ends in passages.items():
        left, right = sorted(columns[e] for e in ends)
        if nodes[n].minor and left < columns[n] < right:
            columns[n] += min((right - columns[n]) // 4, 2) * 2
    used = {column: k for k, column in enumerate(sorted(set(columns)))}
    return [used[column] for column in columns]


def _forward_order(count: int, edges: Edges) -> dict[int, float]:
    """Each node's position in an order that only the edges that close a cycle go against."""
    heads: list[list[int]] = [[] for _ in range(count)]
    for tail, head in edges:
        heads[tail].append(head)
    seen: set[int] = set()
    order: dict[int, float] = {}
    stack = [(-1, iter(range(count)))]
    while stack:
        node, rest = stack[-1]
        following = next((head for head in rest if head not in seen), None)
        if following is not None:
            seen.add(following)
            stack.append((following, iter(heads[following])))
            continue
        stack.pop()
        if stack:
            order[node] = count - len(order)
    return order
