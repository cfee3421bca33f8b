"""Diagnose's second side: where a model allows what the log rules out."""

import streamlit as st

from patterngen.dashboard.diagnose import idea_link, sides
from patterngen.dashboard.state.analysis import Ready
from patterngen.dashboard.widgets import components, evidence, long_list, nets, text
from patterngen.measure.results import ExcessFinding, ModelResult
from patterngen.views.drawing.excess_run import excess_run_html
from patterngen.views.findings import excessive
from patterngen.views.text.definitions import DEFINITIONS
from patterngen.views.text.excess_sentences import excess_caveat, excess_claim, steps_sentence
from patterngen.views.text.numbers import figure
from patterngen.views.theme import EXCESS_SIGN, PALETTES

_HINT = f"{DEFINITIONS['excess finding']}\n\n**Excess**: {DEFINITIONS['excess']}"


def show(ready: Ready, model: ModelResult) -> None:
    if model.excess_findings:
        _net_findings_and_run(ready, model)
    else:
        nets.show(ready, model, "net", scale=0, chosen=None, height="60vh")
    if caveat := excess_caveat(model):
        text.note("info", caveat)


def _net_findings_and_run(ready: Ready, model: ModelResult) -> None:
    activity = sides.clicked_activity(ready, model)
    findings = excessive(model, activity)
    wanted = (f for f in findings if (f.kind, f.activity) == ready.space.choices.get("excess"))
    finding = next(wanted, next(iter(findings), None))
    top, below = st.container(gap="xsmall"), st.container(key="run-panel", gap="xsmall")
    run = None
    if finding:
        with below:
            with st.container(horizontal=True, vertical_alignment="center"):
                text.heading("An example", "The step with ! is what the log rules out.")
                asked = idea_link.button(ready, model, finding)
            idea_link.answer(ready, model, finding, asked)
            run = evidence.excess_run(ready, model, finding)
            if run:
                components.markup(excess_run_html(run, finding, components.theme()), "run")
    with top:
        left, right = st.columns([2, 1])
        with left:
            nets.show(
                ready,
                model,
                "net",
                scale=0,
                chosen=None,
                activity=activity,
                excess=run.transitions if run else frozenset(),
                on_activity=sides.toggle_activity(ready, activity),
            )
        with right, st.container(gap="xsmall"):
            sides.findings_head(
                ready, len(findings), activity, "by their part of the excess", _HINT
            )
            if finding:
                _findings(ready, model, findings, finding)
            else:
                text.note("success", f"No excess finding names {activity}.")
        nets.legend(0, excess=True)


def _findings(
    ready: Ready, model: ModelResult, findings: tuple[ExcessFinding, ...], chosen: ExcessFinding
) -> None:
    colour = PALETTES[components.theme()].excess

    def item(finding: ExcessFinding) -> components.Item:
        return components.Item(
            title="",
            text=excess_claim(finding, model, components.bold),
            note=steps_sentence(finding),
            figure=f"{EXCESS_SIGN} {figure(finding.loss)}",
            colour=colour,
            share=finding.loss / model.excess_findings[0].loss,
        )

    long_list.show(
        ready.space,
        "findings",
        findings,
        findings.index(chosen),
        item,
        lambda finding: ready.space.choices.update(excess=(finding.kind, finding.activity)),
        height=sides.LIST_HEIGHT,
        about=(model, "much"),
    )
