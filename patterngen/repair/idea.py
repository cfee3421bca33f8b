"""An edit with its measured effect, and how ideas are ranked."""

from dataclasses import dataclass, field
from typing import Any

from patterngen.measure.results import Finding, ModelResult
from patterngen.net import Net
from patterngen.patterns.pattern import Demand
from patterngen.repair.edits.draft import changed_nodes
from patterngen.repair.edits.edit import EditKind

EFFORT = 0.02
"""The cost of making any edit at all, as precision, so that a tiny free gain does not lead."""
PART = 0.001
"""The cost of one more place, transition or arc."""
DUPLICATE = 0.03
"""The cost of one more transition for an activity that has one already."""
REACH = 0.002
"""The cost of each activity that an edit is about, beyond two."""
STRAY = 0.01
"""The cost of letting two activities follow each other directly that never do so in the log.

Precision weighs by cases, so it hardly sees a flower grow in a part that few cases reach.
"""


@dataclass(frozen=True, eq=False)
class Idea:
    """An edit that was scored in full and meets the four conditions."""

    kind: EditKind
    description: str
    activities: tuple[str, ...]
    before: ModelResult = field(repr=False)
    after: ModelResult = field(repr=False)
    strays: int
    """The newly allowed direct successions that the log never shows."""
    language: bytes = field(repr=False)
    """A fingerprint, by which different edits with the same outcome are told."""

    @property
    def net(self) -> Net:
        return self.after.score.net

    @property
    def added(self) -> frozenset[str]:
        """The ids of the new and the changed places and transitions."""
        return changed_nodes(self.before.score.net, self.net)

    @property
    def gain(self) -> float:
        return self.after.generalization - self.before.generalization

    @property
    def precision_lost(self) -> float:
        return precision_of(self.before) - precision_of(self.after)

    @property
    def merit(self) -> float:
        burden = burden_of(self.before.score.net, self.net, self.activities)
        return merit(self.gain, burden, self.precision_lost, self.strays)

    def to_dict(self) -> dict[str, Any]:
        """The edit, and the net's figures after it."""
        about = {"kind": self.kind, "description": self.description}
        return about | {"activities": list(self.activities), **figures_of(self.after)}


@dataclass(frozen=True, eq=False)
class Advice:
    """What trying edits for one finding came to."""

    finding: Finding
    ideas: tuple[Idea, ...]
    """Best first. Each lessens the finding's loss."""
    reason: str | None
    """Why there is no idea, as a sentence."""


def demand_of(finding: Finding) -> Demand:
    """What stays the same of a finding from one net to the next."""
    return Demand(finding.kind, finding.activities)


def merit(gain: float, burden: float, precision_lost: float = 0, strays: int = 0) -> float:
    """Generalization gained per cost in precision and size."""
    cost = EFFORT + burden + max(precision_lost, 0) + STRAY * strays
    return round(gain / cost, 10)  # So that the last bits of a sum decide no rank.


def burden_of(old: Net, new: Net, activities: tuple[str, ...]) -> float:
    """What an edit costs the reader of the net."""
    parts, duplicates = new.size - old.size, _duplicates_in(new) - _duplicates_in(old)
    others = len(set(activities)) - 2
    return PART * max(parts, 0) + DUPLICATE * duplicates + REACH * max(others, 0)


def _duplicates_in(net: Net) -> int:
    return len(net.transitions) - net.silent - len(net.labels)


def precision_of(model: ModelResult) -> float:
    assert model.precision is not None, "only exact scores are edited"
    return model.precision


def figures_of(model: ModelResult) -> dict[str, Any]:
    figures = {key: getattr(model, key) for key in ("generalization", "fitness", "precision")}
    return figures | {"size": model.score.net.size}
