"""Ties a browser to its workspace, and widgets to what the workspace remembers."""

import sys
import threading
from collections.abc import Callable, Container
from typing import Any

import streamlit as st
from starlette.formparsers import MultiPartParser
from streamlit import net_util

from patterngen.dashboard.state.store import Store
from patterngen.dashboard.state.workspace import Workspace

_PARAMETER = "workspace"


@st.cache_resource(show_spinner=False)
def _store() -> Store:
    """Also sets up the server's process, since this runs once and before any upload."""
    # Starlette would spool an upload above 1 MB to a temporary file; 0 means never.
    MultiPartParser.spool_max_size = 0
    # Streamlit would ask a web service for this machine's address to judge a foreign origin.
    vars(net_util)["get_external_ip"] = lambda: None
    # A page gives up the interpreter at every message, and should get it back soon from the jobs.
    sys.setswitchinterval(0.0005)
    store = Store()
    threading.Thread(target=store.trim_forever, daemon=True).start()
    return store


def open_workspace() -> tuple[Workspace, bool]:
    """The workspace that the URL names, or a new one; and whether the named one is gone."""
    wanted = st.session_state.get(_PARAMETER) or st.query_params.get(_PARAMETER)
    space = _store().open(wanted)
    st.session_state[_PARAMETER] = space.id
    gone = bool(wanted) and wanted != space.id
    if gone:
        # Streamlit's page would go on sending the old id. `assets/shell.js` does the rest.
        st.query_params[_PARAMETER] = space.id
    return space, gone


def controlled(
    key: str, value: Any, on_change: Callable[[Any], object], among: Container[Any] | None = None
) -> dict[str, Any]:
    """Arguments for a widget that shows `value` and reports what the user makes of it.

    Pass a select box's options as `among`: after they change, a browser may still send an old one.
    """

    def report() -> None:
        if among is None or st.session_state[key] in among:
            on_change(st.session_state[key])

    st.session_state[key] = value
    return {"key": key, "on_change": report}


def remembered(
    space: Workspace, key: str, default: Any, among: Container[Any] | None = None
) -> dict[str, Any]:
    """Arguments for a widget whose value survives a page switch and a refresh.

    A value that is no longer `among` the options gives way to the default.
    """
    value = space.choices.get(key, default)
    if among is not None and value not in among:
        value = default
    return controlled(key, value, lambda new: space.choices.update({key: new}), among)
