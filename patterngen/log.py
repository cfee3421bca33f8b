"""An event log, reduced to what the measure needs."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

Trace = tuple[str, ...]

CASE_IDS_KEPT = 5


@dataclass(frozen=True, slots=True)
class Variant:
    """A distinct trace, the number of cases that follow it, and the ids of the first few."""

    activities: Trace
    count: int
    case_ids: tuple[str, ...] = ()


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

    def counts(self) -> dict[str, int]:
        return {
            "cases": self.cases,
            "events": self.events,
            "variants": len(self.variants),
            "activities": len(self.activities),
        }


def log_of(traces: Iterable[Sequence[str]] | Mapping[Trace, int], name: str = "log") -> Log:
    """Build a log from traces, or from a mapping of traces to their counts."""
    counts = traces if isinstance(traces, Mapping) else Counter(map(tuple, traces))
    return Log(tuple(Variant(tuple(trace), count) for trace, count in counts.items()), name)
