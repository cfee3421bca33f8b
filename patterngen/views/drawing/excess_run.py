"""A run that a model allows and the log rules out, above a real case."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from patterngen.measure.results import ExcessEvidence, ExcessFinding
from patterngen.views.drawing.alignments import cases_note, on_demand
from patterngen.views.markup import Markup, fragment, joined, stylesheet, tag
from patterngen.views.text.excess_sentences import whole_steps
from patterngen.views.text.numbers import counted
from patterngen.views.theme import Theme

Chevron = tuple[str, str]
"""A role, which is its class, and its text."""

_ALWAYS_WHOLE = 8
_CONTEXT = 2
"""In a longer row, the steps that stay in view on each side of one that matters."""
_ROLES = {
    "step": None,
    "named": "The finding is about this activity",
    "wrong": "The log rules this step out here",
    "gap": "The log's cases have this activity",
}


def excess_run_html(evidence: ExcessEvidence, finding: ExcessFinding, theme: Theme) -> Markup:
    return fragment(joined(stylesheet("excess"), excess_run_body(evidence, finding)), theme)


def excess_run_body(evidence: ExcessEvidence, finding: ExcessFinding) -> Markup:
    """`excess_run_html` without style, for a page that has it once."""
    case, steps = evidence.case, whole_steps(finding)
    return tag(
        "div",
        tag("strong", "The model allows"),
        _row(_allowed(evidence, finding), "pg-allowed"),
        tag("strong", "A real case"),
        _row(_real(case.activities, finding), "pg-real"),
        tag("div", cases_note(case.count, case.case_ids), class_="pg-head"),
        tag("p", steps, class_="pg-note") if steps else None,
        class_="pg-runs",
    )


def _allowed(evidence: ExcessEvidence, finding: ExcessFinding) -> list[Chevron]:
    """The run with its excess step, the earlier step that it clashes with, and what it lacks."""
    at, rule = evidence.position, finding.rule
    run = [move.activity for move in evidence.moves if move.activity is not None]
    row = [("step", activity) for activity in run]
    row[at : at + 1] = [("wrong", run[at] if at < len(run) else "End")]
    if rule is None:
        return row
    if rule.kind != "needs":
        cause = rule.y if rule.kind == "barred" else rule.x
        earlier = max(k for k in range(at) if run[k] == cause)
        row[earlier] = ("named", run[earlier])
    if finding.kind == "skip":
        row.insert(at, ("gap", f"no {finding.activity}"))
    return row


def _real(trace: Sequence[str], finding: ExcessFinding) -> list[Chevron]:
    named = {finding.activity, finding.rule and finding.rule.x}
    return [("named" if activity in named else "step", activity) for activity in trace]


def _row(row: Sequence[Chevron], name: str) -> Markup:
    return tag("div", *_stretches(row), None if row else "No events", class_=f"pg-moves {name}")


def _stretches(row: Sequence[Chevron]) -> Iterator[Markup]:
    """Far from the first and last of each chevron that matters, steps open on a click."""
    places = [*enumerate(row)]
    last, first = ({c: k for k, c in each if c[0] != "step"} for each in (places, places[::-1]))
    anchors = {*first.values(), *last.values()} or {_CONTEXT}
    near = {k + offset for k in anchors for offset in range(-_CONTEXT, _CONTEXT + 1)}
    for shown, stretch in groupby(places, lambda place: place[0] in near):
        chevrons = [
            tag("span", text, class_=f"pg-move pg-{role}", title=_ROLES[role])
            for _, (role, text) in stretch
        ]
        if shown or len(chevrons) < 2 or len(row) <= _ALWAYS_WHOLE:
            yield joined(*chevrons)
        else:
            yield on_demand(f"… {counted(len(chevrons), 'step')}", *chevrons)
