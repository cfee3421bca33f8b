"""An event log, reduced to what the measure needs."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain
from typing import Any

Trace = tuple[str, ...]
Overlaps = tuple[tuple[str, str], ...]
"""The sorted pairs of activities that run at the same time in one case."""

CASE_IDS_KEPT = 5
ID_END = b"\xff"
"""Ends each of the packed ids. UTF-8 never holds this byte."""
_ESCAPED_END = ID_END.decode(errors="surrogateescape")


@dataclass(frozen=True, slots=True)
class Variant:
    """A distinct trace, the number of cases that follow it, and the ids of the first few."""

    activities: Trace
    count: int
    case_ids: tuple[str, ...] = ()
    packed_ids: bytes = field(default=b"", repr=False, compare=False)
    """The ids of all cases, at a few bytes each where a `str` takes sixty; see `all_case_ids`."""
    overlaps: tuple[Overlaps, ...] = field(default=(), repr=False, compare=False)
    """Per case, in the order of the ids; empty if no case has any."""

    def all_case_ids(self) -> tuple[str, ...]:
        """One per case, in the order of the file. A log that no reader made may have fewer."""
        return _unpacked(self.packed_ids) or self.case_ids

    def take(self, cases: Sequence[int]) -> "Variant":
        """The variant with only these of its cases, which are numbered from 0 to `count` - 1."""
        ids = self.all_case_ids()
        packed = packed_ids(ids[case] for case in cases if case < len(ids))
        overlaps = [self.overlaps[case] for case in cases] if self.overlaps else ()
        return variant_of(self.activities, len(cases), packed, overlaps)


def variant_of(trace: Trace, count: int, ids: bytes, overlaps: Sequence[Overlaps] = ()) -> Variant:
    """A variant with all its cases' ids, from `packed_ids`."""
    first = _unpacked(ids, CASE_IDS_KEPT)
    rest = ids if count > CASE_IDS_KEPT else b""
    return Variant(trace, count, first, rest, tuple(overlaps) if any(overlaps) else ())


def packed_ids(ids: Iterable[str]) -> bytes:
    return _ESCAPED_END.join([*ids, ""]).encode(errors="surrogateescape")


def _unpacked(ids: bytes, most: int = -1) -> tuple[str, ...]:
    return tuple(ids.decode(errors="surrogateescape").split(_ESCAPED_END, most)[:-1])


@dataclass(frozen=True, eq=False)
class Log:
    """A multiset of traces. Variants are distinct, and kept most frequent first."""

    variants: tuple[Variant, ...] = field(repr=False)
    name: str = "log"
    notices: tuple[str, ...] = ()
    overlaps: Mapping[tuple[str, str], int] | None = field(default=None, repr=False)
    """Per sorted pair of activities, the cases where they overlap; None without start times."""
    keeps_starts: bool = False
    """Whether the traces hold lifecycle `start` events."""
    filter: Mapping[str, Any] | None = field(default=None, repr=False)
    """The filter that made this log from the one that was read, as plain data for JSON."""
    filter_text: str = ""
    """The same as a sentence."""

    def __post_init__(self) -> None:
        # One order, so that nothing downstream depends on the order of cases in the file.
        ordered = tuple(sorted(self.variants, key=lambda v: (-v.count, v.activities)))
        object.__setattr__(self, "variants", ordered)

    @cached_property
    def cases(self) -> int:
        return sum(v.count for v in self.variants)

    @cached_property
    def events(self) -> int:
        return sum(v.count * len(v.activities) for v in self.variants)

    @cached_property
    def activities(self) -> tuple[str, ...]:
        """The distinct activities, sorted."""
        return tuple(sorted(set[str]().union(*(v.activities for v in self.variants))))

    def with_variants(self, variants: Iterable[Variant]) -> "Log":
        """The log of some of its variants, which may have lost cases (`take`) or activities.

        Those that have become equal are merged, and the overlaps are those of the cases that stay.
        """
        equal: dict[Trace, list[Variant]] = defaultdict(list)
        for variant in variants:
            if variant.count:
                equal[variant.activities].append(variant)
        merged = tuple(map(_merged, equal.values()))
        # Overlaps that were given only for the whole log cannot be shared out.
        by_case = self.overlaps == {} or any(variant.overlaps for variant in self.variants)
        return replace(self, variants=merged, overlaps=overlaps_in(merged) if by_case else None)

    def counts(self) -> dict[str, int]:
        return {
            "cases": self.cases,
            "events": self.events,
            "variants": len(self.variants),
            "activities": len(self.activities),
        }


def overlaps_in(variants: Sequence[Variant]) -> dict[tuple[str, str], int]:
    """Per pair of activities that the variants hold, the cases where they overlap."""
    cases: Counter[tuple[str, str]] = Counter()
    for pairs, count in Counter(chain.from_iterable(v.overlaps for v in variants)).items():
        cases.update(dict.fromkeys(pairs, count))
    present = set[str]().union(*(v.activities for v in variants)) if cases else set()
    return {pair: cases[pair] for pair in sorted(cases) if present.issuperset(pair)}


def _merged(equal: list[Variant]) -> Variant:
    if len(equal) == 1:
        return equal[0]
    ids = packed_ids(case for variant in equal for case in variant.all_case_ids())
    overlaps: list[Overlaps] = []
    if any(variant.overlaps for variant in equal):
        overlaps = [pairs for v in equal for pairs in v.overlaps or [()] * v.count]
    return variant_of(equal[0].activities, sum(v.count for v in equal), ids, overlaps)


def log_of(traces: Iterable[Sequence[str]] | Mapping[Trace, int], name: str = "log") -> Log:
    """Build a log from traces, or from a mapping of traces to their counts."""
    counts = traces if isinstance(traces, Mapping) else Counter(map(tuple, traces))
    return Log(tuple(Variant(tuple(trace), count) for trace, count in counts.items()), name)
