"""The parts of a page that are written in plain JavaScript, in `assets/`."""

from collections.abc import Callable, Sequence
from functools import cache
from importlib.resources import files
from typing import TYPE_CHECKING, Any, NotRequired, TypedDict

import streamlit as st

if TYPE_CHECKING:  # It would load Numba, which the first screen should not wait for.
    from patterngen.views.theme import Theme

NET_HEIGHT = "clamp(300px, 44vh, 560px)"


class Item(TypedDict):
    """One entry of a `picker`."""

    title: str
    """May be empty."""
    text: str
    """Plain, but for what has passed through `bold`."""
    figure: str
    colour: str
    share: float
    """The length of its bar, from 0 to 1."""
    note: NotRequired[str]
    """A quieter line below the text."""


class View(TypedDict):
    """What a `net_viewer` shows."""

    svg: str
    title: str
    height: str | None
    """None for as tall as the model needs."""
    room: int
    """The width that the model's rows were made for."""
    notation: str
    clickable: bool
    choices: int


@cache
def asset(name: str) -> str:
    return (files("patterngen.dashboard") / "assets" / name).read_text(encoding="utf-8")


def theme() -> "Theme":
    return "dark" if st.context.theme.type == "dark" else "light"


def frame(page: str, workspace: str) -> None:
    """The style sheet, the logo, and the script that follows the theme and keeps the address."""
    st.html(f"<style>{asset('page.css')}</style>")
    ink = {"light": "#1c2430", "dark": "#e6eaf0"}[theme()]
    st.logo(asset("logo.svg").replace("currentColor", ink), icon_image=asset("icon.svg"))
    _mount("shell", "shell", {"theme": theme(), "page": page, "workspace": workspace})


def markup(html: str, key: str) -> None:
    """HTML from `patterngen.views`; `st.html` would strip its drawings."""
    _mount("markup", key, {"html": html})


def net_viewer(view: View, key: str, on_event: Callable[[dict[str, Any]], object]) -> None:
    """A model that pans, zooms and fits. An event holds an `activity`, `notation` or `room`."""
    _mount("viewer", key, {"name": key, **view}, on_event)


def bold(name: str) -> str:
    """Marks a name in an item's text."""
    return f"\0{name}\0"


def picker(
    items: Sequence[Item],
    chosen: int | None,
    key: str,
    on_pick: Callable[[int], object],
    *,
    height: str = NET_HEIGHT,
    dense: bool = False,
    paged: bool = False,
) -> None:
    """A ranked list to choose from. A `dense` one has low entries without bars.

    A `paged` one grows only when the user asks for more, so it scrolls to its new entries.
    """

    def pick(index: int) -> None:
        if index < len(items):  # The list may have shrunk since the click.
            on_pick(index)

    data = {"items": items, "chosen": chosen, "height": height, "dense": dense, "paged": paged}
    _mount("picker", key, data, pick)


def _mount(
    name: str, key: str, data: dict[str, Any], on_event: Callable[[Any], object] | None = None
) -> None:
    def report() -> None:
        # An event can arrive after the user has left the page.
        event = st.session_state.get(key, {}).get("event")
        if on_event and event is not None:
            on_event(event)

    _component(name)(key=key, data=data, on_event_change=report)


@st.cache_resource(show_spinner=False)
def _component(name: str) -> Callable[..., object]:
    """A component is one script, so `viewer.js`, `viewer.links.js` and their like are joined."""
    own = sorted(f.name for f in (files("patterngen.dashboard") / "assets").iterdir())
    parts: dict[str, Any] = {
        kind: "\n".join(map(asset, found))
        for kind in ("html", "css", "js")
        if (found := [f for f in own if f.startswith(f"{name}.") and f.endswith(f".{kind}")])
    }
    return st.components.v2.component(f"patterngen_{name}", **parts)
