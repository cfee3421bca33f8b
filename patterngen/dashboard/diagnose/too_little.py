"""Diagnose's first side: where a model does not allow what the log suggests."""

import streamlit as st

from patterngen.dashboard.diagnose import idea_link, sides
from patterngen.dashboard.state.analysis import Ready
from patterngen.dashboard.state.session import remembered
from patterngen.dashboard.widgets import (
    components,
    downloads,
    evidence,
    long_list,
    nets,
    results,
    text,
)
from patterngen.measure.results import Finding, ModelResult
from patterngen.views.findings import demand_of, loss_scale, unfulfilled
from patterngen.views.text.definitions import DEFINITIONS
from patterngen.views.text.finding_sentences import finding_claim, orders_sentence, whole_list
from patterngen.views.text.numbers import counted, figure
from patterngen.views.theme import PALETTES, SIGNS

_PATTERNS_OFFERED = 50
_HINT = (
    f"{DEFINITIONS['finding']}\n\n**Loss**: {DEFINITIONS['loss']}\n\n"
    f"**Thin evidence**: {DEFINITIONS['thin evidence']}"
)


def chosen_finding(ready: Ready, model: ModelResult) -> Finding | None:
    """What the user chose, as far as it applies to this model; otherwise the first finding."""
    findings = unfulfilled(model, sides.clicked_activity(ready, model))
    chosen = (f for f in findings if demand_of(f) == ready.space.choices.get("finding"))
    return next(chosen, next(iter(findings), None))


def show(ready: Ready, model: ModelResult, finding: Finding | None) -> None:
    scale, activity = loss_scale([model]), sides.clicked_activity(ready, model)
    if not scale:
        nets.show(ready, model, "net", scale=scale, chosen=None, height="60vh")
        results.without_patterns(ready.result)
        return
    with st.container(gap="xsmall"):
        left, right = st.columns([2, 1])
        with left:
            nets.show(
                ready,
                model,
                "net",
                scale=scale,
                chosen=demand_of(finding) if finding else None,
                activity=activity,
                on_activity=sides.toggle_activity(ready, activity),
            )
        with right, st.container(gap="xsmall"):
            _findings(ready, model, activity, finding)
        nets.legend(scale)
    if finding:
        _alignments(ready, model, finding)


def _findings(
    ready: Ready, model: ModelResult, activity: str | None, chosen: Finding | None
) -> None:
    findings = unfulfilled(model, activity)
    order = "by loss" + ", thin ones last" * any(finding.thin for finding in findings)
    sides.findings_head(ready, len(findings), activity, order, _HINT)
    if chosen is None:
        text.note("success", f"No unfulfilled finding holds {activity}.")
        return
    palette, largest = PALETTES[components.theme()], model.findings[0].loss

    def item(finding: Finding) -> components.Item:
        return components.Item(
            title="Thin evidence" * finding.thin,
            text=finding_claim(finding, model, components.bold),
            note=orders_sentence(finding, model),
            figure=f"{SIGNS[finding.kind]} {figure(finding.loss)}",
            colour=palette.muted if finding.thin else palette.hue(finding.kind),
            share=finding.loss / largest,
        )

    long_list.show(
        ready.space,
        "findings",
        findings,
        findings.index(chosen),
        item,
        lambda finding: ready.space.choices.update(finding=demand_of(finding)),
        height=sides.LIST_HEIGHT,
        about=(model, activity),
    )


def _alignments(ready: Ready, model: ModelResult, finding: Finding) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        text.heading("Alignments")
        pattern = _choose_pattern(ready, model, finding)
        silent = evidence.silent_toggle(ready)
        downloads.case_ids(model.score.patterns, demand_of(finding))
        asked = idea_link.button(ready, model, finding)
    idea_link.answer(ready, model, finding, asked)
    if whole := whole_list(finding, model.score.patterns):
        text.caption(whole)
    evidence.show(ready, model, pattern, silent)


def _choose_pattern(ready: Ready, model: ModelResult, finding: Finding) -> int:
    offered = [int(index) for index in finding.patterns[:_PATTERNS_OFFERED]]
    if len(offered) == 1:
        return offered[0]
    weights = ready.result.patterns.weights
    fulfilments = model.score.fulfilments[ready.result.settings.matching]
    names = {
        index: f"Pattern {rank} of {len(finding.patterns):,}: "
        f"{counted(int(weights[index]), 'case')}, "
        f"fulfilment {figure(fulfilments[index], 'unknown')}"
        for rank, index in enumerate(offered, 1)
    }
    chosen: int = st.selectbox(
        "Pattern",
        offered,
        format_func=names.__getitem__,
        label_visibility="collapsed",
        width=350,
        **remembered(ready.space, "pattern", offered[0], among=offered),
    )
    return chosen
