"""Generalization against precision, over the miners' settings."""

from collections.abc import Sequence
from math import sqrt

import plotly.graph_objects as go

from patterngen.discovery import TITLES
from patterngen.discovery.trade_off import Point, frontier
from patterngen.layout.geometry import Point as Spot
from patterngen.views.charts.point_labels import label_offsets
from patterngen.views.charts.style import chart, lines, literal
from patterngen.views.text.numbers import figure_of
from patterngen.views.theme import PALETTES, Theme, mix

_OWN = "Your models"
_SYMBOLS = dict(zip((*TITLES.values(), _OWN), ("circle", "square", "diamond", "star"), strict=True))
_LARGEST_DOT = 20
_LEAST_SPAN = 0.1


def trade_off_chart(
    points: Sequence[Point], chosen: int | None = None, *, theme: Theme = "light"
) -> go.Figure:
    """A dot's shape is its miner, its colour the fitness and its area the net's size.

    Its `customdata` is its index in `points`, all of which have a precision.
    """
    palette = PALETTES[theme]
    models = [point.model for point in points]
    spots = [(model.precision or 0, model.generalization) for model in models]
    across, up = (_range(values) for values in zip(*spots, strict=True))
    drawn = chart(
        theme,
        420,
        showlegend=True,
        legend={"itemclick": False, "itemdoubleclick": False},
        hovermode="closest",
        xaxis={"range": across, "title_text": "Precision", "tickvals": _ticks(across)},
        yaxis={"range": up, "title_text": "Generalization", "tickvals": _ticks(up)},
        coloraxis={
            "colorscale": [mix(palette.background, palette.added, 0.08), palette.added],
            "cmin": min(1 - _LEAST_SPAN, *(model.fitness or 0 for model in models)),
            "cmax": 1,
            "colorbar": {"title": {"text": "Fitness"}, "thickness": 10, "outlinewidth": 0},
        },
    )
    x, y = zip(*frontier(spots), strict=True)
    line = {"color": palette.line, "width": 1.5, "dash": "dot", "shape": "vh"}
    drawn.add_scatter(x=x, y=y, mode="lines", line=line, name="Frontier", hoverinfo="skip")

    largest = max(model.score.net.size for model in models)
    sizes = [max(_LARGEST_DOT * sqrt(model.score.net.size / largest), 7) for model in models]
    for name, symbol in _SYMBOLS.items():
        own = [k for k, p in enumerate(points) if (p.recipe.title if p.recipe else _OWN) == name]
        if not own:
            continue
        own.sort(key=lambda k: -sizes[k])  # so that a small dot is not lost under a large one
        look = {"symbol": symbol, "line": {"color": palette.text, "width": 1}, "opacity": 1}
        key = {**look, "size": 10, "color": palette.background}
        drawn.add_scatter(x=[None], y=[None], mode="markers", name=name, marker=key)
        drawn.add_scatter(
            x=[spots[k][0] for k in own],
            y=[spots[k][1] for k in own],
            customdata=own,
            mode="markers",
            marker={
                **look,
                "size": [sizes[k] for k in own],
                "color": [models[k].fitness for k in own],
                "coloraxis": "coloraxis",
            },
            unselected={"marker": {"opacity": 1}},
            showlegend=False,
            hovertext=[_hover(points[k]) for k in own],
            hovertemplate="%{hovertext}<extra></extra>",
        )
    if chosen is not None:
        ring = {"symbol": "circle-open", "size": sizes[chosen] + 14, "color": palette.text}
        drawn.add_scatter(
            x=[spots[chosen][0]],
            y=[spots[chosen][1]],
            marker={**ring, "line_width": 2},
            unselected={"marker": {"opacity": 1}},
            showlegend=False,
            hoverinfo="skip",
        )

    names = _names(points, spots)
    labels = names | {spot: "" for spot in spots if spot not in names}  # No label hides a dot.
    shares = [(_share(x, across), _share(y, up)) for x, y in labels]
    offsets = label_offsets(shares, list(labels.values()))
    for (spot, name), (right, down) in zip(names.items(), offsets, strict=False):
        drawn.add_annotation(
            x=spot[0],
            y=spot[1],
            ax=right,
            ay=down,
            text=name,
            arrowcolor=palette.line,
            arrowwidth=1,
            arrowhead=0,
            standoff=7,
        )
    return drawn


def _names(points: Sequence[Point], spots: Sequence[Spot]) -> dict[Spot, str]:
    """Of the defaults and the user's models; those at one spot share a label."""
    names: dict[Spot, list[str]] = {}
    for (recipe, model), spot in zip(points, spots, strict=True):
        if recipe is None or recipe.is_default:
            name = f"{recipe.title}, default" if recipe else model.name
            names.setdefault(spot, []).append(lines(name, 28))
    return {spot: "<br>".join(group) for spot, group in names.items()}


def _range(values: Sequence[float]) -> tuple[float, float]:
    low, high = min(values), max(values)
    low = min(low, high - _LEAST_SPAN)
    margin = 0.12 * (high - low)
    return low - margin, high + margin


def _ticks(span: tuple[float, float]) -> list[float]:
    """None beyond 0 and 1, where the margins may reach."""
    step = next((n for n in (2, 5, 10) if 100 * (span[1] - span[0]) < 8 * n), 20)
    return [percent / 100 for percent in range(0, 101, step)]


def _share(value: float, span: tuple[float, float]) -> float:
    return (value - span[0]) / (span[1] - span[0])


def _hover(point: Point) -> str:
    model = point.model
    keys = ("overall", "generalization", "fitness", "precision")
    figures = (f"{key} {literal(figure_of(model, getattr(model, key)))}" for key in keys)
    name = lines(str(point.recipe or model.name), 50)
    return "<br>".join([f"<b>{name}</b>", *figures, f"size {model.score.net.size:,}"])
