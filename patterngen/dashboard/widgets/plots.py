"""Puts a chart of `patterngen.views` on a page."""

from collections.abc import Callable, Hashable
from typing import Any

import streamlit as st

from patterngen.dashboard.state.analysis import Ready
from patterngen.dashboard.widgets import components, text
from patterngen.views.charts.comparison import CHART_CONFIG


def show(
    ready: Ready,
    key: str,
    title: str,
    hint: str,
    make: Callable[..., Any],
    depends_on: Hashable,
    on_click: Callable[[dict[str, Any]], object] | None = None,
) -> None:
    """`make(theme=...)` runs again only when `depends_on` or the theme has changed."""
    theme = components.theme()
    figure = ready.analysis.view((key, depends_on, theme), lambda: make(theme=theme))

    def clicked() -> None:
        points = st.session_state[key]["selection"]["points"]
        if points and on_click:
            on_click(points[0])

    with st.container(border=True, gap="xsmall", height="stretch"):
        text.heading(title)
        text.caption(hint)
        st.plotly_chart(
            figure,
            theme=None,
            config=CHART_CONFIG,
            key=key,
            on_select=clicked if on_click else "ignore",
            selection_mode="points",
            alt=f"{title}. {hint}",
        )
