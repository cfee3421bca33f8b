"""The public functions. Each takes files as well as what `read_log` and `read_model` return."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from patterngen import discovery, measure, repair
from patterngen.binding import bind
from patterngen.errors import InputError, blaming, check_type
from patterngen.io.logs.read import read_log
from patterngen.io.models.pnml.writing import pnml_of
from patterngen.io.models.read import read_model
from patterngen.measure.results import Evidence, Finding, ModelResult, Result
from patterngen.net import Net
from patterngen.patterns import find_patterns
from patterngen.progress import Progress, no_progress
from patterngen.settings import Settings

_DEFAULTS = Settings()


def evaluate(
    log: Any,
    models: Any,
    settings: Settings = _DEFAULTS,
    *,
    mapping: Mapping[str, str | None] | None = None,
    baselines: bool = False,
    progress: Progress = no_progress,
) -> Result:
    """Score one model, a list of models, or a dictionary of models by name, against a log.

    `mapping` gives labels of the models another activity, or None to make them silent.
    """
    check_type("settings", settings, Settings, "Several models go in one list.")
    nets = _read_models(models)
    log = read_log(log, progress=progress)
    _check_mapping(mapping or {}, nets)
    patterns = find_patterns(log, settings, progress)
    results = []
    for net in nets:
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


def discover(
    log: Any,
    miner: discovery.Miner,
    *,
    epsilon: float = discovery.EPSILON,
    eta: float = discovery.ETA,
    noise: float = discovery.NOISE,
    progress: Progress = no_progress,
) -> Net:
    """The net of Split Miner (`epsilon`, `eta`) or of Inductive Miner (`noise`)."""
    log = read_log(log, progress=progress)
    return discovery.discover(log, miner, epsilon=epsilon, eta=eta, noise=noise, progress=progress)


def improve(
    log: Any,
    model: Any,
    settings: Settings = _DEFAULTS,
    *,
    precision_budget: float = repair.PRECISION_BUDGET,
    mapping: Mapping[str, str | None] | None = None,
    progress: Progress = no_progress,
) -> repair.Improvement:
    """Apply the best edits in turn, for as long as precision falls by no more than the budget."""
    check_type("settings", settings, Settings)
    net, log = read_model(model), read_log(log, progress=progress)
    _check_mapping(mapping or {}, [net])
    patterns = find_patterns(log, settings, progress)
    with blaming(net.name):
        bound = bind(net, log, mapping)
        return repair.improve(
            patterns, bound, settings, precision_budget=precision_budget, progress=progress
        )


def write_model(model: Any, path: str | PathLike[str]) -> None:
    """Save a model as PNML."""
    Path(path).write_bytes(pnml_of(read_model(model)))


def _read_models(models: Any) -> list[Net]:
    if isinstance(models, Mapping):
        nets = [read_model(model) for model in models.values()]
        nets = [replace(net, name=str(name)) for name, net in zip(models, nets, strict=True)]
    else:
        several = isinstance(models, list | tuple | Iterator) and not _is_one_model(models)
        nets = [read_model(model) for model in (models if several else [models])]
    if not nets:
        raise InputError("There is no model to score.")
    named: dict[str, Net] = {}
    for net in nets:
        name, number = net.name, 1
        while name in named:
            number += 1
            name = f"{net.name} ({number})"
        named[name] = replace(net, name=name)
    return list(named.values())


def _is_one_model(models: Any) -> bool:
    """An open file can be iterated, and pm4py's net comes as a tuple with its markings."""
    marked = isinstance(models, list | tuple) and len(models) > 1 and isinstance(models[1], Mapping)
    return marked or hasattr(models, "read")


def _check_mapping(mapping: Mapping[str, str | None], nets: list[Net]) -> None:
    for label in mapping:
        if not any(label in net.labels for net in nets):
            raise InputError(f"No model has the label {label!r}, so it cannot be mapped.")


def _with_baselines(model: ModelResult, settings: Settings, progress: Progress) -> ModelResult:
    from patterngen.baselines import MEASURES, baselines

    score = model.score
    values = baselines(score.patterns.log, score.net, budget=settings.budget, progress=progress)
    notices = [f"{m.title}: {values.missing[m.key]}." for m in MEASURES if m.key in values.missing]
    return replace(model, baselines=values, notices=(*model.notices, *notices))


def _about(name: str, progress: Progress) -> Progress:
    return lambda stage, share: progress(f"{name}: {stage}", share)
