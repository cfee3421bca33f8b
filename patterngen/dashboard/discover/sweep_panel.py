"""The miners' settings as a picture, and the model behind a point."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import streamlit as st

from patterngen.dashboard.discover import preview
from patterngen.dashboard.state.analysis import PATIENCE, Ready
from patterngen.dashboard.state.session import controlled
from patterngen.dashboard.widgets import plots, progress, results, text
from patterngen.dashboard.widgets.inputs import miners
from patterngen.discovery.trade_off import SWEEP_BUDGETS, Point, trade_off
from patterngen.views.charts.trade_off import trade_off_chart
from patterngen.views.text.definitions import DEFINITIONS
from patterngen.views.text.numbers import counted, figure_of
from patterngen.views.text.trade_off import sweep_verdict

_CHOSEN = "sweep-point"


def show(ready: Ready) -> None:
    settings = ready.space.settings
    work = partial(trade_off, ready.result.patterns, settings)
    job = ready.analysis.stream(("sweep", settings), "Trying the miners' settings", work)
    job.wait(0 if job.items else PATIENCE)
    state, mined = job.state, list(job.items)
    if state == "running":
        text.headline(f"{counted(len(mined), 'model')} scored so far.")
    elif verdict := sweep_verdict(mined):
        text.headline(verdict)
    with st.container(key="sweep-status"):
        progress.watch([] if state == "done" else [job], "sweep")
    defaults = {model.score.net for recipe, model in mined if recipe and recipe.is_default}
    own = (m for m in ready.models.values() if m.precision is not None)
    points = [*(Point(None, m) for m in own if m.score.net not in defaults), *mined]
    if points:
        _picture(ready, points, growing=state == "running")


def _picture(ready: Ready, points: Sequence[Point], *, growing: bool) -> None:
    choices, seconds = ready.space.choices, SWEEP_BUDGETS * ready.space.settings.budget
    keys = [point.recipe or point.model.name for point in points]
    ranked = sorted(range(len(points)), key=lambda k: -(points[k].model.overall or 0))
    chosen = 0 if growing else ranked[0]  # The preview must not change under the user's hand.
    if choices.get(_CHOSEN) in keys:
        chosen = keys.index(choices[_CHOSEN])

    def choose(index: int) -> None:
        choices[_CHOSEN] = keys[index]

    def clicked(dot: dict[str, Any]) -> None:
        if dot.get("customdata") in ranked:
            choose(dot["customdata"])

    left, right = st.columns(2)
    with left:
        plots.show(
            ready,
            "sweep-chart",
            "Generalization against precision",
            f"What {seconds:g} s at most of mining give. Larger dots are larger nets. Click one.",
            partial(trade_off_chart, points, chosen),
            (tuple(points), chosen),
            clicked,
        )
    with right:
        recipe, model = points[chosen]
        with st.container(horizontal=True, vertical_alignment="center"):
            st.selectbox(
                "Previewed model",
                [keys[k] for k in ranked],
                label_visibility="collapsed",
                **controlled(_CHOSEN, keys[chosen], lambda key: choose(keys.index(key)), keys),
            )
            about = miners.about(ready.result.log, recipe) if recipe else ""
            preview.add_button(ready.space, model.score.net, about, "sweep-add")
        figures = {
            name: figure_of(model, getattr(model, name.lower()))
            for name in ("Overall", "Generalization", "Fitness", "Precision")
        }
        text.figures({**figures, "Size": f"{model.score.net.size:,}"}, DEFINITIONS)
        preview.draw(ready, model, "sweep-net")
        results.estimates(model)
        text.notices(model.score.net.notices)
