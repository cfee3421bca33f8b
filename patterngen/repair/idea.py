"""An edit with its measured effect, and how ideas are ranked."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple, get_args

from patterngen.measure.results import ExcessFinding, ExcessKind, Finding, ModelResult
from patterngen.net import Net, duplicates_in, unfree_choices
from patterngen.patterns.pattern import Demand
from patterngen.repair.conditions import NOISE
from patterngen.repair.edits.draft import changed_nodes
from patterngen.repair.edits.edit import EditKind, Tightening
from patterngen.repair.language import cases_lost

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
MISFIT = 10
"""The cost of losing fitness or generalization, per unit. A go may lose only a little of them."""
TIED_CHOICE = 0.05
"""The cost of a net that is no longer free-choice, which BPMN cannot draw as plainly."""

AnyFinding = Finding | ExcessFinding


@dataclass(frozen=True, eq=False)
class Idea:
    """An edit that was scored in full and meets the conditions of its direction."""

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
    def tightens(self) -> bool:
        return self.kind in get_args(Tightening)

    @property
    def excess_removed(self) -> float:
        return (self.before.excess or 0) - (self.after.excess or 0)

    @property
    def overall_gain(self) -> float:
        return (self.after.overall or 0) - (self.before.overall or 0)

    @cached_property
    def cases_lost(self) -> int:
        """The cases that fit the net before the edit, and no longer do."""
        log, old = self.before.score.patterns.log, self.before.score.net
        return cases_lost(log, old, self.net) if self.tightens else 0

    @cached_property
    def merit(self) -> float:
        """Comparable among the ideas of one direction."""
        old = self.before.score.net
        burden = burden_of(old, self.net, self.activities)
        if not self.tightens:
            return merit(self.gain, burden, self.precision_lost, self.strays)
        burden += TIED_CHOICE * (unfree_choices(old) == 0 < unfree_choices(self.net))
        less_fit = (self.before.fitness or 0) - (self.after.fitness or 0)
        return tightening_merit(self.excess_removed, burden, max(less_fit, 0) + max(-self.gain, 0))

    def to_dict(self) -> dict[str, Any]:
        """The edit, and the net's figures after it."""
        about = {"kind": self.kind, "description": self.description}
        return about | {
            "activities": list(self.activities),
            **figures_of(self.after),
            "direction": "tighten" if self.tightens else "widen",
            "cases_lost": self.cases_lost,
        }


@dataclass(frozen=True, eq=False)
class Advice:
    """What trying edits for one finding came to."""

    finding: AnyFinding
    ideas: tuple[Idea, ...]
    """Best first. Each lessens the finding's loss."""
    reason: str | None
    """Why there is no idea, as a sentence."""


class Breach(NamedTuple):
    kind: ExcessKind
    activity: str


def demand_of(finding: AnyFinding) -> Demand | Breach:
    """What stays the same of a finding from one net to the next."""
    if isinstance(finding, ExcessFinding):
        return Breach(finding.kind, finding.activity)
    return Demand(finding.kind, finding.activities)


def share_won(after: ModelResult, finding: AnyFinding) -> float:
    """Of a finding's loss."""
    key = demand_of(finding)
    findings = after.excess_findings if isinstance(key, Breach) else after.findings
    loss = next((other.loss for other in findings if demand_of(other) == key), 0)
    return round(1 - loss / finding.loss, 9) if loss < finding.loss - NOISE else 0


def best_first(ideas: list[Idea], finding: AnyFinding) -> tuple[Idea, ...]:
    """Half a remedy is cheap, but calls for a second edit; so merit counts by the share won."""
    distinct: dict[bytes, Idea] = {}
    for idea in sorted(ideas, key=lambda idea: -idea.merit * share_won(idea.after, finding)):
        distinct.setdefault(idea.language, idea)
    return tuple(distinct.values())


def merit(gain: float, burden: float, precision_lost: float = 0, strays: int = 0) -> float:
    """Generalization gained per cost in precision and size."""
    cost = EFFORT + burden + max(precision_lost, 0) + STRAY * strays
    return round(gain / cost, 10)  # So that the last bits of a sum decide no rank.


def tightening_merit(excess_removed: float, burden: float, misfit: float) -> float:
    """Excess removed per cost in fitness, generalization and size."""
    return merit(excess_removed, burden + MISFIT * misfit)


def reach_of(activities: tuple[str, ...]) -> float:
    return REACH * max(len(set(activities)) - 2, 0)


def burden_of(old: Net, new: Net, activities: tuple[str, ...]) -> float:
    """What an edit costs the reader of the net."""
    parts, duplicates = new.size - old.size, duplicates_in(new) - duplicates_in(old)
    return PART * max(parts, 0) + DUPLICATE * duplicates + reach_of(activities)


def precision_of(model: ModelResult) -> float:
    assert model.precision is not None, "only exact scores are edited"
    return model.precision


def figures_of(model: ModelResult) -> dict[str, Any]:
    figures = {key: getattr(model, key) for key in ("generalization", "fitness", "precision")}
    return figures | {
        "size": model.score.net.size,
        "excess": model.excess,
        "overall": model.overall,
    }
