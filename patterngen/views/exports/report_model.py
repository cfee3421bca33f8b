"""One model's part of the report: its net, where it allows too little, and where too much."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, Literal, TypeVar

from patterngen.alignment.aligner import GaveUp
from patterngen.errors import InputError
from patterngen.measure import explain, explain_excess
from patterngen.measure.results import ExcessFinding, Finding, ModelResult
from patterngen.patterns.pattern import Kind
from patterngen.views.drawing.alignments import evidence_body, moves_legend
from patterngen.views.drawing.excess_run import excess_run_body
from patterngen.views.drawing.legend import legend_body
from patterngen.views.drawing.model.scene import LARGEST_DRAWN, petri_scene
from patterngen.views.drawing.net import PAGE, net_svg
from patterngen.views.findings import demand_of, unfulfilled
from patterngen.views.markup import CHECKBOX, Markup, joined, tag
from patterngen.views.text.excess_sentences import (
    NO_RUN,
    excess_caveat,
    excess_sentence,
    excess_summary,
    whole_steps,
)
from patterngen.views.text.finding_sentences import (
    finding_sentence,
    model_summary,
    sentences,
    whole_list,
)
from patterngen.views.text.numbers import counted, spelled
from patterngen.views.text.options import without_flags
from patterngen.views.theme import EXCESS_SIGN, SIGNS

AnyFinding = TypeVar("AnyFinding", Finding, ExcessFinding)

FINDINGS_EXPLAINED = 5
EXCESS_EXPLAINED = 3
FINDINGS_LISTED = 12
ORDERS_SHOWN = 6
PAGE_WIDTH = 1050

_BOLD = partial(tag, "b")


def model_part(model: ModelResult, scale: float) -> Markup:
    return joined(
        _net(model, scale),
        tag("h3", "Where it allows too little"),
        tag("p", model_summary(model)),
        *_listed(unfulfilled(model), partial(_too_little, model, scale)),
        tag("h3", "Where it allows too much"),
        tag("p", sentences(excess_summary(model), excess_caveat(model))),
        *_listed(model.excess_findings, partial(_too_much, model)),
    )


def sign(kind: Kind | Literal["excess"]) -> Markup:
    symbol = EXCESS_SIGN if kind == "excess" else SIGNS[kind]
    return tag("span", symbol, class_=f"pg-sign pg-{kind}", title=kind)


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


def _listed(
    findings: Sequence[AnyFinding], entry: Callable[[AnyFinding, int], Markup]
) -> Iterator[Markup]:
    for rank, finding in enumerate(findings[:FINDINGS_LISTED]):
        yield entry(finding, rank)
    if rest := findings[FINDINGS_LISTED:]:
        left_out = f"Left out: {counted(len(rest), 'more finding')}, with a loss of "
        yield _note(f"{left_out}{spelled(sum(finding.loss for finding in rest))} in all.")


def _too_little(model: ModelResult, scale: float, finding: Finding, rank: int) -> Markup:
    sentence = joined(sign(finding.kind), Markup(finding_sentence(finding, model, _BOLD)))
    whole = whole_list(finding, model.score.patterns)
    if rank >= FINDINGS_EXPLAINED:
        return _plain(sentence, whole)
    index, count = int(finding.patterns[0]), len(finding.patterns)
    evidence = explain(model.score, index, limit=ORDERS_SHOWN)
    return _opening(
        sentence,
        rank,
        _note(whole) if whole else None,
        _excerpt(model, chosen=demand_of(finding), scale=scale),
        tag("h4", f"The costliest of its {count:,} patterns" if count > 1 else "Its pattern"),
        evidence_body(evidence, model, index, False, "light"),
        moves_legend(False),
    )


def _too_much(model: ModelResult, finding: ExcessFinding, rank: int) -> Markup:
    sentence = joined(sign("excess"), Markup(excess_sentence(finding, model, _BOLD)))
    if rank >= EXCESS_EXPLAINED:
        return _plain(sentence, whole_steps(finding))
    try:
        run = explain_excess(model.score, finding)
    except GaveUp:
        return _plain(sentence, sentences(whole_steps(finding), NO_RUN))
    excerpt = _excerpt(model, excess=run.transitions, scale=0)
    legend = legend_body(None, excess=True) if excerpt else None
    return _opening(sentence, rank, excerpt, legend, excess_run_body(run, finding))


def _plain(sentence: Markup, note: str) -> Markup:
    more = tag("span", f" {note}", class_="pg-note") if note else None
    return tag("p", sentence, more, class_="pg-finding")


def _opening(sentence: Markup, rank: int, *content: Markup | None) -> Markup:
    shown = "" if rank == 0 else None
    return tag("details", tag("summary", sentence), *content, class_="pg-finding", open=shown)


def _note(text: str) -> Markup:
    return tag("p", text, class_="pg-note")


def _excerpt(model: ModelResult, **marks: Any) -> Markup | None:
    net = model.score.net
    if net.size > LARGEST_DRAWN:
        return None
    return tag("div", net_svg(net, model, excerpt=True, **marks), class_="pg-excerpt")
