"""The two models, whole and one above the other, with one finding marked in both."""

from typing import Any

import streamlit as st

from patterngen.dashboard.compare.pair import SIDES, Activity, Excess, Pair, Subject, choose
from patterngen.dashboard.state.analysis import Ready
from patterngen.dashboard.state.session import controlled
from patterngen.dashboard.widgets import evidence, navigation, nets, results, text
from patterngen.measure.contrasts import Contrast
from patterngen.patterns.pattern import Demand
from patterngen.views.findings import demand_of, finding_for, loss_scale
from patterngen.views.text.definitions import DEFINITIONS
from patterngen.views.text.differences import contrast_sentence
from patterngen.views.text.excess_sentences import excess_sentence, excess_title
from patterngen.views.text.finding_sentences import finding_claim, finding_sentence, finding_title
from patterngen.views.text.numbers import figure

_OFFERED = 100
"""Findings of each side."""


def choose_models(ready: Ready, shown: Pair) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        for word, side, number in zip(("**Compare**", "with"), SIDES, shown.ids, strict=True):
            st.markdown(word, width="content")
            results.choose_model(ready, side, SIDES[side], number)


def show(ready: Ready, shown: Pair) -> None:
    scale = loss_scale(shown.models)
    if shown.demands or shown.excesses:
        _choose_finding(ready, shown)
    for side, number in zip(SIDES, shown.ids, strict=False):
        _model(ready, shown, side, number, scale)
    nets.legend(scale, excess=isinstance(shown.marked, Excess))


def _choose_finding(ready: Ready, shown: Pair) -> None:
    losses = [{demand_of(f): f.loss for f in model.findings} for model in shown.models]
    names: dict[Subject, str] = {}
    for rank, demand in enumerate(shown.demands, 1):
        if rank <= _OFFERED or demand == shown.chosen:
            costs = " against ".join(figure(loss.get(demand), "unknown") for loss in losses)
            names[demand] = (
                f"{rank}. {finding_title(demand, ready.result.patterns)} (costs {costs})"
            )
    for excess in shown.excesses[:_OFFERED]:
        model, finding = ready.models[excess.model], excess.finding
        names[excess] = (
            f"{model.name} allows too much: {excess_title(finding)} (excess {figure(finding.loss)})"
        )
    offered, captions = list(names), list(names.values())
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("**Marked finding**", help=DEFINITIONS["finding"], width="content")
        st.selectbox(
            "Marked finding",
            range(len(offered)),
            index=0 if shown.marked in names else None,
            placeholder="Choose one to see it in the models",
            format_func=captions.__getitem__,
            label_visibility="collapsed",
            **controlled(
                "marked",
                offered.index(shown.marked) if shown.marked in names else None,
                lambda index: choose(ready, shown, offered[index]),
                among=range(len(offered)),
            ),
        )
        _link_to_diagnose(ready, shown)


def _link_to_diagnose(ready: Ready, shown: Pair) -> None:
    if shown.chosen and not isinstance(shown.marked, Excess):
        losses = [f.loss if (f := finding_for(m, shown.chosen)) else 0 for m in shown.models]
        number = shown.ids[losses.index(max(losses))]
        wanted: dict[str, Any] = {"side": "little", "finding": shown.chosen}
        label = "Show its alignments"
    else:
        number, finding = shown.marked if isinstance(shown.marked, Excess) else shown.excesses[0]
        wanted = {"side": "much", "excess": (finding.kind, finding.activity)}
        label = "Show a run"
    if not isinstance(shown.marked, Demand | Excess):
        label = "Diagnose"
    navigation.link(
        ready.space, "diagnose", label, type="primary", model=number, activity=None, **wanted
    )


def _model(ready: Ready, shown: Pair, side: str, number: int, scale: float) -> None:
    model, marked = ready.models[number], shown.marked
    chosen = marked if isinstance(marked, Demand) else None
    # What the log does is said once, under the upper model.
    say = finding_sentence if side == next(iter(SIDES)) else finding_claim
    sentence = say(f, model) if (f := finding_for(model, chosen)) else ""
    if isinstance(marked, Contrast) and side == list(SIDES)[marked.side]:
        sentence = contrast_sentence(marked, [each.name for each in shown.models])
    culprits: frozenset[str] = frozenset()
    # Always there, or the viewer below would be made anew and lose its view.
    with st.container(key=f"run-{side}"):
        if isinstance(marked, Excess) and side == list(SIDES)[shown.ids.index(marked.model)]:
            run = evidence.excess_run(ready, model, marked.finding)
            culprits = frozenset(run.transitions if run else ())
            sentence = excess_sentence(marked.finding, model)

    def mark_largest(activity: str) -> None:
        holding = (demand for demand in shown.demands if activity in demand.activities)
        choose(ready, shown, next(holding, Activity(activity)))

    nets.show(
        ready,
        model,
        f"net-{side}",
        scale=scale,
        chosen=chosen,
        excess=culprits,
        ringed=_ringed(marked),
        stacked=nets.Stacked(model.name, ready.space.choices.get("moves", 0)),
        on_activity=mark_largest,
    )
    text.caption(sentence)


def _ringed(marked: Subject | None) -> tuple[str, ...]:
    if isinstance(marked, Excess):
        steps = marked.finding.steps[:1]
        return (marked.finding.activity, *(step for step in steps if step is not None))
    if isinstance(marked, Contrast):
        return marked.activities
    return (marked.name,) if isinstance(marked, Activity) else ()
