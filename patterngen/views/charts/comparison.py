"""Charts that compare models."""

from collections.abc import Sequence

import plotly.graph_objects as go

from patterngen.measure.results import ModelResult
from patterngen.views.charts.point_labels import label_offsets
from patterngen.views.charts.style import (
    CHART_CONFIG,
    chart,
    lines,
    literal,
    model_label,
    nothing_to_show,
    rows,
)
from patterngen.views.findings import KINDS, NOUNS, differences, has_patterns, lost
from patterngen.views.text.finding_sentences import NO_PATTERNS, finding_title, listed, whole_list
from patterngen.views.text.numbers import (
    figure_of,
    generalization_text,
    hedged,
    kind_text,
    split_of,
)
from patterngen.views.theme import PALETTES, SIGNS, Theme

__all__ = ["CHART_CONFIG", "differences_chart", "kinds_chart", "losses_chart", "precision_chart"]

_TICKS = [0, 0.25, 0.5, 0.75, 1]
_BARS_HEIGHT = 28
_HOVER = "%{hovertext}<extra></extra>"


def _reason_for_no_chart(models: Sequence[ModelResult]) -> str | None:
    if not models:
        return "No model has been scored yet."
    return None if len(models[0].score.patterns) else f"{NO_PATTERNS}."


def _height(models: Sequence[ModelResult]) -> int:
    return 80 + (72 if len(models) < 4 else 48) * len(models)


def kinds_chart(models: Sequence[ModelResult], *, theme: Theme = "light") -> go.Figure:
    """Repetitive against concurrent generalization, a pair of bars per model."""
    if reason := _reason_for_no_chart(models):
        return nothing_to_show(reason, theme)
    drawn = chart(
        theme,
        _height(models),
        bargap=0.3,
        bargroupgap=0.08,
        showlegend=True,
        xaxis={"range": [0, 1.13], "tickvals": _TICKS},
        yaxis=rows([model_label(model) for model in models]),
    )
    for kind in KINDS:
        if not has_patterns(models[0], kind):
            drawn.update_xaxes(title_text=f"The log has no {kind} patterns")
            continue
        values = [getattr(model, kind) for model in models]
        texts = [literal(kind_text(model, kind)) for model in models]
        drawn.add_bar(
            name=f"{SIGNS[kind]} {kind.capitalize()}",
            orientation="h",
            x=[value or 0 for value in values],
            y=list(range(len(models))),
            marker_color=PALETTES[theme].hue(kind),
            text=texts,
            textposition="outside",
            constraintext="none",
            cliponaxis=False,
            hovertext=[
                f"{lines(m.name, 50)}<br>{kind}: {t}" for m, t in zip(models, texts, strict=True)
            ],
            hovertemplate=_HOVER,
        )
    return drawn


def losses_chart(models: Sequence[ModelResult], *, theme: Theme = "light") -> go.Figure:
    """Each score split into kept, lost to repetition and lost to concurrency."""
    if reason := _reason_for_no_chart(models):
        return nothing_to_show(reason, theme)
    palette = PALETTES[theme]
    drawn = chart(
        theme,
        _height(models),
        barmode="stack",
        bargap=0.4,
        legend_traceorder="normal",
        uniformtext={"minsize": 11, "mode": "hide"},
        xaxis={"range": [0, 1.005], "tickvals": _TICKS},
        yaxis=rows([model_label(model) for model in models]),
    )

    def add(name: str, values: list[float], texts: list[str], fill: str, ink: str) -> None:
        drawn.add_bar(
            name=name,
            orientation="h",
            x=values,
            y=list(range(len(models))),
            marker={"color": fill, "line": {"color": palette.background, "width": 1}},
            text=[
                literal(text) if value else "" for value, text in zip(values, texts, strict=True)
            ],
            textposition="inside",
            insidetextanchor="middle",
            textangle=0,
            textfont_color=ink,
            hovertext=[
                f"{lines(model.name, 50)}<br>{name}: {literal(text)}"
                for model, text in zip(models, texts, strict=True)
            ],
            hovertemplate=_HOVER,
        )

    kept = [model.generalization for model in models]
    add(
        "Kept",
        kept,
        [generalization_text(m, beside_losses=True) for m in models],
        palette.kept,
        palette.text,
    )
    for kind in KINDS:
        losses = [lost(model, kind) for model in models]
        texts = [hedged(model, split_of(model).lost[kind]) for model in models]
        add(f"Lost to {NOUNS[kind]}", losses, texts, palette.hue(kind), palette.background)
    return drawn


def precision_chart(models: Sequence[ModelResult], *, theme: Theme = "light") -> go.Figure:
    """Generalization against precision. Models at the same spot share one point."""
    if reason := _reason_for_no_chart(models):
        return nothing_to_show(reason, theme)
    spots: dict[tuple[float, float], list[ModelResult]] = {}
    for model in models:
        if model.precision is not None:
            spot = round(model.precision, 9), round(model.generalization, 9)
            spots.setdefault(spot, []).append(model)
    if not spots:
        return nothing_to_show("No model's precision is known.", theme)
    palette = PALETTES[theme]
    axis = {"range": [-0.04, 1.06], "tickvals": _TICKS}
    drawn = chart(
        theme,
        340,
        showlegend=False,
        xaxis={**axis, "title_text": "Precision"},
        yaxis={**axis, "range": [-0.04, 1.14], "title_text": "Generalization"},
    )
    names = [lines(listed([m.name for m in group]), 26, 3) for group in spots.values()]
    offsets = label_offsets(list(spots), names)
    for ((x, y), group), name, (right, down) in zip(spots.items(), names, offsets, strict=True):
        ranges = [model.interval or (y, y) for model in group]
        exact = all(model.exact for model in group)
        drawn.add_scatter(
            x=[x],
            y=[y],
            mode="markers",
            marker={
                "size": 11,
                "color": palette.text,
                "symbol": "circle" if exact else "circle-open",
            },
            error_y={
                "visible": not exact,
                "array": [max(high for _, high in ranges) - y],
                "arrayminus": [y - min(low for low, _ in ranges)],
                "color": palette.line,
            },
            hovertext="<br>".join(map(_point_text, group)),
            hovertemplate=_HOVER,
        )
        drawn.add_annotation(
            x=x,
            y=y,
            ax=right,
            ay=down,
            text=name,
            arrowcolor=palette.line,
            arrowwidth=1,
            arrowhead=0,
            standoff=6,
        )
    return drawn


def _point_text(model: ModelResult) -> str:
    figures = f"generalization {generalization_text(model)}, precision "
    figures += figure_of(model, model.precision)
    figures += (
        f", excess {figure_of(model, model.excess)}, overall {figure_of(model, model.overall)}"
    )
    return f"{lines(model.name, 50)}: {literal(figures)}"


def differences_chart(
    first: ModelResult, second: ModelResult, *, limit: int = 6, theme: Theme = "light"
) -> go.Figure:
    """The findings whose losses differ most. A bar's customdata is its index in `differences`."""
    if reason := _reason_for_no_chart([first, second]):
        return nothing_to_show(reason, theme)
    shown = differences(first, second)[:limit]
    if not shown:
        return nothing_to_show("Every finding costs the two models the same.", theme)
    patterns = first.score.patterns
    titles = [finding_title(d.demand, patterns) + " (thin evidence)" * d.thin for d in shown]
    whole = [whole_list(d.demand, patterns) or t for d, t in zip(shown, titles, strict=True)]
    signs = (SIGNS[difference.demand.kind] for difference in shown)
    headings = [lines(f"{sign} {title}", 72) for sign, title in zip(signs, titles, strict=True)]
    row_height = _BARS_HEIGHT + (46 if any("<br>" in heading for heading in headings) else 32)
    drawn = chart(
        theme,
        84 + row_height * len(shown),
        bargap=1 - _BARS_HEIGHT / row_height,
        bargroupgap=0.08,
        xaxis={
            "range": [0, 1.18 * max(max(d.first, d.second) for d in shown)],
            "title_text": "Loss (shorter is better)",
            "exponentformat": "e",
            "nticks": 6,
            "showgrid": False,
        },
        yaxis={"visible": False, "range": [len(shown) - 0.7, -0.7]},
    )
    # Above the bars a title has the whole width, which several long names need.
    for row, heading in enumerate(headings):
        drawn.add_annotation(
            text=heading,
            align="left",
            xref="paper",
            x=0,
            y=row - _BARS_HEIGHT / row_height / 2,
            xanchor="left",
            yanchor="bottom",
            showarrow=False,
        )
    sides = ((first, [d.first for d in shown]), (second, [d.second for d in shown]))
    for number, (model, losses) in enumerate(sides):
        texts = [literal(figure_of(model, loss)) for loss in losses]
        drawn.add_bar(
            name=lines(model.name, 30, 1),
            orientation="h",
            x=losses,
            y=list(range(len(shown))),
            customdata=[[index] for index in range(len(shown))],
            marker={
                "color": PALETTES[theme].series[number],
                "pattern": {"shape": "/" if number else "", "fillmode": "overlay", "size": 5},
            },
            text=texts,
            textposition="outside",
            textfont_color=PALETTES[theme].series[number],
            constraintext="none",
            cliponaxis=False,
            hovertext=[
                f"{lines(title, 50, 40)}<br>costs {lines(model.name, 50)}: {text}"
                for title, text in zip(whole, texts, strict=True)
            ],
            hovertemplate=_HOVER,
        )
    return drawn
