"""Discover: the best model that the log supports, and what the miners' settings trade off."""

import streamlit as st

from patterngen.dashboard import shell
from patterngen.dashboard.discover import best_panel, sweep_panel
from patterngen.dashboard.state.session import remembered
from patterngen.dashboard.state.workspace import Workspace
from patterngen.dashboard.widgets import results
from patterngen.dashboard.widgets.inputs.miners import FIND_BEST

_PURPOSE = "This page searches for the best model that a log supports."
_VIEW, _BEST = "discover-view", "Best model"
_PANELS = {_BEST: best_panel, "Miners' trade-off": sweep_panel}


def show(space: Workspace) -> None:
    if space.log and space.choices.pop(FIND_BEST, False):
        best_panel.start(space, space.log)
        space.choices[_VIEW] = _BEST
    ready = results.require(space, _PURPOSE, needs_model=False)
    if ready is None:
        return
    view = st.segmented_control(
        "View",
        list(_PANELS),
        required=True,
        label_visibility="collapsed",
        **remembered(space, _VIEW, _BEST),
    )
    with st.container(key=f"discover-{'best' if view == _BEST else 'sweep'}"):
        _PANELS[view or _BEST].show(ready)


if __name__ == "__main__":
    shell.run()
