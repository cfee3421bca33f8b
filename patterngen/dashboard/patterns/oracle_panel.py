"""What the oracle found, and how much the scores depend on its filter."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import get_args

import streamlit as st

from patterngen import measure
from patterngen.dashboard.state.analysis import Ready
from patterngen.dashboard.widgets import plots, progress, text
from patterngen.measure.results import ModelResult, Result, Score
from patterngen.patterns import find_patterns
from patterngen.patterns.oracles import directly_follows
from patterngen.progress import Progress
from patterngen.settings import Matching
from patterngen.views.charts.oracle import NOISE_LEVELS, noise_chart, pairs_chart
from patterngen.views.exports.tables import pairs_table
from patterngen.views.text.definitions import DEFINITIONS
from patterngen.views.text.numbers import counted
from patterngen.views.theme import Theme


def pairs(ready: Ready) -> None:
    result = ready.result
    found, oracle = len(result.patterns.pairs), result.settings.oracle
    if not found:
        text.note("info", f"The {oracle} oracle finds no concurrent pair. {DEFINITIONS[oracle]}")
        return

    def make(theme: Theme) -> object:
        follows = directly_follows(result.log, result.settings.count)
        return pairs_chart(result.patterns, follows, theme=theme)

    title = f"The {oracle} oracle finds {counted(found, 'concurrent pair')}"
    hint = (
        f"{DEFINITIONS[oracle]} A cell says how often the column's activity directly follows "
        f"the row's, counting each {result.settings.count[:-1]} once."
    )
    plots.show(ready, "pairs", title, hint, make, None)
    thin = len(result.patterns.thin_pairs)
    text.heading("Every pair, by cases", f"{thin:,} on thin evidence" if thin else "")
    number = partial(st.column_config.NumberColumn, format="localized")
    st.dataframe(
        ready.analysis.view("pair-rows", lambda: pairs_table(result.patterns)),
        hide_index=True,
        column_config={
            "Cases": number(help="The cases in which the second comes directly after the first."),
            "Reverse": number(help="The cases in which the first comes directly after the second."),
            "Evidence": st.column_config.TextColumn(help=DEFINITIONS["thin evidence"]),
        },
    )


def noise(ready: Ready) -> None:
    """Scores every model at each noise level; that starts when this is first shown."""
    result = ready.result
    if result.settings.oracle == "local":
        text.note("info", "The local oracle has no noise filter. Choose another in the sidebar.")
        return
    if not result.models:
        text.note("info", "Once a model is scored, this shows how its score depends on the filter.")
        return
    scores = tuple(model.score for model in result.models)
    job = ready.analysis.stream(
        ("sweep", scores), "Scoring at each noise level", partial(_sweep, result)
    )
    finished = job.state == "done"
    levels = dict(job.items)
    with st.container(key="sweep"):
        progress.watch([] if finished else [job], "sweep")
    if levels:
        sweep = {level: found[result.settings.matching] for level, found in levels.items()}
        named = {
            level: [replace(m, name=now.name) for m, now in zip(found, result.models, strict=True)]
            for level, found in sorted(sweep.items())
        }
        hint = (
            "A higher filter finds less concurrency. If the lines do not cross, "
            "the ranking of the models does not depend on it."
        )
        make = partial(noise_chart, named, result.settings.noise)
        title = "Generalization as the noise filter moves"
        plots.show(ready, "sweep-chart", title, hint, make, (result.models, len(levels)))


def _sweep(
    result: Result, report: Progress
) -> Iterator[tuple[float, dict[Matching, list[ModelResult]]]]:
    # The least filtering is the slowest by far, so it comes last.
    for done, level in enumerate(sorted(NOISE_LEVELS, reverse=True)):

        def step(stage: str, share: float | None, done: int = done, level: float = level) -> None:
            report(f"Noise {level:g}", done / len(NOISE_LEVELS))

        scores = _scores_at(result, level, step)
        yield level, {m: [measure.summarise(s, m) for s in scores] for m in get_args(Matching)}


def _scores_at(result: Result, noise: float, report: Progress) -> list[Score]:
    if noise == result.settings.noise:
        return [model.score for model in result.models]
    patterns = find_patterns(result.log, replace(result.settings, noise=noise), report)
    budget = result.settings.budget
    return [
        measure.score(patterns, model.score.net, budget=budget, quality=False, progress=report)
        for model in result.models
    ]
