"""Results as text."""

from typing import Any

from patterngen.cli.terminal import print_table, print_text
from patterngen.log import Log
from patterngen.measure.results import ModelResult, Result
from patterngen.views.findings import has_patterns, unfulfilled
from patterngen.views.text.excess_sentences import excess_sentence, has_too_few_cases, whole_steps
from patterngen.views.text.finding_sentences import finding_sentence, sentences, whole_list
from patterngen.views.text.numbers import counted
from patterngen.views.text.verdict import verdict_points

_FINDINGS_SHOWN = 5
_VARIANTS_SHOWN = 10
_HEADER = (
    "Model",
    "Generalization",
    "Repetitive",
    "Concurrent",
    "Fitness",
    "Precision",
    "Excess",
    "Overall",
)


def print_result(result: Result) -> None:
    print_text(_log_line(result.log))
    kinds = " and ".join(f"{len(group):,} {group.kind}" for group in result.patterns.groups)
    settings = result.settings
    print_text(f"{kinds} patterns ({settings.oracle} oracle, {settings.matching} matching)")
    print()
    print_scores({model.name: model for model in result.models})
    if any(model.baselines for model in result.models):
        print()
        _print_baselines(result)
    print()
    for point in verdict_points(result):
        print_text(sentences(point.claim, point.detail))
    for model in result.models:
        _print_findings(model)


def _print_findings(model: ModelResult) -> None:
    def show(title: str, count: int, entries: list[tuple[str, str]]) -> None:
        if entries:
            print()
            print_text(f"{title} ({len(entries)} of {count:,})")
        for number, (sentence, whole) in enumerate(entries, 1):
            print_text(sentence, f"  {number}. ", "     ")
            if whole:
                print_text(whole, "     ", "     ")

    little, much, patterns = unfulfilled(model), model.excess_findings, model.score.patterns
    show(
        f"Largest findings of {model.name}: where it allows too little",
        len(little),
        [(finding_sentence(f, model), whole_list(f, patterns)) for f in little[:_FINDINGS_SHOWN]],
    )
    show(
        f"Largest excess of {model.name}: where it allows too much",
        len(much),
        [(excess_sentence(f, model), whole_steps(f)) for f in much[:_FINDINGS_SHOWN]],
    )


def print_scores(models: dict[str, ModelResult]) -> None:
    print_table(_HEADER, ((name, *_figures(model)) for name, model in models.items()))
    for name, model in models.items():
        if model.interval is not None and model.coverage is not None:
            low, high = model.interval
            print_text(
                f"~ {name} is not exact: its generalization lies between {low:.4f} and {high:.4f}; "
                f"{model.coverage:.1%} of the patterns' weight was scored."
            )


def print_log(log: Log) -> None:
    print_text(_log_line(log))
    print_text(f"Activities: {', '.join(log.activities)}")
    print()
    shown = log.variants[:_VARIANTS_SHOWN]
    print_text(f"Most frequent variants ({len(shown)} of {len(log.variants):,}), with their cases")
    for variant in shown:
        count = f"{variant.count:,}".rjust(len(f"{log.cases:,}") + 2) + "  "
        print_text(" > ".join(variant.activities) or "(no events)", count, " " * len(count))


def print_model(name: str, facts: dict[str, Any]) -> None:
    bounded = {True: "bounded", False: "unbounded", None: "too large to tell if bounded"}
    nodes = f"{counted(facts['places'], 'place')}, {counted(facts['transitions'], 'transition')}"
    print_text(f"{name}: {nodes} ({facts['silent']:,} silent), {bounded[facts['bounded']]}")
    print_text(f"Labels: {', '.join(facts['labels']) or 'none'}")


def _log_line(log: Log) -> str:
    return (
        f"{log.name}: {counted(log.cases, 'case')}, {counted(log.events, 'event')}, "
        f"{counted(len(log.variants), 'variant')}, "
        f"{counted(len(log.activities), 'activity', 'activities')}"
    )


def _figures(model: ModelResult) -> list[str]:
    def cell(value: float | None, absent: str = "not scored") -> str:
        return absent if value is None else ("" if model.exact else "~") + _digits(value)

    kinds = [
        cell(getattr(model, group.kind)) if has_patterns(model, group.kind) else "no patterns"
        for group in model.score.patterns.groups
    ]
    excess = cell(model.excess, "too few cases" if has_too_few_cases(model) else "not scored")
    quality = cell(model.fitness), cell(model.precision), excess, cell(model.overall)
    return [cell(model.generalization), *kinds, *quality]


def _digits(value: float) -> str:
    """Only a perfect score reads 1.0000, and only nothing at all 0.0000."""
    return f"{value if value in (0, 1) else min(max(value, 0.0001), 0.9999):.4f}"


def _print_baselines(result: Result) -> None:
    from patterngen.baselines import MEASURES

    rows = []
    for model in result.models:
        values = [(model.baselines or {}).get(measure.key) for measure in MEASURES]
        rows.append([model.name, *("none" if v is None else _digits(v) for v in values)])
    print_table(["Model", *(measure.title for measure in MEASURES)], rows)
