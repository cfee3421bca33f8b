"""What one of two models allows and the other does not, weighed by the cases that do it."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from itertools import pairwise, permutations
from typing import Literal, NamedTuple

from patterngen.alignment.footprint import Footprint, footprint_of
from patterngen.errors import InputError
from patterngen.log import Log
from patterngen.net import Net

ContrastKind = Literal["present", "optional", "repeatable", "parallel", "beside"]
"""`parallel` activities are all so with each other; with `beside`, the first is with the rest."""
Variants = frozenset[int]

ALIKE = 0.8
"""Activities are named together if they share this much of their cases."""


class Contrast(NamedTuple):
    kind: ContrastKind
    activities: tuple[str, ...]
    side: int
    """The model that allows it: 0 or 1."""
    cases: int
    """Those that do it, and so cannot fit the other model."""
    looping: bool = False
    """Whether all of them can repeat: a loop may then be what lets them come in any order."""


class Contrasts(NamedTuple):
    found: tuple[Contrast, ...]
    """Most cases first."""
    complete: bool
    """False if a model has too many states to compare more than the labels."""


class _Index:
    """The variants of a log that have an activity, repeat it, or have two in a row."""

    def __init__(self, log: Log) -> None:
        self.counts = [variant.count for variant in log.variants]
        self.having: dict[str, set[int]] = defaultdict(set)
        self.repeating: dict[str, set[int]] = defaultdict(set)
        self.in_a_row: dict[tuple[str, str], set[int]] = defaultdict(set)
        for number, variant in enumerate(log.variants):
            for activity, times in Counter(variant.activities).items():
                self.having[activity].add(number)
                if times > 1:
                    self.repeating[activity].add(number)
            for pair in set(pairwise(variant.activities)):
                self.in_a_row[pair].add(number)

    def cases(self, variants: Variants) -> int:
        return sum(map(self.counts.__getitem__, variants))


def contrasts(log: Log, first: Net, second: Net) -> Contrasts:
    index, complete = _Index(log), True
    try:
        prints = [footprint_of(first), footprint_of(second)]
    except InputError:
        prints, complete = [Footprint(frozenset(net.labels)) for net in (first, second)], False
    found = [c for side in (0, 1) for c in _only_in(prints[side], prints[1 - side], side, index)]
    return Contrasts(tuple(sorted(found, key=lambda c: (-c.cases, c))), complete)


def _only_in(one: Footprint, other: Footprint, side: int, index: _Index) -> Iterator[Contrast]:
    shared, everyone = one.possible & other.possible, frozenset(range(len(index.counts)))
    optional = shared & one.optional - other.optional
    repeatable = shared & one.repeatable - other.repeatable
    kinds: dict[ContrastKind, dict[str, Variants]] = {
        "present": {a: frozenset(index.having[a]) for a in one.possible - other.possible},
        "optional": {a: everyone - index.having[a] for a in optional},
        "repeatable": {a: frozenset(index.repeating[a]) for a in repeatable},
    }
    for kind, doing in kinds.items():
        for activities, variants in _alike(doing, index):
            yield Contrast(kind, activities, side, index.cases(variants))
    lacking = {
        pair: frozenset(index.in_a_row[pair])
        for pair in one.parallel - other.successions
        if shared.issuperset(pair)
    }
    while lacking:
        activities, together = _heaviest_group(lacking, one, index)
        lead, members = activities[0], set(activities)
        pairs = [p for p in lacking if members.issuperset(p) and (together or lead in p)]
        cases = index.cases(frozenset().union(*map(lacking.pop, pairs)))
        looping = members <= one.repeatable
        yield Contrast("parallel" if together else "beside", activities, side, cases, looping)


def _alike(
    doing: Mapping[str, Variants], index: _Index
) -> Iterator[tuple[tuple[str, ...], Variants]]:
    waiting = sorted(doing, key=lambda a: (-index.cases(doing[a]), a))
    while waiting:
        lead = doing[waiting[0]]
        group = tuple(
            a
            for a in waiting
            if index.cases(lead & doing[a]) >= ALIKE * index.cases(lead | doing[a])
        )
        waiting = [a for a in waiting if a not in group]
        yield group, lead.union(*(doing[a] for a in group))


def _heaviest_group(
    lacking: Mapping[tuple[str, str], Variants], allowed: Footprint, index: _Index
) -> tuple[tuple[str, ...], bool]:
    """The activity whose pairs have most cases, then its partners; and whether all are parallel."""
    partners: dict[str, dict[str, Variants]] = defaultdict(dict)
    for pair, variants in lacking.items():
        for a, b in permutations(pair):
            partners[a][b] = partners[a].get(b, frozenset()) | variants
    weights = {a: index.cases(frozenset().union(*of.values())) for a, of in partners.items()}
    lead = min(partners, key=lambda a: (-weights[a], -len(partners[a]), a))
    others = sorted(partners[lead], key=lambda b: (-index.cases(partners[lead][b]), b))
    if allowed.parallel.issuperset(permutations(others, 2)):
        return tuple(sorted([lead, *others])), True
    return (lead, *others), False
