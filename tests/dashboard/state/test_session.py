import streamlit as st

from patterngen.dashboard.state.session import remembered
from patterngen.dashboard.state.workspace import Workspace


def test_an_option_that_is_no_longer_offered_changes_nothing(monkeypatch):
    monkeypatch.setattr(st, "session_state", {})
    space = Workspace()
    widget = remembered(space, "finding", 0, among=range(3))
    for sent in (2, "1. The label of an earlier option"):
        st.session_state["finding"] = sent
        widget["on_change"]()
    assert space.choices == {"finding": 2}

    remembered(space, "finding", 0, among=range(2))
    assert st.session_state["finding"] == 0
