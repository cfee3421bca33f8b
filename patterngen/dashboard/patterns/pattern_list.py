"""Every pattern, with its fulfilment under each model."""

from typing import Any

import pandas as pd
import streamlit as st

from patterngen.dashboard.state.analysis import Ready
from patterngen.dashboard.state.session import remembered
from patterngen.dashboard.widgets import evidence, results, text
from patterngen.measure.results import Result
from patterngen.views.exports.tables import fulfilment_column, patterns_table
from patterngen.views.findings import KINDS
from patterngen.views.text.definitions import DEFINITIONS
from patterngen.views.text.finding_sentences import NO_PATTERNS
from patterngen.views.text.numbers import counted

_ROW_HEIGHT = 30
_ROWS_IN_VIEW = 9
_FULFILLED = {"Any fulfilment": None, "Unfulfilled by a model": False, "Fulfilled by all": True}


def summary(result: Result) -> str:
    if not len(result.patterns):
        return f"{NO_PATTERNS}."
    counts = result.patterns.counts()
    repeats, pieces = (counts[kind]["patterns"] for kind in KINDS)
    sentence = f"The log has {repeats:,} repetitive and {counted(pieces, 'concurrent pattern')}."
    if pieces:
        sentence += (
            f" The concurrent ones allow {counted(counts['concurrent']['orders'], 'order')}."
        )
    return sentence


def table(ready: Ready) -> int | None:
    """The filters and the table. Gives the chosen pattern's index."""
    if results.without_patterns(ready.result):
        return None
    filters = _filters(ready)
    state = (ready.result.models, *filters.values())
    rows = ready.analysis.view(("patterns", state), lambda: _rows(ready.result, filters))
    if rows.empty:
        text.note("info", "No pattern passes these filters.")
        return None
    choices = ready.space.choices
    row = int((rows.index == choices.get("listed")).argmax())
    key = f"pattern-rows-{hash((ready.analysis, state))}"

    def choose() -> None:
        selection = st.session_state[key]["selection"]
        picked = [cell[0] for cell in selection["cells"]] or selection["rows"]
        if picked and picked[0] < len(rows):
            choices["listed"] = int(rows.index[picked[0]])

    # A click on any cell of a row selects that row.
    st.session_state[key] = {"selection": {"rows": [row], "columns": [], "cells": []}}
    st.dataframe(
        rows,
        hide_index=True,
        column_config=_columns(ready.result),
        height=_ROW_HEIGHT * min(len(rows), _ROWS_IN_VIEW) + 36,
        row_height=_ROW_HEIGHT,
        key=key,
        on_select=choose,
        selection_mode=["single-row", "single-cell"],
        placeholder="not scored",
    )
    order = "heaviest unfulfilled first" if ready.models else "heaviest first"
    then = "Click a row for its alignments" if ready.models else "Add a model to see how it fares"
    text.caption(
        f"{counted(len(rows), 'pattern')}, {order}. {then}. Rows with the same activities stand "
        "for different traces, and add up to one finding."
    )
    return int(rows.index[row])


def alignments(ready: Ready, pattern: int) -> None:
    fulfilments = {
        number: model.score.fulfilments[ready.result.settings.matching][pattern]
        for number, model in ready.models.items()
    }
    with st.container(horizontal=True, vertical_alignment="center"):
        text.heading("Alignments")
        worst = min(fulfilments, key=fulfilments.__getitem__)
        model = results.choose_model(ready, "aligned", default=worst)
        silent = evidence.silent_toggle(ready)
    evidence.show(ready, model, pattern, silent)


def _rows(result: Result, filters: dict[str, Any]) -> pd.DataFrame:
    rows = patterns_table(result, **filters)
    for column in map(fulfilment_column, result.models):
        # Two digits are shown, and they must not make a pattern look fulfilled.
        rows[column] = rows[column].mask(rows[column].between(0.99, 1, "neither"), 0.99)
    return rows


def _filters(ready: Ready) -> dict[str, Any]:
    def choose(label: str, options: dict[str, Any]) -> Any:
        kept = remembered(ready.space, f"only-{label}", next(iter(options)), among=options)
        name = st.selectbox(label.capitalize(), list(options), label_visibility="collapsed", **kept)
        return options[name]

    held = sorted({a for demand in ready.result.patterns.demands for a in demand.activities})
    with st.container(horizontal=True):
        return {
            "kind": choose("kind", {"Both kinds": None} | {k.capitalize(): k for k in KINDS}),
            "activity": choose("activity", {"Any activity": None} | {a: a for a in held}),
            "fulfilled": choose("fulfilment", _FULFILLED) if ready.models else None,
        }


def _columns(result: Result) -> dict[str, Any]:
    columns = st.column_config
    fulfilment = columns.ProgressColumn(
        help=DEFINITIONS["fulfilment"], format="%.2f", min_value=0, max_value=1, width=160
    )
    return {
        "Kind": columns.TextColumn(width=90),
        "Activities": columns.TextColumn(width=max(200, 850 - 160 * len(result.models))),
        "Weight": columns.NumberColumn(help=DEFINITIONS["weight"], format="localized", width=70),
    } | {fulfilment_column(model): fulfilment for model in result.models}
