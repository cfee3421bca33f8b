"""All patterns of a log, numbered across their kinds."""

from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property

import numpy as np

from patterngen.kernels import Ints, offsets
from patterngen.log import Log, Trace
from patterngen.patterns.group import Group
from patterngen.patterns.local_oracle import Pairs
from patterngen.patterns.oracles import Verdict, concurrency
from patterngen.patterns.pattern import Demand, Pattern
from patterngen.patterns.pieces import Pieces, find_pieces
from patterngen.patterns.repeats import find_repeats
from patterngen.patterns.thin_pairs import cases_in_order, thin_among, without
from patterngen.progress import Progress, no_progress, reporting_waits
from patterngen.settings import Settings

_TOO_LONG = 10**4300


@dataclass(frozen=True, eq=False)
class PatternSet:
    """Found once per log and oracle; serves every model."""

    log: Log
    groups: tuple[Group, ...]
    pairs: frozenset[tuple[str, str]]
    """The sorted pairs that the oracle calls concurrent; for `local`, in some context."""
    thin_pairs: frozenset[tuple[str, str]] = frozenset()
    """Those of them whose rarer order very few cases show."""
    solid_verdict: Verdict | None = field(default=None, repr=False)
    """The oracle's answer without the thin pairs, if there are any."""
    _solid: list[Pieces] = field(default_factory=list, repr=False)

    def __len__(self) -> int:
        return sum(map(len, self.groups))

    def __getitem__(self, index: int) -> Pattern:
        group, own = self.locate(index)
        return group.pattern(own)

    def case_ids(self, index: int) -> tuple[str, ...]:
        """As `self[index].case_ids`, without writing out the pattern's trace."""
        group, own = self.locate(index)
        return group.case_ids(own)

    def locate(self, index: int) -> tuple[Group, int]:
        """A pattern's group, and its number there."""
        own = int(index)
        for group in self.groups:
            if 0 <= own < len(group):
                return group, own
            own -= len(group)
        raise IndexError(f"there is no pattern {index}")

    def orders_of(self, a: str, b: str) -> tuple[int, int]:
        """The cases in which `b` comes right after `a`, and those in which `a` after `b`."""
        first, second = (self.log.activities.index(name) for name in (a, b))
        cases = cases_in_order(self.log)
        return cases.get((first, second), 0), cases.get((second, first), 0)

    def solid_pieces(self, progress: Progress = no_progress) -> Pieces | None:
        """The concurrent patterns without the thin pairs; None if there is no thin pair."""
        if self.solid_verdict is None:
            return None
        if not self._solid:
            self._solid.append(find_pieces(self.log, self.solid_verdict, progress))
        return self._solid[0]

    def as_seen(self, demand: Demand) -> Trace:
        """A demand's activities for a reader: a body starts where its heaviest pattern does."""
        return self._seen.get(demand, demand.activities)

    @cached_property
    def _seen(self) -> dict[Demand, Trace]:
        return {demand: seen for group in self.groups for demand, seen in group.as_seen().items()}

    @cached_property
    def weights(self) -> Ints:
        return np.concatenate([group.weights for group in self.groups])

    @cached_property
    def demands(self) -> tuple[Demand, ...]:
        return tuple(demand for group in self.groups for demand in group.demands)

    @cached_property
    def demand_of(self) -> Ints:
        """Per pattern, an index into `demands`."""
        first = offsets([len(group.demands) for group in self.groups])
        return np.concatenate([g.demand_of + first[k] for k, g in enumerate(self.groups)])

    @cached_property
    def cases(self) -> Ints:
        """Per demand, the cases that hold one of its patterns."""
        parts = []
        for group in self.groups:
            size = max(len(group.demands), 1)
            # One key per (holder, demand), so that a holder's cases count once.
            holders, demands = np.divmod(np.unique(group.holder_of * size + group.demand_of), size)
            parts.append(np.bincount(demands, group.holders.counts[holders], len(group.demands)))
        return np.concatenate(parts).astype(np.int64)

    @cached_property
    def notices(self) -> tuple[str, ...]:
        if not len(self):
            return (
                "The log has no repetitive or concurrent patterns under these settings. Every "
                "model scores 1: the measure has nothing to say about this log.",
            )
        return tuple(notice for group in self.groups for notice in group.notices)

    def counts(self) -> dict[str, dict[str, int]]:
        return {group.kind: group.counts() for group in self.groups}

    def to_dict(self) -> dict[str, dict[str, int | str]]:
        """`counts` for JSON. One with more digits than Python reads is a text: "1.234568e+5000"."""
        return {
            kind: {name: n if n < _TOO_LONG else f"{Decimal(n):.6e}" for name, n in own.items()}
            for kind, own in self.counts().items()
        }


def find_patterns(log: Log, settings: Settings, progress: Progress = no_progress) -> PatternSet:
    with reporting_waits(progress):
        progress("Finding concurrent activities", None)
        verdict = concurrency(log, settings)
        groups = (find_repeats(log, progress), find_pieces(log, verdict, progress))
    pairs = frozenset[tuple[int, int]]().union(*verdict)
    # Overlaps in time are evidence of their own, whatever order the events end in.
    thin = frozenset() if settings.oracle == "overlap" else thin_among(pairs, log)

    def named(chosen: Pairs) -> frozenset[tuple[str, str]]:
        return frozenset((log.activities[a], log.activities[b]) for a, b in chosen)

    solid = without(verdict, thin) if thin else None
    return PatternSet(log, groups, named(pairs), named(thin), solid)
