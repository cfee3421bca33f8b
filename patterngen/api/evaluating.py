"""Scoring models, and explaining a finding."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from patterngen import measure
from patterngen.api.arguments import DEFAULTS, check_mapping, read_models
from patterngen.binding import bind
from patterngen.errors import blaming, check_type
from patterngen.io.logs.read import read_log
from patterngen.log import Log
from patterngen.measure.results import Evidence, Finding, ModelResult, Result
from patterngen.net import Net
from patterngen.patterns import find_patterns
from patterngen.progress import Progress, no_progress
from patterngen.settings import Settings


def evaluate(
    log: Any,
    models: Any,
    settings: Settings = DEFAULTS,
    *,
    mapping: Mapping[str, str | None] | None = None,
    baselines: bool = False,
    progress: Progress = no_progress,
) -> Result:
    """Score one model, a list of models, or a dictionary of models by name, against a log.

    `mapping` gives labels of the models another activity, or None to make them silent.
    """
    check_type("settings", settings, Settings, "Several models go in one list.")
    nets = read_models(models)
    measure.prepare()
    log = read_log(log, progress=progress)
    check_mapping(mapping or {}, nets)
    return evaluate_mapped(log, [(net, mapping) for net in nets], settings, baselines, progress)


def evaluate_mapped(
    log: Log,
    models: Sequence[tuple[Net, Mapping[str, str | None] | None]],
    settings: Settings,
    baselines: bool,
    progress: Progress,
) -> Result:
    """Each net with a mapping of its own, as a saved workspace has them."""
    patterns = find_patterns(log, settings, progress)
    results = []
    for net, mapping in models:
        report = _about(net.name, progress)
        with blaming(net.name):
            bound = bind(net, log, mapping)
            score = measure.score(patterns, bound, budget=settings.budget, progress=report)
            result = measure.summarise(score, settings.matching)
        results.append(_with_baselines(result, settings, report) if baselines else result)
    return Result(log, settings, patterns, tuple(results))


def explain(model: ModelResult, finding: Finding) -> Evidence:
    """The alignments behind a finding: those of its pattern with the largest loss."""
    check_type("model", model, ModelResult, "Take one from the models that evaluate gives.")
    check_type("finding", finding, Finding)
    return measure.explain(model.score, int(finding.patterns[0]))


def _with_baselines(model: ModelResult, settings: Settings, progress: Progress) -> ModelResult:
    from patterngen.baselines import MEASURES, baselines

    score = model.score
    values = baselines(score.patterns.log, score.net, budget=settings.budget, progress=progress)
    notices = [f"{m.title}: {values.missing[m.key]}." for m in MEASURES if m.key in values.missing]
    return replace(model, baselines=values, notices=(*model.notices, *notices))


def _about(name: str, progress: Progress) -> Progress:
    return lambda stage, share: progress(f"{name}: {stage}", share)
