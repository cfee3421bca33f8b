"""What was read from the log."""

import streamlit as st

from patterngen.dashboard.state.workspace import Workspace
from patterngen.dashboard.widgets import text
from patterngen.dashboard.widgets.inputs import read_options
from patterngen.log import Log
from patterngen.views.text.definitions import DEFINITIONS

_VARIANTS_SHOWN = 1000
_EVENTS_SHOWN = 60


def show(space: Workspace, log: Log) -> None:
    file = space.log_file
    with st.container(border=True, key="log"):
        with st.container(horizontal=True, vertical_alignment="center"):
            text.heading(log.name, file.name if file else "")
            counts = {name.capitalize(): f"{n:,}" for name, n in log.counts().items()}
            text.figures(counts, {"variants": DEFINITIONS["variant"]})
        text.notices(log.notices)
        # While the file is read again, or has failed to, its options stand with that attempt.
        if file and all(arrival.file is not file for arrival in space.arrivals):
            unfold = not space.models
            read_options.options_panel(space, file, space.options, "options", unfold_table=unfold)
        variants = st.expander("Variants", key="variants", on_change="rerun")
        if variants.open:
            with variants:
                _variants(log)


def _variants(log: Log) -> None:
    shown = log.variants[:_VARIANTS_SHOWN]
    traces = [
        " → ".join(v.activities[:_EVENTS_SHOWN]) + " …" * (len(v.activities) > _EVENTS_SHOWN)
        for v in shown
    ]
    st.dataframe(
        {
            "Cases": [v.count for v in shown],
            "Events": [len(v.activities) for v in shown],
            "Activities": traces,
        },
        column_config={"Cases": st.column_config.NumberColumn(format="localized")},
        height=min(300, 38 + 35 * len(shown)),
    )
    if len(shown) < len(log.variants):
        text.caption(f"The {len(shown):,} most frequent of {len(log.variants):,} variants.")
