"""One HTML file with the whole comparison. It runs no script and loads nothing."""

from collections.abc import Iterator, Sequence
from functools import partial

from patterngen.errors import InputError
from patterngen.measure import explain
from patterngen.measure.results import Finding, ModelResult, Result
from patterngen.patterns.pattern import Kind
from patterngen.views.drawing.alignments import evidence_body, moves_legend
from patterngen.views.drawing.legend import legend_body
from patterngen.views.drawing.net import PAGE, net_svg
from patterngen.views.drawing.scene import LARGEST_DRAWN, petri_scene
from patterngen.views.drawing.score_table import (
    FIGURES,
    bar,
    baseline_keys,
    heading,
    meaning,
    scores_body,
    table,
)
from patterngen.views.findings import (
    KINDS,
    NEGLIGIBLE,
    NOUNS,
    demand_of,
    loss_scale,
    lost,
    unfulfilled,
)
from patterngen.views.markup import CHECKBOX, Markup, colours, joined, stylesheet, tag
from patterngen.views.text.definitions import DEFINITIONS
from patterngen.views.text.finding_sentences import finding_sentence, finding_title, model_summary
from patterngen.views.text.numbers import (
    counted,
    figure_of,
    generalization_text,
    hedged,
    losses_shown,
    spelled,
)
from patterngen.views.text.options import without_flags
from patterngen.views.text.verdict import verdict
from patterngen.views.theme import SIGNS

FINDINGS_COMPARED = 8
FINDINGS_EXPLAINED = 5
FINDINGS_LISTED = 12
ORDERS_SHOWN = 6
PAGE_WIDTH = 1050

_HEAD = Markup(
    '<meta charset="utf-8"/><meta name="viewport" content="width=device-width, initial-scale=1"/>'
    '<meta http-equiv="Content-Security-Policy" '
    "content=\"default-src 'none'; style-src 'unsafe-inline'\"/>"
)


def report_html(result: Result) -> str:
    """The verdict, the scores, and each model's net, findings and alignments."""
    title = f"How well the models generalize: {result.log.name}"
    scale = loss_scale(result.models)
    main = tag(
        "main",
        _header(result),
        tag("p", verdict(result), class_="pg-verdict"),
        _section("Scores", scores_body(result.models)) if result.models else None,
        _losses(result.models) if scale else None,
        _comparison(result.models) if scale and len(result.models) > 1 else None,
        *(_model(model, scale) for model in result.models),
        _notices(result),
        _method(result),
        class_="pg",
    )
    head = tag("head", _HEAD, tag("title", title), stylesheet("views"), stylesheet("report"))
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
                tag("td", generalization_text(model)),
                *(tag("td", hedged(model, loss)) for loss in losses_shown(model).values()),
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
    shown = sorted(differing, key=lambda demand: -spreads[demand])[:FINDINGS_COMPARED]
    if not shown:
        return None
    most = max(each.get(demand, 0) for each in losses for demand in shown)
    patterns = models[0].score.patterns
    rows = [
        [
            tag("td", _sign(demand.kind), finding_title(demand, patterns), class_="pg-title"),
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


def _sign(kind: Kind) -> Markup:
    return tag("span", SIGNS[kind], class_=f"pg-sign pg-{kind}", title=kind)


def _model(model: ModelResult, scale: float) -> Markup:
    findings = unfulfilled(model)
    rest = findings[FINDINGS_LISTED:]
    remainder = f"Left out: {counted(len(rest), 'smaller finding')}, with a loss of "
    remainder += f"{spelled(sum(finding.loss for finding in rest))} in all."
    return _section(
        model.name,
        tag("p", model_summary(model)),
        _net(model, scale),
        tag("h3", "Findings, largest loss first") if findings else None,
        *_findings(model, findings[:FINDINGS_LISTED], scale),
        tag("p", remainder, class_="pg-note") if rest else None,
    )


def _net(model: ModelResult, scale: float) -> Markup:
    try:
        drawing = net_svg(model.score.net, model, scale=scale)
    except InputError as error:
        return tag("p", without_flags(error.message), class_="pg-note")
    width = petri_scene(model.score.net, PAGE).frame.width
    hint = "Scroll sideways for the rest of the net. " if width > 2 * PAGE_WIDTH else None
    switch = tag("label", hint, CHECKBOX, " Actual size", class_="pg-note")
    return tag(
        "figure",
        switch if width > PAGE_WIDTH else None,
        tag("div", drawing, class_="pg-scroll pg-drawing"),
        legend_body(scale if unfulfilled(model) else None, False, "light"),
    )


def _findings(model: ModelResult, findings: Sequence[Finding], scale: float) -> Iterator[Markup]:
    for rank, finding in enumerate(findings):
        sentence = joined(
            _sign(finding.kind), Markup(finding_sentence(finding, model, partial(tag, "b")))
        )
        if rank >= FINDINGS_EXPLAINED:
            yield tag("p", sentence, class_="pg-finding")
            continue
        index = int(finding.patterns[0])
        evidence = explain(model.score, index, limit=ORDERS_SHOWN)
        count = len(finding.patterns)
        yield tag(
            "details",
            tag("summary", sentence),
            _excerpt(model, finding, scale),
            tag("h4", f"The costliest of its {count:,} patterns" if count > 1 else "Its pattern"),
            evidence_body(evidence, model, index, False, "light"),
            moves_legend(False),
            class_="pg-finding",
            open="" if rank == 0 else None,
        )


def _excerpt(model: ModelResult, finding: Finding, scale: float) -> Markup | None:
    net = model.score.net
    if net.size > LARGEST_DRAWN:
        return None
    drawing = net_svg(net, model, chosen=demand_of(finding), scale=scale, excerpt=True)
    return tag("div", drawing, class_="pg-excerpt")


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
        **{heading(key): meaning(key) for key in (*keys, "loss")},
        f"Oracle: {settings.oracle} ({filters})": DEFINITIONS[settings.oracle],
        f"Matching: {settings.matching}": DEFINITIONS[settings.matching],
    }
    credit = (
        "Made with patterngen. The measure is that of Reißner, Armas-Cervantes and La Rosa: "
        "Generalization in Automated Process Discovery: A Framework based on Event Log Patterns."
    )
    return _section(
        "How to read this",
        tag("dl", *(joined(tag("dt", term), tag("dd", text)) for term, text in terms.items())),
        tag("p", credit, class_="pg-note"),
    )
