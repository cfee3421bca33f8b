"""Which activities directly follow which, in a log and in a net's runs."""

from collections import Counter, defaultdict
from itertools import pairwise

from patterngen.alignment import automaton_of
from patterngen.alignment.firing import SILENT
from patterngen.log import Log
from patterngen.net import Net
from patterngen.patterns.oracles import directly_follows

Pair = tuple[str | None, str | None]
"""None is the start, and the end."""
_STRAY = 0.02


def pairs_in_log(log: Log) -> Counter[Pair]:
    seen = Counter[Pair]({(a, b): n for (a, b), n in directly_follows(log, "cases").items()})
    for variant in log.variants:
        trace = variant.activities or (None,)
        for pair in {(None, trace[0]), (trace[-1], None)}:
            seen[pair] += variant.count
    return seen


def common_pairs(log: Log) -> frozenset[Pair]:
    """Those that are no stray among the events of the rarer of their two activities."""
    seen, events = pairs_in_log(log), Counter[str | None]()
    for (activity, _), count in seen.items():
        events[activity] += count
    return frozenset(
        (a, b) for (a, b), count in seen.items() if count > _STRAY * min(events[a], events[b])
    )


def pairs_in_net(net: Net) -> set[Pair]:
    """Raises as `automaton_of` does."""
    labels, (starts, edge_labels, targets, final), _ = automaton_of(net)
    edges = [
        list(zip(edge_labels[first:stop].tolist(), targets[first:stop].tolist(), strict=True))
        for first, stop in pairwise(starts.tolist())
    ]
    entered: dict[str | None, set[int]] = defaultdict(set, {None: {0}})
    for label, target in (edge for own in edges for edge in own if edge[0] != SILENT):
        entered[labels[label]].add(target)
    pairs: set[Pair] = set()
    for activity, states in entered.items():
        waiting = list(states)
        for state in waiting:
            if final[state]:
                pairs.add((activity, None))
            for label, target in edges[state]:
                if label != SILENT:
                    pairs.add((activity, labels[label]))
                elif target not in states:
                    states.add(target)
                    waiting.append(target)
    return pairs
