"""Discovering the Split Miner and Inductive Miner models with one button."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import streamlit as st

from patterngen.dashboard.state import loading, preloading
from patterngen.dashboard.state.jobs import Job
from patterngen.dashboard.state.session import remembered
from patterngen.dashboard.state.workspace import Arrival, Model, Workspace, new_id
from patterngen.dashboard.widgets import navigation, text
from patterngen.discovery import EPSILON, ETA, MINERS, NOISE, Miner, Recipe, discover
from patterngen.log import Log
from patterngen.progress import Progress


class _Parameter(NamedTuple):
    name: str
    word: str
    default: float
    meaning: str


FIND_BEST = "find_best"
"""Set in `space.choices`, it makes the Discover page start its search."""
_ORIGINAL = "miner-original"
_PARAMETERS: dict[Miner, tuple[_Parameter, ...]] = {
    "split": (
        _Parameter(
            "epsilon",
            "parallelism",
            EPSILON,
            "How unbalanced the two orders of two activities may be for them to be put in "
            "parallel. Higher values give more parallel blocks.",
        ),
        _Parameter(
            "eta",
            "frequency",
            ETA,
            "Higher values leave out more of the rare paths.",
        ),
    ),
    "inductive": (
        _Parameter(
            "noise",
            "noise",
            NOISE,
            "Higher values leave out more rare behaviour. At 0, every case fits the model.",
        ),
    ),
}


def controls(space: Workspace, log: Log) -> None:
    """The button, with the miners' parameters beside it; without models, also the search."""

    def discover_both() -> None:
        for miner in MINERS:
            start(space, log, miner)

    if not space.models and not space.arrivals:
        preloading.load_miners()
    st.button(
        "Discover models",
        type="secondary" if space.models else "primary",
        icon=":material/account_tree:",
        disabled=any(arrival.job.state == "running" for arrival in space.arrivals),
        on_click=discover_both,
    )
    with st.popover("Parameters", icon=":material/tune:"):
        for miner, parameters in _PARAMETERS.items():
            text.heading(MINERS[miner])
            for name, word, default, meaning in parameters:
                kept = remembered(space, f"miner-{name}", default)
                label = f"{word.capitalize()} threshold{_also(name, word)}"
                st.slider(label, 0.0, 1.0, step=0.05, help=meaning, width=300, **kept)
            if miner == "split":
                st.toggle(
                    "As first published, in 2018",
                    help="The version that the paper used. It leaves both orders of two activities "
                    "as they are if one of the two repeats.",
                    **remembered(space, _ORIGINAL, False),
                )
    if not space.models:
        choices: dict[str, Any] = {FIND_BEST: True}
        navigation.link(space, "discover", "Find the best model", **choices)


def start(space: Workspace, log: Log, miner: Miner) -> None:
    values = {p.name: space.choices.get(f"miner-{p.name}", p.default) for p in _PARAMETERS[miner]}
    if miner == "split" and space.choices.get(_ORIGINAL):
        miner = "split-2018"
    recipe, budget, number = Recipe(miner, **values), space.settings.budget, new_id()

    def work(progress: Progress) -> Callable[[], None]:
        net = discover(log, miner, progress=progress, budget=budget, **values)
        model = Model(net.name, net, "discovery", about(log, recipe), number)
        return partial(loading.add_model, space, model)

    space.expect(Arrival(Job(f"Discovering the {recipe.title} model", work)))


def about(log: Log, recipe: Recipe) -> str:
    """Where a discovered model came from."""
    asked = ", ".join(
        f"{p.word}{_also(p.name, p.word)} {recipe.parameters[p.name]:g}"
        for p in _PARAMETERS[recipe.family]
    )
    return f"Discovered from {source(log)}, asking for {asked}"


def source(log: Log) -> str:
    return f"{log.name} ({log.filter_text})" if log.filter_text else log.name


def _also(name: str, word: str) -> str:
    """The miner's own name for a threshold, which its notices use."""
    return "" if name == word else f" ({name})"
