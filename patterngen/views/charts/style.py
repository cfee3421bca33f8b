"""What all charts share: their frame, and names that Plotly leaves as they are."""

from collections.abc import Sequence
from html import escape
from typing import Any

import plotly.graph_objects as go

from patterngen.layout.labels import wrapped
from patterngen.measure.results import ModelResult
from patterngen.views.theme import FONT, PALETTES, Theme

CHART_CONFIG = {"displayModeBar": False, "responsive": True}

_CLEAR = "rgba(0,0,0,0)"


def literal(text: str) -> str:
    """Plotly reads HTML, and TeX between dollar signs."""
    return escape(text, quote=False).replace("$", "&#36;")


def lines(text: str, width: int = 22, most: int = 2) -> str:
    """A long name over a few lines."""
    return "<br>".join(map(literal, wrapped(text, width, most)))


def model_label(model: ModelResult) -> str:
    return lines(model.name) + ("" if model.exact else "<br><i>estimate</i>")


def chart(theme: Theme, height: int, **layout: Any) -> go.Figure:
    """An empty figure in the theme's colours."""
    palette = PALETTES[theme]
    axis = {
        "automargin": True,
        "fixedrange": True,
        "zeroline": False,
        "ticks": "",
        "ticklabeloverflow": "allow",
        "ticklabelstandoff": 4,
        "gridcolor": palette.grid,
        "title": {"font": {"size": 12, "color": palette.muted}, "standoff": 8},
    }
    figure = go.Figure(
        layout={
            "template": "none",
            "height": height,
            "margin": {"l": 8, "r": 12, "t": 8, "b": 8},
            "paper_bgcolor": _CLEAR,
            "plot_bgcolor": _CLEAR,
            "font": {"family": FONT, "size": 12, "color": palette.text},
            "legend": {
                "orientation": "h",
                "x": 0,
                "y": 1,
                "yanchor": "bottom",
            },
            "hoverlabel": {
                "bgcolor": palette.surface,
                "bordercolor": palette.line,
                "font": {"color": palette.text},
                "align": "left",
            },
            "xaxis": axis,
            "yaxis": axis,
        }
    )
    return figure.update_layout(**layout)


def rows(labels: Sequence[str]) -> dict[str, Any]:
    """A y axis with a row per label, at 0, 1, 2...: equal labels and names like 10 stay apart."""
    return {
        "tickvals": list(range(len(labels))),
        "ticktext": list(labels),
        "range": [len(labels) - 0.5, -0.5],
        "showgrid": False,
        "ticklabelstandoff": 8,
    }


def nothing_to_show(message: str, theme: Theme) -> go.Figure:
    figure = chart(theme, 90, xaxis={"visible": False}, yaxis={"visible": False})
    return figure.add_annotation(
        text=lines(message, 55, 3),
        showarrow=False,
        font={"size": 13, "color": PALETTES[theme].muted},
    )
