"""The miners' settings as a picture, and the model behind a point."""

from collections.abc import Sequence
from functools import partial
from time import monotonic
from typing import Any

import streamlit as st

from patterngen.dashboard.discover import preview
from patterngen.dashboard.state.analysis import PATIENCE, Ready
from patterngen.dashboard.state.jobs import Stream
from patterngen.dashboard.state.session import controlled
from patterngen.dashboard.widgets import plots, progress, results, text
from patterngen.dashboard.widgets.inputs import miners
from patterngen.discovery.trade_off import SWEEP_BUDGETS, Point, trade_off
from patterngen.views.charts.trade_off import trade_off_chart
from patterngen.views.text.definitions import DEFINITIONS
from patterngen.views.text.numbers import counted, figure_of
from patterngen.views.text.trade_off import sweep_verdict

_CHOSEN = "sweep-point"
_SECONDS_STILL = 3


class _Sweep(Stream[Point]):
    """Each change of the chart replaces it and loses a click under way, so changes are spaced."""

    _shown: tuple[float, Sequence[Point]] = (0, ())

    @property
    def points(self) -> Sequence[Point]:
        since, points = self._shown
        due = monotonic() > since + _SECONDS_STILL or self.state != "running"
        if due and len(points) != len(self.items):
            self._shown = monotonic(), tuple(self.items)
        return self._shown[1]

    @property
    def news(self) -> object:
        return self.state, len(self.points)


def show(ready: Ready) -> None:
    jobs, settings = ready.space.jobs, ready.result.settings
    jobs.drop(lambda key, job: isinstance(job, _Sweep) and key != settings)
    work = partial(trade_off, ready.result.patterns, settings)
    job = jobs.get(settings, lambda: _Sweep("Trying the miners' settings", work))
    job.wait(0 if job.items else PATIENCE)
    state, mined = job.state, job.points
    verdict = state == "done" and sweep_verdict(mined)
    text.headline(verdict or f"{counted(len(mined), 'model')} scored so far.")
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
            f"{counted(sum(p.recipe is not None for p in points), 'net')} mined within "
            f"{seconds:g} s. Larger dots are larger nets. Click one to see it.",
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
