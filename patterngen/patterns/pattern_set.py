"""All patterns of a log, numbered across their kinds."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from patterngen.kernels import Ints, offsets
from patterngen.log import Log, Trace
from patterngen.patterns.group import Group
from patterngen.patterns.oracles import concurrency
from patterngen.patterns.pattern import Demand, Pattern
from patterngen.patterns.pieces import find_pieces
from patterngen.patterns.repeats import find_repeats
from patterngen.progress import Progress, no_progress
from patterngen.settings import Settings


@dataclass(frozen=True, eq=False)
class PatternSet:
    """Found once per log and oracle; serves every model."""

    log: Log
    groups: tuple[Group, ...]
    pairs: frozenset[tuple[str, str]]
    """The sorted pairs that the oracle calls concurrent; for `local`, in some context."""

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


def find_patterns(log: Log, settings: Settings, progress: Progress = no_progress) -> PatternSet:
    progress("Finding concurrent activities", None)
    verdict = concurrency(log, settings)
    progress("Finding repeats", None)
    groups = (find_repeats(log), find_pieces(log, verdict, progress))
    names = log.activities
    pairs = frozenset((names[a], names[b]) for found in verdict for a, b in found)
    return PatternSet(log, groups, pairs)
