"""Both measures straight from their definitions, by listing runs and comparing slices."""

from collections import Counter
from functools import cache
from math import hypot, inf

from patterngen.alignment import align
from tests.measure.brute_force import after, firings, is_final, model_side


def plausibility(log, history, activity):
    traces = [variant.activities for variant in log.variants]
    if not history:
        return any(trace[:1] == (activity,) for trace in traces)
    longest = max(
        m
        for m in range(len(history) + 1)
        for trace in traces
        for i in range(m, len(trace))
        if trace[i - m : i + 1] == (*history[len(history) - m :], activity)
    )
    return longest / len(history)


def negative_events(log, net):
    allowed = total = 0
    for variant in log.variants:
        side = ()
        for move in align(net, variant.activities):
            if move.kind == "sync":
                history = variant.activities[: move.position]
                for other in set(log.activities) - {move.activity}:
                    weight = variant.count * plausibility(log, history, other)
                    total += weight
                    allowed += weight * bool(after(net, (*side, other)))
            if move.kind in ("sync", "model"):
                side += (move.activity,)
    return allowed / total if total else None


@cache
def edit_distance(a, b):
    if not a or not b:
        return len(a) + len(b)
    replaced = edit_distance(a[1:], b[1:]) + (a[0] != b[0])
    return min(replaced, edit_distance(a[1:], b) + 1, edit_distance(a, b[1:]) + 1)


def runs(net, longest):
    """Per word, the markings of each complete run that goes round no silent cycle."""
    found = {}
    pending = [((), (tuple(sorted(net.initial)),), 0)]
    while pending:
        word, markings, silent_from = pending.pop()
        if is_final(net, markings[-1]):
            found.setdefault(word, []).append(markings)
        for transition, marking in firings(net, markings[-1]):
            if transition.label is None:
                if marking not in markings[silent_from:]:
                    pending.append((word, (*markings, marking), silent_from))
            elif len(word) < longest:
                pending.append(((*word, transition.label), (*markings, marking), len(markings)))
    return found


def visited(net, word):
    """The markings that lie on a complete run of the word, silent cycles included."""

    def finishes(marking, rest):
        reached = _closure(net, {marking})
        for label in rest:
            reached = _closure(
                net, {n for m in reached for t, n in firings(net, m) if t.label == label}
            )
        return any(is_final(net, m) for m in reached)

    return {m for i in range(len(word) + 1) for m in after(net, word[:i]) if finishes(m, word[i:])}


def _closure(net, markings):
    new = {n for m in markings for t, n in firings(net, m) if t.label is None}
    return markings if new <= markings else _closure(net, markings | new)


def _score(net, all_runs, words, longest, scale):
    if not words:
        return 0
    known = set().union(*(visited(net, word) for word in words))

    @cache
    def stray(marking):
        reached, steps = {marking}, 0
        while not reached & known:
            wider = reached | {n for m in reached for _, n in firings(net, m)}
            if wider == reached:
                return inf
            reached, steps = wider, steps + 1
        return steps

    def key(word):
        shortest = min(map(len, all_runs[word]))
        worst = min(max(map(stray, run)) for run in all_runs[word] if len(run) == shortest)
        distance = min(edit_distance(word, other) for other in words)
        return -distance, worst / max(shortest - 2, 1), len(word)

    negated, recovery, length = min(key(word) for word in all_runs if len(word) <= longest)
    return 1 - min(1, hypot(1 - min(1, -negated / max(length, scale, 1)), recovery))


def anti_alignments(log, net):
    cases = Counter()
    for variant in log.variants:
        cases[model_side(net, variant.activities)] += variant.count
    longest = 2 * max(map(len, cases))
    all_runs = runs(net, longest)
    total = 0
    for word, count in cases.items():
        others = set(cases) - {word}
        scale = max(len(word), min(map(len, others), default=0))
        total += count * _score(net, all_runs, others, len(word), scale)
    return total / log.cases, _score(net, all_runs, set(cases), longest, 1)
