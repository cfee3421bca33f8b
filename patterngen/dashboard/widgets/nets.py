"""Models in the viewer, in the notation that the user chose."""

from collections.abc import Callable, Hashable
from functools import partial
from typing import Any, NamedTuple

import streamlit as st

from patterngen.dashboard.state.analysis import Ready
from patterngen.dashboard.state.workspace import Workspace
from patterngen.dashboard.widgets import components, text
from patterngen.errors import InputError
from patterngen.io.models.bpmn.picture import picture_of
from patterngen.measure.results import ModelResult
from patterngen.net import Net
from patterngen.patterns.pattern import Demand
from patterngen.views.drawing.legend import Key, legend_html
from patterngen.views.drawing.model.marks import Marks, marks_of_change
from patterngen.views.drawing.model.scene import NOTATIONS, Notation, check_size, nodes_of
from patterngen.views.drawing.net import PAGE, net_svg

_ROOMS = range(400, 4001, 100)


class Stacked(NamedTuple):
    """For viewers that stand one above another: each as tall as its model, all moving alike."""

    title: str
    choices: int
    """How many things the user has chosen so far. Each time it grows, the views go to the marks."""


def notation(space: Workspace) -> Notation:
    return "bpmn" if space.choices.get("notation") == "bpmn" else "petri"


def show(
    ready: Ready,
    model: ModelResult,
    key: str,
    *,
    scale: float,
    chosen: Demand | None,
    activity: str | None = None,
    excess: frozenset[str] = frozenset(),
    ringed: tuple[str, ...] = (),
    height: str = components.NET_HEIGHT,
    stacked: Stacked | None = None,
    on_activity: Callable[[str], object] | None = None,
) -> None:
    """A scored model, tinted by its losses unless `scale` is 0."""
    net = model.score.net

    def draw(**options: Hashable) -> str:
        options |= {"scale": scale, "chosen": chosen, "activity": activity}
        options |= {"excess": excess, "ringed": ringed}
        make: Callable[..., str] = partial(net_svg, net, model)
        return ready.analysis.view(("net", model, *options.values()), lambda: make(**options))

    _view(ready.space, net, key, draw, height, stacked=stacked, on_activity=on_activity)


def show_plain(space: Workspace, net: Net, key: str, height: str = components.NET_HEIGHT) -> None:
    _view(space, net, key, partial(net_svg, net), height)


def show_change(
    ready: Ready, before: Net, after: Net, key: str, *, added: frozenset[str], height: str
) -> None:
    """`after` with its `added` parts, and what only `before` has as removed; with a legend."""
    space, gone = ready.space, nodes_of(before) - nodes_of(after)
    marks = marks_of_change(before, after, Marks(added))
    removed = bool(marks.removed if notation(space) == "petri" else gone)
    with st.container(gap="xsmall"):
        if notation(space) == "petri" or not gone:
            _view(space, after, key, partial(net_svg, after, added=added, before=before), height)
        elif not marks.added:
            _view(space, before, key, partial(net_svg, before, removed=gone), height)
        else:
            # One diagram cannot hold both: its gateways follow from the whole net.
            half = f"max(190px, calc({height} / 2))"
            old, new = partial(net_svg, before, removed=gone), partial(net_svg, after, added=added)
            _view(space, before, f"{key}-before", old, half, title="Before")
            _view(space, after, key, new, half, title="After")
        _legend(Key(None, bool(marks.added), removed, notation=notation(space)), "edited-legend")


def legend(scale: float, excess: bool = False) -> None:
    """For the models drawn above it."""
    if scale or excess:
        _legend(
            Key(scale, excess=excess, notation=st.session_state.get("drawn", "petri")), "legend"
        )


def _legend(explained: Key, key: str) -> None:
    components.markup(legend_html(explained, components.theme()), key)


def _view(
    space: Workspace,
    net: Net,
    key: str,
    draw: Callable[..., str],
    height: str,
    *,
    title: str = "",
    stacked: Stacked | None = None,
    on_activity: Callable[[str], object] | None = None,
) -> None:
    # Widths belong to the browser, and two browsers can share a workspace.
    room = st.session_state.get("room", PAGE) if stacked else PAGE
    try:
        check_size(net)
    except InputError as error:
        text.note("info", error.message)
        return
    drawn, notices = _drawable(net, notation(space))
    st.session_state["drawn"] = drawn

    def on_event(event: dict[str, Any]) -> None:
        if event.get("notation") in NOTATIONS:
            space.choices["notation"] = event["notation"]
        elif event.get("room") in _ROOMS:
            st.session_state["room"] = int(event["room"])
        elif on_activity and "activity" in event:
            on_activity(event["activity"])

    view = components.View(
        svg=draw(theme=components.theme(), notation=drawn, room=room),
        title=stacked.title if stacked else title,
        height=None if stacked else height,
        room=room,
        notation=notation(space),
        clickable=on_activity is not None,
        choices=stacked.choices if stacked else 0,
    )
    components.net_viewer(view, key, on_event)
    if notices:
        text.caption(" ".join(notices))


def _drawable(net: Net, wanted: Notation) -> tuple[Notation, tuple[str, ...]]:
    """The notation in which `net` can be drawn, and what to say about that."""
    if wanted == "petri":
        return wanted, ()
    try:
        return wanted, picture_of(net).notices
    except InputError as error:
        return "petri", (error.message, "This is its Petri net.")
