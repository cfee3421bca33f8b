"""The other generalization measures, computed on request."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from patterngen.baselines import MEASURES, Baselines, baselines, ranks
from patterngen.dashboard.state.analysis import Ready
from patterngen.dashboard.state.jobs import Job
from patterngen.dashboard.state.session import remembered
from patterngen.dashboard.widgets import components, progress, text
from patterngen.measure.results import ModelResult, Result
from patterngen.views.drawing.score_table import bar, table
from patterngen.views.markup import Markup, fragment, tag
from patterngen.views.text.numbers import figure, generalization_text

_LIMITS = (2, 10, 60, 600)
_REWARDS = {
    "Patterns": "Rewards a model for allowing more rounds of the log's repeats, and all orders "
    "of its concurrent work. This is the generalization shown above.",
    **{measure.title: measure.rewards for measure in MEASURES},
}


def with_baselines(ready: Ready) -> Result:
    """The result for downloads: with the baselines, once every model has them."""
    jobs = _jobs(ready)
    if not jobs or any(job.state != "done" for job in jobs.values()):
        return ready.result
    models = tuple(replace(model, baselines=job.value) for model, job in jobs.items())
    return replace(ready.result, models=models)


def show(ready: Ready) -> None:
    choices = ready.space.choices
    with st.container(border=True, key="baselines"):
        with st.container(horizontal=True, vertical_alignment="center"):
            text.heading("Other generalization measures", "Do they rank the models the same way?")
            seconds = st.selectbox(
                "Time limit",
                _LIMITS,
                format_func="At most {} s per measure".format,
                label_visibility="collapsed",
                width=230,
                **remembered(ready.space, "baseline-limit", _LIMITS[1]),
            )
            st.button(
                "Compute",
                icon=":material/calculate:",
                disabled=choices.get("baselines") == seconds,
                on_click=lambda: choices.update(baselines=seconds),
            )
        jobs = _jobs(ready)
        done = {model: job.value for model, job in jobs.items() if job.state == "done"}
        with st.container():
            unfinished = (job for model, job in jobs.items() if model not in done)
            progress.watch(list(dict.fromkeys(unfinished)), "baselines")
        if done:
            components.markup(fragment(_table(done), components.theme()), "baseline-table")
        with st.container(gap="xxsmall"):
            for title, rewards in _REWARDS.items():
                text.caption(f"{title}: {rewards}")


def _jobs(ready: Ready) -> dict[ModelResult, Job[Baselines]]:
    """They do not depend on the settings, so they are kept with the workspace."""
    seconds, log = ready.space.choices.get("baselines"), ready.result.log
    if seconds is None:
        return {}

    def start(model: ModelResult) -> Job[Baselines]:
        net = model.score.net
        return Job(
            f"Measuring {model.name}",
            lambda report: baselines(log, net, budget=seconds, progress=report),
        )

    return {
        model: ready.space.jobs.get(("baselines", model.score.net, seconds), partial(start, model))
        for model in ready.result.models
    }


def _table(done: Mapping[ModelResult, Baselines]) -> Markup:
    columns = [_cells([m.generalization for m in done], [generalization_text(m) for m in done])]
    for key in (measure.key for measure in MEASURES):
        texts = [figure(found[key], found.missing.get(key, "")) for found in done.values()]
        columns.append(_cells([found[key] for found in done.values()], texts))
    titles = ("Model", *_REWARDS)
    rows = [
        [tag("th", model.name, scope="row"), *cells]
        for model, *cells in zip(done, *columns, strict=True)
    ]
    return tag("div", table([tag("th", title) for title in titles], rows), class_="pg-scroll")


def _cells(values: Sequence[float | None], texts: Sequence[str]) -> list[Markup]:
    def cell(value: float | None, shown: str, rank: int | None) -> Markup:
        if value is None:
            return tag("td", tag("span", shown, class_="pg-note"))
        number = tag("span", shown, class_="pg-best" if rank == 1 else None)
        return tag("td", number, tag("span", f" (rank {rank})", class_="pg-note"), bar(value))

    return [cell(*entry) for entry in zip(values, texts, ranks(values), strict=True)]
