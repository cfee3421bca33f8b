"""Excess straight from its definition, on words. Shares no code with the engine."""

from collections import Counter, defaultdict
from fractions import Fraction
from functools import cache

from tests.measure.brute_force import after, firings, is_final, least, model_side

END = None
TOLERANCE = Fraction(1, 20)
KINDS = ("unseen", "repeat", "skip", "after")


def rules(cases, names, support):
    """The (kind, x, y) that hold among `cases`, a Counter of traces."""

    def count(test):
        return sum(n for trace, n in cases.items() if test((*trace, END)))

    def last(trace, x):
        return len(trace) - 1 - trace[::-1].index(x)

    found = set()
    for x in (*names, END):
        n = count(lambda t, x=x: x in t)
        for y in names:
            tests = {
                "needs": lambda t, x=x, y=y: y not in t[: t.index(x)],
                "barred": lambda t, x=x, y=y: y in t[: last(t, x)],
                "owes": lambda t, x=x, y=y: y not in t[last(t, x) + 1 :],
                "brings": lambda t, y=y: y not in t,
            }
            for kind, test in tests.items():
                base = min(n, count(lambda t, y=y: y in t)) if kind == "barred" else n
                broken = count(lambda t, x=x, test=test: x in t and test(t))
                if (x != y or kind == "barred") and base >= support and broken <= TOLERANCE * base:
                    found.add((kind, x, y))
    return found


@cache
def can_come(net, word):
    """The labels that some complete run has after the word."""
    pending = list(after(net, word))
    seen, labels = set(pending), set()
    for marking in pending:
        for t, following in firings(net, marking):
            if least(net, (), starts=[following]) is not None:
                labels.add(t.label)
                if following not in seen:
                    seen.add(following)
                    pending.append(following)
    return labels - {None}


def broken_by(net, log, held, prefix, x):
    if x is not END and x not in log.activities and log.cases >= 100:
        return {("unseen", x)}
    found = {("repeat" if y == x else "after", y) for y in prefix if ("barred", x, y) in held}
    for y in can_come(net, ()):
        needed = ("needs", x, y) in held and y not in prefix
        due = any(
            (("owes", w, y) in held and y not in prefix[k:] and w not in prefix[k + 1 :])
            or (("brings", w, y) in held and y not in prefix)
            for k, w in enumerate(prefix)
        )
        later = set() if x is END else can_come(net, (*prefix, x))
        if needed or (due and y != x and y in can_come(net, prefix) - later):
            found.add(("skip", y))
    return found


def excess(log, net):
    """The excess, and each finding's (kind, activity, steps, loss)."""
    sides, weights, taken = Counter(), Counter(), defaultdict(set)
    for variant in log.variants:
        sides[model_side(net, variant.activities)] += variant.count
    for side, count in sides.items():
        for k, step in enumerate((*side, END)):
            weights[side[:k]] += count
            taken[side[:k]].add(step)
    cases = Counter({v.activities: v.count for v in log.variants})
    held = rules(cases, net.labels, 20) & rules(sides, net.labels, 0)
    offered, steps = 0, []
    for prefix, weight in weights.items():
        offers = [x for x in net.labels if after(net, (*prefix, x))]
        offers += [END] * any(is_final(net, marking) for marking in after(net, prefix))
        offered += weight * len(offers)
        for x in set(offers) - taken[prefix]:
            if broken := broken_by(net, log, held, prefix, x):
                steps.append((x, weight, broken))
    total, findings = sum(weight for _, weight, _ in steps), []
    while steps:
        sums = Counter()
        for _, weight, broken in steps:
            sums.update(dict.fromkeys(broken, weight))
        best = min(sums, key=lambda key: (-sums[key], KINDS.index(key[0]), key[1]))
        own = Counter()
        for x, weight, broken in steps:
            if best in broken:
                own[x] += weight
        ranked = sorted(own, key=lambda x: (-own[x], x is END, x or ""))
        findings.append((*best, tuple(ranked), sums[best] / offered))
        steps = [step for step in steps if best not in step[2]]
    return total / offered, findings
