"""The pages, and ways to get from one to another."""

from typing import Any, Literal

import streamlit as st

from patterngen.dashboard.state.workspace import Workspace
from patterngen.locations import app_root

_ICONS = {
    "data": "database",
    "discover": "travel_explore",
    "compare": "compare_arrows",
    "diagnose": "troubleshoot",
    "patterns": "pattern",
    "improve": "auto_fix_high",
}
PAGES = tuple(_ICONS)
"""Each is an address, and a file in `pages/` with a function `show(space)`."""


def page(name: str) -> st.Page:
    return st.Page(
        app_root() / "pages" / f"{name}.py",
        title=name.capitalize(),
        icon=f":material/{_ICONS[name]}:",
        url_path="start" if name == "data" else name,
        default=name == "data",
    )


def link(
    space: Workspace,
    name: str,
    label: str,
    *,
    key: str | None = None,
    type: Literal["primary", "secondary", "tertiary"] = "secondary",
    **choices: Any,
) -> None:
    """A button that opens the page `name` with these `choices` made."""

    def go() -> None:
        space.choices.update(choices)
        st.switch_page(page(name))

    st.button(label, key=key, on_click=go, type=type, icon=f":material/{_ICONS[name]}:")
