"""The charts of the Compare page."""

import time
from functools import partial
from typing import Any

import streamlit as st

from patterngen.dashboard.compare.pair import Pair, choose
from patterngen.dashboard.state.analysis import Ready
from patterngen.dashboard.widgets import navigation, plots, text
from patterngen.views.charts import comparison
from patterngen.views.findings import (
    differences,
)


def show(ready: Ready, shown: Pair) -> None:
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
            _differences(ready, shown)
        elif len(ready.space.models) == len(ready.models):
            text.note("info", "With a second model, this shows where the two differ most.")
            navigation.link(ready.space, "data", "Add a model")


def _differences(ready: Ready, shown: Pair) -> None:
    first, second = shown.models

    def mark(point: dict[str, Any]) -> None:
        index, gaps = int(point["customdata"][0]), differences(first, second)
        if index < len(gaps):
            choose(ready, shown, gaps[index].demand)

    hint = "What each finding costs the two models above. Click a bar to mark it in the nets."
    make = partial(comparison.differences_chart, first, second, limit=5)
    plots.show(ready, "differences", "Where they differ most", hint, make, (first, second), mark)
