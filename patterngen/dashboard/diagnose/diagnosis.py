"""The parts of the Diagnose page."""

from dataclasses import dataclass

import streamlit as st

from patterngen.dashboard.diagnose.idea_link import show_idea_for
from patterngen.dashboard.state.analysis import Ready
from patterngen.dashboard.state.session import remembered
from patterngen.dashboard.widgets import components, evidence, nets, text
from patterngen.measure.results import Finding, ModelResult
from patterngen.views.findings import demand_of, loss_scale, unfulfilled
from patterngen.views.text.definitions import DEFINITIONS
from patterngen.views.text.finding_sentences import finding_sentence
from patterngen.views.text.numbers import counted, figure, figure_of, generalization_text, kind_text
from patterngen.views.theme import PALETTES, SIGNS

_FINDINGS_SHOWN = 200
_PATTERNS_OFFERED = 50


@dataclass(frozen=True)
class Selection:
    model: ModelResult
    activity: str | None
    """The clicked transition's label, which filters the findings."""
    findings: tuple[Finding, ...]
    finding: Finding | None


def selection(ready: Ready, model: ModelResult) -> Selection:
    """What the user chose, as far as it applies to this model; otherwise the largest finding."""
    choices = ready.space.choices
    activity = choices.get("activity")
    if activity not in (*model.score.net.labels, *ready.result.log.activities):
        activity = None
    findings = unfulfilled(model, activity)
    chosen = (f for f in findings if demand_of(f) == choices.get("finding"))
    return Selection(model, activity, findings, next(chosen, next(iter(findings), None)))


def figures(model: ModelResult) -> None:
    text.figures(
        {
            "Generalization": generalization_text(model),
            "Repetitive": kind_text(model, "repetitive"),
            "Concurrent": kind_text(model, "concurrent"),
            "Fitness": figure_of(model, model.fitness, "unknown"),
            "Precision": figure_of(model, model.precision, "unknown"),
        },
        DEFINITIONS,
    )


def net_and_findings(ready: Ready, chosen: Selection) -> None:
    scale = loss_scale([chosen.model])
    if not scale:
        nets.show(ready, chosen.model, "net", scale=scale, chosen=None, height="60vh")
        return
    with st.container(gap="xsmall"):
        left, right = st.columns([2, 1])
        with left:
            _net(ready, chosen, scale)
        with right:
            _findings(ready, chosen)
        nets.legend(scale)


def _net(ready: Ready, chosen: Selection, scale: float) -> None:
    def filter_by(activity: str) -> None:
        ready.space.choices["activity"] = None if activity == chosen.activity else activity

    nets.show(
        ready,
        chosen.model,
        "net",
        scale=scale,
        chosen=demand_of(chosen.finding) if chosen.finding else None,
        activity=chosen.activity,
        on_activity=filter_by,
    )


def _findings(ready: Ready, chosen: Selection) -> None:
    shown = chosen.findings[:_FINDINGS_SHOWN]
    with st.container(gap="xsmall"):
        _findings_head(ready, chosen)
        if not shown:
            text.note("success", f"No unfulfilled finding holds {chosen.activity}.")
            return
        palette, largest = PALETTES[components.theme()], unfulfilled(chosen.model)[0].loss
        items = [
            components.Item(
                title="",
                text=finding_sentence(finding, chosen.model, components.bold),
                figure=f"{SIGNS[finding.kind]} {figure(finding.loss)}",
                colour=palette.hue(finding.kind),
                share=finding.loss / largest,
            )
            for finding in shown
        ]
        components.picker(
            items,
            shown.index(chosen.finding) if chosen.finding in shown else None,
            "findings",
            lambda index: ready.space.choices.update(finding=demand_of(shown[index])),
            height=f"calc({components.NET_HEIGHT} - 2.1rem)",
        )
        if len(shown) < len(chosen.findings):
            text.caption(f"The {len(shown)} largest. The findings' CSV file has them all.")


def alignments(ready: Ready, model: ModelResult, finding: Finding) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        text.heading("Alignments")
        pattern = _choose_pattern(ready, model, finding)
        silent = evidence.silent_toggle(ready)
        # On request, since it scores edited nets.
        question = (model.score.net, demand_of(finding))
        asked = ready.space.choices.get("asked") == question
        st.button(
            "Idea for a fix",
            icon=":material/lightbulb:",
            disabled=asked,
            on_click=lambda: ready.space.choices.update(asked=question),
        )
    with st.container(key="idea", horizontal=True, vertical_alignment="center"):
        if asked:
            show_idea_for(ready, model, finding)
    evidence.show(ready, model, pattern, silent)


def _findings_head(ready: Ready, chosen: Selection) -> None:
    count = counted(len(chosen.findings), "finding")
    with st.container(horizontal=True, vertical_alignment="center", key="findings-head"):
        if chosen.activity is None:
            st.markdown(
                f"**{count}**, by loss",
                help=f"{DEFINITIONS['finding']}\n\n**Loss**: {DEFINITIONS['loss']}\n\n"
                "Click a transition in the net to see only its findings.",
            )
        else:
            text.caption(f"{count} with {chosen.activity}")
            st.button(
                "Show all",
                type="tertiary",
                icon=":material/filter_alt_off:",
                on_click=lambda: ready.space.choices.update(activity=None),
            )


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
