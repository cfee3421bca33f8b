"""The models' figures side by side, as an HTML table with bars."""

from collections.abc import Sequence
from typing import Literal

from patterngen.baselines import MEASURES, NOT_FINISHED, Baselines
from patterngen.measure.results import ModelResult
from patterngen.patterns.pattern import Kind
from patterngen.views.findings import KINDS
from patterngen.views.markup import Markup, fragment, joined, stylesheet, tag
from patterngen.views.text.definitions import DEFINITIONS
from patterngen.views.text.excess_sentences import has_too_few_cases
from patterngen.views.text.finding_sentences import estimate_note
from patterngen.views.text.numbers import figure, figure_of, interval_text, kind_text
from patterngen.views.theme import Theme

FIGURES = (
    "generalization",
    "repetitive",
    "concurrent",
    "fitness",
    "precision",
    "excess",
    "overall",
)

_HEADINGS = {measure.key: measure.title for measure in MEASURES}
_REWARDS = {measure.key: measure.rewards for measure in MEASURES}


def heading(key: str) -> str:
    return _HEADINGS.get(key) or key.capitalize()


def meaning(key: str) -> str | None:
    return _REWARDS.get(key) or DEFINITIONS.get(key)


def baseline_keys(models: Sequence[ModelResult]) -> list[str]:
    return list(dict.fromkeys(key for model in models for key in model.baselines or ()))


def value_of(model: ModelResult, key: str) -> float | None:
    """One of the `FIGURES`, or a baseline measure."""
    value: float | None = (
        getattr(model, key) if key in FIGURES else (model.baselines or {}).get(key)
    )
    return value


def figure_text(model: ModelResult, key: str) -> str:
    """One of the `FIGURES` that is not about one kind of pattern, or why it is absent."""
    few = key == "excess" and has_too_few_cases(model)
    return figure_of(model, value_of(model, key), "too few cases" if few else "not measured")


def scores_html(models: Sequence[ModelResult], *, theme: Theme = "light") -> Markup:
    return fragment(joined(stylesheet("excess"), scores_body(models)), theme)


def scores_body(models: Sequence[ModelResult]) -> Markup:
    """`scores_html` without style. The best figure of a column is bold."""
    keys = [*FIGURES, *baseline_keys(models)]
    rows = [
        [
            tag("th", model.name, scope="row"),
            *(_cell(model, key, models) for key in keys),
            _size(model),
        ]
        for model in models
    ]
    notes = (tag("p", note, class_="pg-note") for note in map(estimate_note, models) if note)
    headings = [tag("th", "Model"), *map(column_heading, (*keys, "size"))]
    return tag("div", table(headings, rows), *notes, class_="pg-scroll pg-scores")


def column_heading(key: str) -> Markup:
    return tag("th", heading(key), title=meaning(key))


def table(headings: Sequence[Markup], rows: Sequence[Sequence[Markup]]) -> Markup:
    body = tag("tbody", *(tag("tr", *row) for row in rows))
    return tag("table", tag("thead", tag("tr", *headings)), body, class_="pg-table")


def bar(share: float, kind: Kind | Literal["excess"] | None = None) -> Markup:
    filled = tag("span", style=f"width:{100 * share:.2f}%", class_=kind and f"pg-{kind}")
    return tag("div", filled, class_="pg-bar")


def _cell(model: ModelResult, key: str, models: Sequence[ModelResult]) -> Markup:
    value = value_of(model, key)
    kind = next((kind for kind in KINDS if kind == key), None)
    if kind:
        text = kind_text(model, kind)
    elif key in FIGURES:
        text = figure_text(model, key)
    else:
        text = figure(value, _why_absent(model, key))
    remark = None
    if key == "generalization":
        if not len(model.score.patterns):
            remark = "no patterns"
        elif model.interval:
            remark = interval_text(model.interval)
    if value is None:
        return tag("td", tag("span", text, class_="pg-note"))
    rivals = [v for m in models if (v := value_of(m, key)) is not None]
    worst, *_, top = sorted([value, *rivals], reverse=key == "excess")
    best = figure(top) == figure(value) != figure(worst)
    return tag(
        "td",
        tag("span", text, class_="pg-best" if best else None),
        tag("span", f" ({remark})", class_="pg-note") if remark else None,
        bar(value, "excess" if key == "excess" else kind),
    )


def _why_absent(model: ModelResult, key: str) -> str:
    if isinstance(model.baselines, Baselines):
        return model.baselines.missing.get(key, NOT_FINISHED)
    return "not measured" if model.baselines is None else NOT_FINISHED


def _size(model: ModelResult) -> Markup:
    net = model.score.net
    parts = (
        f"{len(net.places):,} places, {len(net.transitions):,} transitions ({net.silent:,} silent)"
    )
    return tag("td", f"{net.size:,}", title=parts)
