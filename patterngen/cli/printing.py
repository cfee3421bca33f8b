"""Results as text."""

from typing import Any

from patterngen.cli.terminal import print_table, print_text
from patterngen.log import Log
from patterngen.measure.results import ModelResult, Result
from patterngen.views.findings import has_patterns, unfulfilled
from patterngen.views.text.finding_sentences import finding_sentence
from patterngen.views.text.numbers import counted
from patterngen.views.text.verdict import verdict

_FINDINGS_SHOWN = 5
_VARIANTS_SHOWN = 10
_HEADER = ("Model", "Generalization", "Repetitive", "Concurrent", "Fitness", "Precision")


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
    print_text(verdict(result))
    for model in result.models:
        if findings := unfulfilled(model):
            print()
            shown = min(len(findings), _FINDINGS_SHOWN)
            print_text(f"Largest findings of {model.name} ({shown} of {len(findings):,})")
            for number, finding in enumerate(findings[:shown], 1):
                print_text(finding_sentence(finding, model), f"  {number}. ", "     ")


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
    return [cell(model.generalization), *kinds, cell(model.fitness), cell(model.precision)]


def _digits(value: float) -> str:
    """Only a perfect score reads 1.0000."""
    return f"{value if value == 1 else min(value, 0.9999):.4f}"


def _print_baselines(result: Result) -> None:
    from patterngen.baselines import MEASURES

    rows = []
    for model in result.models:
        values = [(model.baselines or {}).get(measure.key) for measure in MEASURES]
        rows.append([model.name, *("none" if v is None else _digits(v) for v in values)])
    print_table(["Model", *(measure.title for measure in MEASURES)], rows)
