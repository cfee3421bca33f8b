"""What scoring gives."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from patterngen.alignment.moves import Alignment
from patterngen.log import Log, Trace, Variant
from patterngen.messages import Message
from patterngen.net import Net
from patterngen.patterns import PatternSet
from patterngen.patterns.pattern import Kind, Pattern
from patterngen.patterns.rules import Rule
from patterngen.settings import Matching, Settings


class Fulfilments(NamedTuple):
    """The patterns of one kind under one net; see `Score`."""

    partial: NDArray[np.float64]
    interleavings: NDArray[np.float64]
    covered: NDArray[np.float64]
    spread: float
    """Over the sampled orders, the sum of the squared weight that each stands for."""


ExcessKind = Literal["unseen", "repeat", "skip", "after"]


@dataclass(frozen=True)
class ExcessFinding:
    """The steps that a model offers against the log's rules about one activity."""

    kind: ExcessKind
    """The activity is not in the log, comes again, is left out, or comes before a step it bars."""
    activity: str
    steps: tuple[str | None, ...]
    """Heaviest first. None is the end of the case."""
    loss: float
    rule: Rule | None = field(repr=False)
    """The best-supported one that the first step breaks after `prefix`; None for `unseen`."""
    prefix: Trace = field(repr=False)
    """The heaviest one after which the model offers the first step."""


class Excess(NamedTuple):
    value: float | None = None
    findings: tuple[ExcessFinding, ...] = ()
    notices: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Score:
    """One net against one set of patterns, under both matchings."""

    patterns: PatternSet
    net: Net
    fulfilments: Mapping[Matching, NDArray[np.float64]]
    """Per pattern; NaN where the budget did not reach it."""
    covered: NDArray[np.float64]
    """Per pattern, the share of it that the budget reached."""
    margin: float
    """The sampling error of the weighted sum of fulfilments; 0 where no order was sampled."""
    fitness: float | None
    precision: float | None
    """Both are None if the budget aligned no variant, or if they were not asked for."""
    exact: bool
    notices: tuple[str, ...]
    budget: float
    excess: Excess = field(default_factory=Excess)
    solid: "Score | None" = None
    """The same without the thin pairs, if there are any and it was asked for."""


@dataclass(frozen=True)
class Finding:
    """The patterns that ask the same of a model."""

    kind: Kind
    activities: tuple[str, ...]
    weight: int
    fulfilment: float
    loss: float
    cases: int
    """The cases that hold one of its patterns; `weight` counts a case once per pattern."""
    patterns: NDArray[np.int64] = field(repr=False, compare=False)
    """Indices into the pattern set, largest loss first."""
    thin: bool = False
    """Whether nearly all of its loss rests on pairs whose rarer order very few cases show."""


@dataclass(frozen=True, eq=False)
class ModelResult:
    """One model's figures under one matching."""

    name: str
    exact: bool
    generalization: float
    repetitive: float | None
    concurrent: float | None
    fitness: float | None
    precision: float | None
    interval: tuple[float, float] | None
    """Where not exact: the range that holds the generalization."""
    coverage: float | None
    """Where not exact: the share of the patterns' weight that was scored."""
    findings: tuple[Finding, ...] = field(repr=False)
    """Largest loss first, fulfilled ones included."""
    notices: tuple[str, ...]
    score: Score = field(repr=False)
    baselines: Mapping[str, float | None] | None = None
    excess: float | None = None
    excess_findings: tuple[ExcessFinding, ...] = field(default=(), repr=False)
    """Largest loss first."""
    solid_generalization: float | None = None
    """Generalization without the thin pairs."""

    @property
    def overall(self) -> float | None:
        """The harmonic mean of generalization, fitness and precision."""
        return overall_of(self.generalization, self.fitness, self.precision)


def overall_of(*figures: float | None) -> float | None:
    known = [figure for figure in figures if figure is not None]
    if len(known) < len(figures):
        return None
    return len(known) / sum(1 / figure for figure in known) if min(known) > 0 else 0.0


@dataclass(frozen=True, eq=False)
class Result:
    """Models scored against one log."""

    log: Log
    settings: Settings
    patterns: PatternSet = field(repr=False)
    models: tuple[ModelResult, ...]

    @property
    def notices(self) -> tuple[str, ...]:
        """All that was assumed, left out or estimated."""
        of_models = (Message(f"{m.name}: ", notice) for m in self.models for notice in m.notices)
        return (*self.log.notices, *self.patterns.notices, *of_models)

    def to_dict(self) -> dict[str, Any]:
        """The result as `patterngen score --json` prints it."""
        return {
            "log": self.log.counts(),
            **filter_entry(self.log),
            "settings": vars(self.settings).copy(),
            "patterns": self.patterns.to_dict(),
            "models": [_model_dict(model) for model in self.models],
            "notices": [str(notice) for notice in self.notices],
        }


@dataclass(frozen=True)
class Witness:
    """An optimal alignment of `trace` that is best for one pattern."""

    trace: Trace
    moves: Alignment
    fulfilment: float
    """The share of the body's positions, or of the piece's events, that is synchronous."""


@dataclass(frozen=True)
class Evidence:
    """Why a pattern has its fulfilment. The pattern holds `start:stop` of every witness's trace."""

    pattern: Pattern
    witnesses: tuple[Witness, ...]
    """One for a repeat; one per order for a piece, least fulfilled first. Empty past the budget."""
    complete: bool
    """False if the witnesses are a selection of the orders."""


@dataclass(frozen=True)
class ExcessEvidence:
    """What shows an excess finding."""

    moves: Alignment
    """A short run that the model allows: synchronous moves for its visible steps, and silent."""
    position: int
    """Which of the visible steps is the excess one; their number, if it is the end of the case."""
    transitions: frozenset[str]
    """The ids of those that let it happen: the skip, the way back or the parallel split."""
    case: Variant
    """A real one that starts alike and keeps the rule."""

    @property
    def trace(self) -> Trace:
        return tuple(move.activity for move in self.moves if move.activity is not None)


def filter_entry(log: Log) -> dict[str, Any]:
    """For a result's JSON: the log's filter, if it has one."""
    return {} if log.filter is None else {"filter": dict(log.filter)}


def _model_dict(model: ModelResult) -> dict[str, Any]:
    keys = ("name", "exact", "generalization", "repetitive", "concurrent", "fitness", "precision")
    entry = {
        key: getattr(model, key) for key in (*keys, "excess", "overall", "solid_generalization")
    }
    if model.interval is not None:
        entry |= {"interval": list(model.interval), "coverage": model.coverage}
    entry["findings"] = [
        {
            "kind": finding.kind,
            "activities": list(finding.activities),
            "weight": finding.weight,
            "fulfilment": finding.fulfilment,
            "loss": finding.loss,
            "thin": finding.thin,
        }
        for finding in model.findings
    ]
    entry["excess_findings"] = [
        {"kind": f.kind, "activity": f.activity, "steps": list(f.steps), "loss": f.loss}
        for f in model.excess_findings
    ]
    if model.baselines is not None:
        entry["baselines"] = dict(model.baselines)
    return entry
