"""What the two sides of the Diagnose page share."""

from collections.abc import Callable
from typing import Literal

import streamlit as st

from patterngen.dashboard.state.analysis import Ready
from patterngen.dashboard.state.session import remembered
from patterngen.dashboard.widgets import components, text
from patterngen.measure.results import ModelResult
from patterngen.views.drawing.score_table import figure_text
from patterngen.views.text.definitions import DEFINITIONS
from patterngen.views.text.numbers import counted, generalization_text

Side = Literal["little", "much"]

LIST_HEIGHT = f"calc({components.NET_HEIGHT} - 2.1rem)"
_NAMES: dict[Side, str] = {"little": "Allows too little", "much": "Allows too much"}
_NEXT_TO_NOTHING = 0.01


def figures(model: ModelResult) -> None:
    keys = ("fitness", "precision", "excess", "overall")
    others = {key.capitalize(): figure_text(model, key) for key in keys}
    text.figures({"Generalization": generalization_text(model), **others}, DEFINITIONS)


def chosen(ready: Ready, model: ModelResult) -> Side:
    """At first "too little", unless the model loses next to nothing there and more to excess."""
    loose = 1 - model.generalization < min(model.excess or 0, _NEXT_TO_NOTHING)
    side: Side = ready.space.choices.get("side") or ("much" if loose else "little")
    return side


def switch(ready: Ready, side: Side) -> None:
    st.segmented_control(
        "Side",
        list(_NAMES),
        format_func=_NAMES.__getitem__,
        required=True,
        label_visibility="collapsed",
        **remembered(ready.space, "side", side, among=_NAMES),
    )


def clicked_activity(ready: Ready, model: ModelResult) -> str | None:
    """The clicked transition's label, which filters the findings."""
    activity: str | None = ready.space.choices.get("activity")
    known = activity in model.score.net.labels or activity in ready.result.log.activities
    return activity if known else None


def toggle_activity(ready: Ready, current: str | None) -> Callable[[str], None]:
    return lambda name: ready.space.choices.update(activity=None if name == current else name)


def findings_head(ready: Ready, count: int, activity: str | None, order: str, hint: str) -> None:
    findings = counted(count, "finding")
    with st.container(horizontal=True, vertical_alignment="center", key="findings-head"):
        if activity is None:
            hint += "\n\nClick a transition in the net to see only its findings."
            st.markdown(f"**{findings}**, {order}", help=hint)
        else:
            text.caption(f"{findings} with {activity}")
            st.button(
                "Show all",
                type="tertiary",
                icon=":material/filter_alt_off:",
                on_click=lambda: ready.space.choices.update(activity=None),
            )
