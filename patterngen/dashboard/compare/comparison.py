"""The parts of the Compare page."""

import time
from dataclasses import dataclass
from functools import partial
from typing import Any

import streamlit as st

from patterngen.dashboard.state.analysis import Ready
from patterngen.dashboard.state.session import controlled
from patterngen.dashboard.widgets import components, navigation, nets, plots, results, text
from patterngen.measure.results import ModelResult
from patterngen.patterns.pattern import Demand
from patterngen.views.charts import comparison
from patterngen.views.drawing.score_table import scores_html
from patterngen.views.findings import (
    demand_of,
    differences,
    finding_for,
    loss_scale,
    unfulfilled,
)
from patterngen.views.text.definitions import DEFINITIONS
from patterngen.views.text.finding_sentences import finding_sentence, finding_title
from patterngen.views.text.numbers import figure
from patterngen.views.text.verdict import rivals

_FINDINGS_OFFERED = 200
_SIDES = ("left", "right")
_NET_HEIGHT = "clamp(250px, 34vh, 480px)"


@dataclass(frozen=True)
class Pair:
    """The one or two models whose nets are shown, by `Model.id`, and the marked finding."""

    ids: tuple[int, ...]
    models: tuple[ModelResult, ...]
    demands: tuple[Demand, ...]
    """What either model leaves unfulfilled, largest loss first."""
    chosen: Demand | None


def pair(ready: Ready) -> Pair:
    """The user's choice; at first, the two models of the verdict in the order of the table."""
    several = len(ready.models) > 2
    compared = rivals(ready.result.models) if several else ready.result.models
    defaults = [number for number, model in ready.models.items() if model in compared]
    wanted = (ready.space.choices.get(side) if several else None for side in _SIDES)
    ids = tuple(w if w in ready.models else d for w, d in zip(wanted, defaults, strict=False))
    models = tuple(ready.models[number] for number in ids)
    findings = sorted((f for m in models for f in unfulfilled(m)), key=lambda f: -f.loss)
    demands = tuple(dict.fromkeys(map(demand_of, findings)))
    chosen = ready.space.choices.get("finding")
    return Pair(ids, models, demands, chosen if chosen in demands else next(iter(demands), None))


def scores(ready: Ready) -> None:
    components.markup(scores_html(ready.result.models, theme=components.theme()), "scores")


def side_by_side(ready: Ready, shown: Pair) -> None:
    scale = loss_scale(shown.models)
    if shown.chosen:
        _choose_finding(ready, shown, shown.chosen)
    with st.container(gap="xsmall"):
        columns = st.columns(len(shown.ids))
        for column, side, number in zip(columns, _SIDES, shown.ids, strict=False):
            with column, st.container(gap="xsmall"):
                _side(ready, shown, side, number, scale)
        nets.legend(scale)


def overview(ready: Ready, shown: Pair) -> None:
    """The charts."""
    # Plotly blocks the browser for a quarter of a second: let it paint what stands above first.
    time.sleep(0.2)
    models = ready.result.models
    top, bottom = st.columns(2), st.columns(2)
    with top[0]:
        hint = "Each bar is the whole: what the model keeps, and what it loses to each kind."
        make = partial(comparison.losses_chart, models)
        plots.show(ready, "losses", "Where generalization is lost", hint, make, models)
    with top[1]:
        hint = "Generalization over each kind of pattern alone. Higher is better."
        make = partial(comparison.kinds_chart, models)
        plots.show(ready, "kinds", "Repetitive against concurrent", hint, make, models)
    with bottom[0]:
        hint = "A model that allows everything generalizes but is imprecise. Top right is best."
        make = partial(comparison.precision_chart, models)
        plots.show(ready, "tradeoff", "Generalization against precision", hint, make, models)
    with bottom[1]:
        if len(shown.models) == 2:
            _differences(ready, *shown.models)
        elif len(ready.space.models) == len(ready.models):
            text.note("info", "With a second model, this shows where the two differ most.")
            navigation.link(ready.space, "data", "Add a model")


def _differences(ready: Ready, first: ModelResult, second: ModelResult) -> None:
    def mark(point: dict[str, Any]) -> None:
        index, gaps = int(point["customdata"][0]), differences(first, second)
        if index < len(gaps):
            ready.space.choices["finding"] = gaps[index].demand

    hint = "What each finding costs the two models above. Click a bar to mark it in the nets."
    make = partial(comparison.differences_chart, first, second, limit=5)
    plots.show(ready, "differences", "Where they differ most", hint, make, (first, second), mark)


def _choose_finding(ready: Ready, shown: Pair, chosen: Demand) -> None:
    losses = [{demand_of(f): f.loss for f in model.findings} for model in shown.models]
    offered = list(dict.fromkeys([*shown.demands[:_FINDINGS_OFFERED], chosen]))
    names = [
        f"{rank}. {finding_title(demand, ready.result.patterns)} (costs "
        f"{' against '.join(figure(loss.get(demand), 'unknown') for loss in losses)})"
        for rank, demand in enumerate(offered, 1)
    ]
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("**Marked finding**", help=DEFINITIONS["finding"], width="content")
        st.selectbox(
            "Marked finding",
            range(len(offered)),
            format_func=names.__getitem__,
            label_visibility="collapsed",
            **controlled(
                "marked",
                offered.index(chosen),
                lambda index: ready.space.choices.update(finding=offered[index]),
                among=range(len(offered)),
            ),
        )
        worst = max(range(len(losses)), key=lambda side: losses[side].get(chosen, 0))
        navigation.link(
            ready.space,
            "diagnose",
            "Show its alignments",
            type="primary",
            model=shown.ids[worst],
            finding=chosen,
            activity=None,
        )


def _side(ready: Ready, shown: Pair, side: str, number: int, scale: float) -> None:
    model = ready.models[number]
    if len(ready.models) > 2:
        results.choose_model(ready, side, f"Model on the {side}", number)
    else:
        text.heading(model.name)

    def mark_largest(activity: str) -> None:
        holding = (demand for demand in shown.demands if activity in demand.activities)
        ready.space.choices["finding"] = next(holding, shown.chosen)

    nets.show(
        ready,
        model,
        f"net-{side}",
        scale=scale,
        chosen=shown.chosen,
        height=_NET_HEIGHT,
        on_activity=mark_largest if shown.chosen else None,
    )
    if finding := finding_for(model, shown.chosen):
        text.caption(finding_sentence(finding, model))
