"""A model's excess, and its sharing out among findings.

A step can break several rules. The kind and activity that most of the remaining weight breaks takes
all those steps, and so on, so every step has one finding and the losses add up to the excess.
"""

from contextlib import suppress

import numpy as np

from patterngen.alignment.aligner import Aligner, GaveUp
from patterngen.kernels import Codes, Flags, Ints, inner_kernel
from patterngen.log import Log
from patterngen.measure.clock import Clock
from patterngen.measure.excess.estimate import sampled_breaches
from patterngen.measure.excess.steps import (
    AFTER,
    CUT_OFF,
    REPEAT,
    SET_BITS,
    SKIP,
    UNSEEN,
    Breaches,
    Limits,
    breaches_of,
    members_of,
    sets_of,
)
from patterngen.measure.fitness_precision import Sides
from patterngen.measure.results import Excess, ExcessFinding, ExcessKind
from patterngen.patterns.rules import (
    BARRED,
    BRINGS,
    LEAST_SUPPORT,
    NEEDS,
    OWES,
    rules_among,
    rules_of,
)

CASES_FOR_UNSEEN = 100
"""In a smaller log, an activity may well be missing by chance."""
_KINDS: dict[int, ExcessKind] = {UNSEEN: "unseen", REPEAT: "repeat", SKIP: "skip", AFTER: "after"}
_OUT_OF_TIME = "The budget did not reach excess."


def excess_of(log: Log, aligner: Aligner, sides: Sides | None, clock: Clock) -> Excess:
    if log.cases < LEAST_SUPPORT:
        return Excess()
    if sides is None:
        return Excess(notices=(_OUT_OF_TIME,))
    labels = aligner.net.labels
    counts = rules_of(log, labels)
    holds = counts.holding(LEAST_SUPPORT) & rules_among(sides.words, len(labels)).holding(0)
    holds[NEEDS] &= _on_some_run(aligner, sides, holds[NEEDS].any(axis=0))
    limits = Limits(sets_of(holds), (counts.cases == 0) & (log.cases >= CASES_FOR_UNSEEN))
    notices: tuple[str, ...] = ()
    if aligner.automaton is None:
        breaches = sampled_breaches(sides, aligner, limits, clock.part("Estimating excess", 1))
        notices = ("Excess is an estimate too, from the same prefixes.",)
    else:
        clock = clock.part("Finding excess", 1)
        breaches = breaches_of(aligner.automaton.states, sides.words, sides.tree, limits, clock)
    if not breaches.offered:
        return Excess(notices=(_OUT_OF_TIME,))

    cells = limits.rules.shape[2]
    owners = np.full(len(breaches.rows), -1, np.int64)
    _share_out(breaches.rows, breaches.weights, owners, np.zeros(CUT_OFF * cells * SET_BITS, int))
    findings = []
    for owner in np.unique(owners).tolist():
        kind, y = divmod(owner, cells * SET_BITS)
        own = np.flatnonzero(owners == owner)
        steps, row, prefix = _heaviest(breaches, own, sides)
        broken = _rules_broken(kind, y, row, prefix, holds)
        rules = [counts.rule(*rule, y, labels) for rule in broken]
        findings.append(
            ExcessFinding(
                kind=_KINDS[kind],
                activity=labels[y],
                steps=tuple((*labels, None)[step] for step in steps),
                loss=int(breaches.weights[own].sum()) / breaches.offered,
                rule=max(rules, key=lambda r: (r.support, -r.exceptions), default=None),
                prefix=tuple(labels[letter] for letter in prefix.tolist()),
            )
        )
    # The sort is stable, and the owners' order is that of the ties.
    findings.sort(key=lambda finding: -finding.loss)
    return Excess(int(breaches.weights.sum()) / breaches.offered, tuple(findings), notices)


def _on_some_run(aligner: Aligner, sides: Sides, asked: Flags) -> Flags:
    """Per label that is asked about, whether a complete run has it."""
    labels = np.arange(len(asked))
    if aligner.automaton is not None:
        return np.isin(labels, aligner.automaton.states.labels)
    found = np.isin(labels, sides.words.letters)
    for label in np.flatnonzero(asked & ~found).tolist():
        with suppress(GaveUp):
            found[label] = aligner.can_come(sides.words.letters[:0], label)
    return found


def _heaviest(breaches: Breaches, own: Ints, sides: Sides) -> tuple[list[int], Ints, Codes]:
    """The steps of some breaches, heaviest first; the first one's heaviest prefix and its row."""
    steps = breaches.rows[own, 0]
    weights = np.bincount(steps, breaches.weights[own])
    ranked = np.argsort(-weights, kind="stable")[: np.count_nonzero(weights)].tolist()
    own = own[steps == ranked[0]]
    cases, side, length = breaches.heaviest[own].T
    best = np.lexsort((length, -cases))[0]
    return ranked, breaches.rows[own[best]], sides.words.word(side[best])[: length[best]]


def _rules_broken(
    kind: int, y: int, row: Ints, prefix: Codes, holds: Flags
) -> list[tuple[int, int]]:
    """The kind and the `x` of each rule about `y` that a step breaks after a prefix."""
    step, word = int(row[0]), prefix.tolist()
    if kind != SKIP:
        return [] if kind == UNSEEN else [(BARRED, step)]
    since = word[len(word) - word[::-1].index(y) :] if y in word else word
    broken = [] if y in word else [(NEEDS, step)]
    if y in members_of(row[1:].reshape(CUT_OFF + 1, -1)[CUT_OFF]):
        broken += [(OWES, x) for x in dict.fromkeys(since)]
        broken += [(BRINGS, x) for x in dict.fromkeys(word) if y not in word]
    return [(rule, x) for rule, x in broken if holds[rule, x, y]]


@inner_kernel
def _share_out(rows: Ints, weights: Ints, owners: Ints, totals: Ints) -> None:
    """Give each breach its finding in `owners`, as the number of one of its row's bits.

    `totals` is scratch space: per bit, the weight of the breaches that have it and no owner yet.
    """
    for k in range(len(rows)):
        _add(rows[k], weights[k], totals)
    while True:
        best = 0
        for bit in range(len(totals)):
            if totals[bit] > totals[best]:
                best = bit
        if not totals[best]:
            return
        for k in range(len(rows)):
            if owners[k] < 0 and rows[k, 1 + best // SET_BITS] >> best % SET_BITS & 1:
                owners[k] = best
                _add(rows[k], -weights[k], totals)


@inner_kernel
def _add(row: Ints, weight: int, totals: Ints) -> None:
    """Add the weight to the total of each of a breach's bits."""
    for cell in range(len(totals) // SET_BITS):
        rest, bit = row[1 + cell], cell * SET_BITS
        while rest:
            totals[bit] += weight * (rest & 1)
            rest, bit = rest >> 1, bit + 1
