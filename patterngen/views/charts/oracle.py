"""Charts of what the oracle found, and of how much the scores depend on its filter."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import cycle
from math import log1p

import plotly.graph_objects as go

from patterngen.measure.results import ModelResult
from patterngen.patterns import PatternSet
from patterngen.views.charts.style import chart, lines, nothing_to_show, rows
from patterngen.views.text.numbers import generalization_text
from patterngen.views.theme import PALETTES, Theme, tint

NOISE_LEVELS = (0.0, 0.01, 0.025, 0.05, 0.075, 0.1, 0.15, 0.2)
ACTIVITIES_SHOWN = 24

_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "x", "triangle-down", "star", "cross")
_DASHES = ("solid", "dash", "dot", "dashdot")


def pairs_chart(
    patterns: PatternSet, follows: Mapping[tuple[str, str], int], *, theme: Theme = "light"
) -> go.Figure:
    """The concurrent pairs; a cell counts how often its column directly follows its row."""
    if not patterns.pairs:
        return nothing_to_show("The oracle found no concurrent activities.", theme)
    palette = PALETTES[theme]
    counts = {(a, b): follows.get((a, b), 0) for p in patterns.pairs for a, b in (p, p[::-1])}
    names = _busiest(counts)
    grid = [[counts.get((a, b)) for b in names] for a in names]
    everyone = len({a for a, _ in counts})
    caption = "… then directly this activity"
    if len(names) < everyone:
        caption += f" (the {len(names)} busiest of {everyone} concurrent activities)"
    labels = [lines(name, 26, 1) for name in names]
    drawn = chart(
        theme,
        170 + (34 if len(names) < 12 else 26) * len(names),
        xaxis={
            **rows(labels),
            "range": [-0.5, len(names) - 0.5],
            "side": "top",
            "tickangle": 40,
            "ticklabelstandoff": 0,
            "title_text": caption,
        },
        yaxis={**rows(labels), "title_text": "First this activity …"},
    )
    most = log1p(max(counts.values())) or 1
    drawn.add_heatmap(
        z=[[-1 if n is None else log1p(n) / most for n in row] for row in grid],
        zmin=-1,
        zmax=1,
        colorscale=[
            (0, palette.surface),
            (0.499, palette.surface),
            (0.5, tint(palette, palette.concurrent, 0.15)),
            (1, tint(palette, palette.concurrent, 1)),
        ],
        showscale=False,
        xgap=2,
        ygap=2,
        text=[["" if n is None else f"{n:,}" for n in row] for row in grid],
        texttemplate="%{text}",
        textfont={"color": palette.text, "size": 12 if len(names) < 12 else 10},
        hovertext=[[_pair_text(a, b, follows, (a, b) in counts) for b in names] for a in names],
        hovertemplate="%{hovertext}<extra></extra>",
    )
    return drawn


def _busiest(counts: Mapping[tuple[str, str], int]) -> list[str]:
    """Whole pairs, most frequent first, so that partners stand side by side."""
    totals: Counter[tuple[str, ...]] = Counter()
    for pair, count in sorted(counts.items()):
        totals[tuple(sorted(pair))] += count
    names: dict[str, None] = {}
    for partners, _ in totals.most_common():
        if len({*names, *partners}) <= ACTIVITIES_SHOWN:
            names |= dict.fromkeys(partners)
    return list(names)


def _pair_text(a: str, b: str, follows: Mapping[tuple[str, str], int], concurrent: bool) -> str:
    steps = (
        f"{lines(x, 40, 1)} → {lines(y, 40, 1)}: {follows.get((x, y), 0):,}"
        for x, y in dict.fromkeys([(a, b), (b, a)])
    )
    return "<br>".join(["<b>Concurrent</b>" if concurrent else "Not concurrent", *steps])


def noise_chart(
    sweep: Mapping[float, Sequence[ModelResult]],
    current: float | None = None,
    *,
    theme: Theme = "light",
) -> go.Figure:
    """Each model's generalization at each noise level; `current` is marked by a line."""
    series: dict[str, dict[float, ModelResult]] = {}
    for noise, models in sorted(sweep.items()):
        for model in models:
            # The 1 of a log without patterns would look like a model getting better.
            if len(model.score.patterns):
                series.setdefault(model.name, {})[noise] = model
    if not series:
        return nothing_to_show("No noise level gives a pattern to score.", theme)
    palette = PALETTES[theme]
    lowest = min((m.interval or [m.generalization])[0] for s in series.values() for m in s.values())
    drawn = chart(
        theme,
        320 + 20 * (len(series) // 3),
        showlegend=True,
        xaxis={
            "title_text": "Noise filter",
            "range": [-0.006, max(*NOISE_LEVELS, *sweep, current or 0) + 0.006],
        },
        yaxis={"title_text": "Generalization", "range": [min(lowest, 0.9) - 0.05, 1.03]},
    )
    styles = zip(cycle(palette.series), cycle(_SYMBOLS), cycle(_DASHES))
    for (name, points), (colour, symbol, dash) in zip(series.items(), styles, strict=False):
        scores = [model.generalization for model in points.values()]
        ranges = [m.interval or (m.generalization,) * 2 for m in points.values()]
        drawn.add_scatter(
            name=lines(name, 30, 1),
            x=list(points),
            y=scores,
            mode="lines+markers",
            line={"color": colour, "dash": dash, "width": 2},
            marker={
                "symbol": [symbol + ("" if m.exact else "-open") for m in points.values()],
                "size": 8,
            },
            error_y={
                "visible": not all(model.exact for model in points.values()),
                "array": [high - y for (_, high), y in zip(ranges, scores, strict=True)],
                "arrayminus": [y - low for (low, _), y in zip(ranges, scores, strict=True)],
                "thickness": 1,
            },
            hovertext=[
                f"{lines(name, 50)}<br>noise {noise:g}: {generalization_text(model)}"
                for noise, model in points.items()
            ],
            hovertemplate="%{hovertext}<extra></extra>",
        )
    if current is not None:
        drawn.add_vline(
            current,
            line={"color": palette.line, "width": 1, "dash": "dot"},
            annotation={"text": "your setting", "font": {"color": palette.muted}},
            annotation_position="bottom right",
        )
    return drawn
