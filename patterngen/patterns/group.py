"""What every kind of pattern provides."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from patterngen.kernels import Ints
from patterngen.log import CASE_IDS_KEPT, Log, Trace
from patterngen.patterns.pattern import Demand, Kind, Pattern
from patterngen.words import Words


@dataclass(frozen=True, eq=False)
class Group:
    """All patterns of one kind, in arrays. A *holder* is the merged variants that hold some."""

    kind: ClassVar[Kind]
    log: Log
    holders: Words
    """Heaviest first. What the letters mean is the kind's own affair."""
    members: Sequence[Sequence[int]]
    """Per holder, its variants."""
    holder_of: Ints
    """Per pattern; ascending."""
    demands: tuple[Demand, ...]
    demand_of: Ints

    def __len__(self) -> int:
        return len(self.holder_of)

    @property
    def weights(self) -> Ints:
        return self.holders.counts[self.holder_of]

    @property
    def notices(self) -> tuple[str, ...]:
        return ()

    def pattern(self, index: int) -> Pattern:
        raise NotImplementedError

    def as_seen(self) -> dict[Demand, Trace]:
        """For the demands that the log shows in another order than their own: that order."""
        return {}

    def case_ids(self, index: int) -> tuple[str, ...]:
        """A few of the cases that hold a pattern."""
        variants = self.members[self.holder_of[index]][:CASE_IDS_KEPT]
        ids = [case for k in variants for case in self.log.variants[k].case_ids]
        return tuple(ids[:CASE_IDS_KEPT])

    def counts(self) -> dict[str, int]:
        return {"patterns": len(self), "weight": int(self.weights.sum())}
