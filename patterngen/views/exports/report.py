"""One HTML file with the whole comparison. It runs no script and loads nothing."""

from collections.abc import Sequence

from patterngen.measure.results import ModelResult, Result
from patterngen.views.drawing.score_table import (
    FIGURES,
    bar,
    baseline_keys,
    heading,
    meaning,
    scores_body,
    table,
)
from patterngen.views.drawing.verdict import verdict_html
from patterngen.views.exports.report_model import model_part, sign
from patterngen.views.findings import (
    KINDS,
    NEGLIGIBLE,
    NOUNS,
    demand_of,
    loss_scale,
    lost,
    unfulfilled,
)
from patterngen.views.markup import Markup, colours, joined, stylesheet, tag
from patterngen.views.text.definitions import DEFINITIONS
from patterngen.views.text.finding_sentences import finding_title, whole_list
from patterngen.views.text.numbers import (
    counted,
    figure_of,
    generalization_text,
    hedged,
    split_of,
)
from patterngen.views.text.options import without_flags

FINDINGS_COMPARED = 8

_HEAD = Markup(
    '<meta charset="utf-8"/><meta name="viewport" content="width=device-width, initial-scale=1"/>'
    '<meta http-equiv="Content-Security-Policy" '
    "content=\"default-src 'none'; style-src 'unsafe-inline'\"/>"
)


def report_html(result: Result) -> str:
    """The verdict, the scores, and each model's net and findings, with their evidence."""
    title = f"How well the models generalize: {result.log.name}"
    scale = loss_scale(result.models)
    main = tag(
        "main",
        _header(result),
        verdict_html(result),
        _section("Scores", scores_body(result.models)) if result.models else None,
        _losses(result.models) if scale else None,
        _comparison(result.models) if scale and len(result.models) > 1 else None,
        *(_section(model.name, model_part(model, scale)) for model in result.models),
        _notices(result),
        _method(result),
        class_="pg",
    )
    head = tag("head", _HEAD, tag("title", title), *map(stylesheet, ("views", "excess", "report")))
    page = tag("html", head, tag("body", main), lang="en", style=colours("light"))
    return f"<!DOCTYPE html>\n{page}\n"


def _section(title: str, *content: str | None) -> Markup:
    return tag("section", tag("h2", title), *content)


def _header(result: Result) -> Markup:
    log = result.log
    facts = (
        counted(log.cases, "case"),
        counted(log.events, "event"),
        counted(len(log.variants), "variant"),
        counted(len(log.activities), "activity", "activities"),
        counted(len(result.patterns), "pattern"),
    )
    return tag(
        "header",
        tag("p", "Generalization report", class_="pg-kicker"),
        tag("h1", log.name),
        tag("p", " · ".join(facts), class_="pg-note"),
        tag("p", tag("b", "Filtered: "), log.filter_text, class_="pg-filter")
        if log.filter_text
        else None,
    )


def _losses(models: Sequence[ModelResult]) -> Markup:
    rows = []
    for model in models:
        parts = [("kept", model.generalization), *((kind, lost(model, kind)) for kind in KINDS)]
        spans = (tag("span", class_=f"pg-{k}", style=f"width:{100 * v:.2f}%") for k, v in parts)
        rows.append(
            [
                tag("th", model.name, scope="row"),
                tag("td", tag("div", *spans, class_="pg-bar pg-split"), style="width:45%"),
                tag("td", generalization_text(model, beside_losses=True)),
                *(tag("td", hedged(model, loss)) for loss in split_of(model).lost.values()),
            ]
        )
    names = [("kept", "Kept"), *((kind, f"Lost to {NOUNS[kind]}") for kind in KINDS)]
    keys = (tag("th", tag("i", class_=f"pg-key pg-{k}"), name) for k, name in names)
    split = table([tag("th", "Model"), tag("td"), *keys], rows)
    return _section("Where generalization is lost", tag("div", split, class_="pg-scroll"))


def _comparison(models: Sequence[ModelResult]) -> Markup | None:
    """The findings whose loss varies most between the models."""
    losses = [{demand_of(f): f.loss for f in model.findings} for model in models]
    spreads = {
        demand: max(known) - min(known)
        for demand in dict.fromkeys(demand for each in losses for demand in each)
        if (known := [each[demand] for each in losses if demand in each])
    }
    differing = (demand for demand, spread in spreads.items() if spread > NEGLIGIBLE)
    solid = {demand_of(f) for model in models for f in unfulfilled(model) if not f.thin}
    shown = sorted(differing, key=lambda d: (d not in solid, -spreads[d]))[:FINDINGS_COMPARED]
    if not shown:
        return None
    most = max(each.get(demand, 0) for each in losses for demand in shown)
    patterns = models[0].score.patterns
    rows = [
        [
            tag(
                "td",
                sign(demand.kind),
                finding_title(demand, patterns),
                " (thin evidence)" * (demand not in solid),
                class_="pg-title",
                title=whole_list(demand, patterns) or None,
            ),
            *(
                tag(
                    "td",
                    figure_of(model, each.get(demand), "not scored"),
                    bar(each.get(demand, 0) / most, demand.kind),
                )
                for model, each in zip(models, losses, strict=True)
            ),
        ]
        for demand in shown
    ]
    headings = [tag("th", "Finding"), *(tag("th", model.name) for model in models)]
    return _section(
        "Where the models differ most",
        tag("p", "What each finding costs each model; less is better.", class_="pg-note"),
        tag("div", table(headings, rows), class_="pg-scroll"),
    )


def _notices(result: Result) -> Markup | None:
    items = [tag("li", without_flags(notice)) for notice in result.notices]
    return _section("Notices", tag("ul", *items)) if items else None


def _method(result: Result) -> Markup:
    settings = result.settings
    filters = f"noise {settings.noise:g}"
    if settings.oracle == "local":
        filters = f"occurrence {settings.occurrence:g}, balance {settings.balance:g}"
    elif settings.oracle != "overlap":
        filters += f", counting {settings.count}"
    keys = (*FIGURES, *baseline_keys(result.models), "size", "pattern", "fulfilment", "finding")
    terms = {
        **{
            heading(key): meaning(key)
            for key in (*keys, "loss", "thin evidence", "solid generalization")
        },
        f"Oracle: {settings.oracle} ({filters})": DEFINITIONS[settings.oracle],
        f"Matching: {settings.matching}": DEFINITIONS[settings.matching],
    }
    credit = (
        "Made with patterngen. Generalization is the measure of Reißner, Armas-Cervantes and "
        "La Rosa: Generalization in Automated Process Discovery: A Framework based on Event Log "
        "Patterns."
    )
    return _section(
        "How to read this",
        tag("dl", *(joined(tag("dt", term), tag("dd", text)) for term, text in terms.items())),
        tag("p", credit, class_="pg-note"),
    )
