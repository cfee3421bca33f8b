"""Discovering the Split Miner and Inductive Miner models with one button."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import streamlit as st

from patterngen.dashboard.state import loading
from patterngen.dashboard.state.jobs import Job
from patterngen.dashboard.state.session import remembered
from patterngen.dashboard.state.workspace import Arrival, Model, Workspace, new_id
from patterngen.dashboard.widgets import text
from patterngen.discovery import EPSILON, ETA, MINERS, NOISE, Miner, discover
from patterngen.log import Log
from patterngen.progress import Progress


class _Parameter(NamedTuple):
    name: str
    word: str
    default: float
    meaning: str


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
    """The button, with the miners' parameters beside it."""

    def discover_both() -> None:
        for miner in MINERS:
            start(space, log, miner)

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


def start(space: Workspace, log: Log, miner: Miner) -> None:
    values = {p: space.choices.get(f"miner-{p.name}", p.default) for p in _PARAMETERS[miner]}
    asked = ", ".join(f"{p.word}{_also(p.name, p.word)} {v:g}" for p, v in values.items())
    about = f"Discovered from {log.name}, asking for {asked}"
    number = new_id()

    def work(progress: Progress) -> Callable[[], None]:
        net = discover(log, miner, progress=progress, **{p.name: v for p, v in values.items()})
        return partial(loading.add_model, space, Model(net.name, net, "discovery", about, number))

    space.expect(Arrival(Job(f"Discovering the {MINERS[miner]} model", work)))


def _also(name: str, word: str) -> str:
    """The miner's own name for a threshold, which its notices use."""
    return "" if name == word else f" ({name})"
