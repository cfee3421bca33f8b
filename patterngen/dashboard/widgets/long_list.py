"""A ranked list that may hold thousands, shown a part at a time."""

from collections.abc import Callable, Hashable, Sequence
from typing import TypeVar

import streamlit as st

from patterngen.dashboard.state.workspace import Workspace
from patterngen.dashboard.widgets import components

T = TypeVar("T")

_AT_A_TIME = 50


def show(
    space: Workspace,
    key: str,
    entries: Sequence[T],
    chosen: int,
    item: Callable[[T], components.Item],
    on_pick: Callable[[T], object],
    *,
    height: str,
    about: Hashable,
) -> None:
    """`item` is called only for what is shown. The list is short again once `about` changes."""
    was_about, wanted = space.choices.get(f"{key}-length", (None, 0))
    length = max(wanted if was_about == hash(about) else 0, (chosen // _AT_A_TIME + 1) * _AT_A_TIME)
    items = [item(entry) for entry in entries[:length]]
    components.picker(
        items, chosen, key, lambda index: on_pick(entries[index]), height=height, paged=True
    )
    if length < len(entries):
        st.button(
            f"Show more ({length:,} of {len(entries):,} so far)",
            key=f"more-{key}",
            type="tertiary",
            icon=":material/expand_more:",
            on_click=lambda: space.choices.update({f"{key}-length": (hash(about), 2 * length)}),
        )
