"""Choosing a filter, beside the log's activities and variants and what would stay of them."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import streamlit as st

from patterngen.dashboard.state.session import controlled
from patterngen.dashboard.state.workspace import Workspace
from patterngen.dashboard.widgets import text
from patterngen.errors import InputError
from patterngen.io.logs import filters
from patterngen.io.logs.filters import LogFilter
from patterngen.log import Log
from patterngen.views.text.numbers import counted

_DRAFT = "filter-draft"
_RARITIES = (0, 0.001, 0.002, 0.005, 0.01, 0.02, 0.03, *(k / 100 for k in range(5, 101, 5)))
_COVERS = tuple(k / 100 for k in range(1, 101))
_VARIANTS_SHOWN = 1000
_ROW_HEIGHT, _ROWS_IN_VIEW = 28, 8


def show(space: Workspace, whole: Log) -> None:
    label = "Filter the log, and see its activities and variants"
    panel = st.expander(label, icon=":material/filter_alt:", key="filter", on_change="rerun")
    if panel.open:
        with panel:
            _editor(space, whole, space.choices.get(_DRAFT, space.filter))


def _editor(space: Workspace, whole: Log, draft: LogFilter) -> None:
    holding, firsts, lasts = space.cache.get(("activities", whole), lambda: _counts(whole))
    with st.grid(3, min_column_width=220):
        _names(space, "starts_with", "Keep cases that start with", "Any activity", firsts)
        _names(space, "ends_with", "Keep cases that end with", "Any activity", lasts)
        _names(space, "drop_activities", "Drop activities", "None", holding)
    with st.grid(2, min_column_width=280):
        _share(
            space,
            "min_activity",
            "Drop activities that are in fewer cases than",
            _RARITIES,
            "A share of the cases that the first and last activities leave.",
        )
        _share(
            space,
            "top_variants",
            "Keep the most frequent variants, up to",
            _COVERS,
            "The fewest variants that cover this share of the cases. It comes last, when "
            "variants that differed only in dropped activities have become one.",
        )
    kept = _kept(space, whole, draft)
    _outcome(space, whole, draft, kept)
    if isinstance(kept, Log):
        left, right = st.columns((2, 3))
        with left:
            _activities(holding, kept)
        with right:
            _variants(kept)


def _counts(log: Log) -> tuple[dict[str, int], ...]:
    ends = (filters.first_activities, filters.last_activities)
    return filters.cases_holding(log), *(filters.cases_by(log, end) for end in ends)


def _kept(space: Workspace, whole: Log, draft: LogFilter) -> Log | InputError:
    """Not cached: each draft would hold a log of its own."""
    if draft == space.filter and space.log:
        return space.log
    try:
        return filters.filter_log(whole, draft)
    except InputError as error:
        return error


def _drafted(space: Workspace, field: str) -> dict[str, Any]:
    """Arguments for the widget of one of the filter's fields."""

    def change(value: Any) -> None:
        space.choices[_DRAFT] = replace(space.choices.get(_DRAFT, space.filter), **{field: value})

    value = getattr(space.choices.get(_DRAFT, space.filter), field)
    return controlled(f"filter-{field}", list(value) if isinstance(value, tuple) else value, change)


def _names(space: Workspace, field: str, label: str, none: str, cases: Mapping[str, int]) -> None:
    widget = _drafted(space, field)
    st.multiselect(
        label,
        # A filter from the command line may name a first activity that starts no case.
        list(dict.fromkeys([*cases, *st.session_state[widget["key"]]])),
        format_func=lambda name: f"{name} ({counted(cases.get(name, 0), 'case')})",
        placeholder=none,
        wrap=True,
        **widget,
    )


def _share(space: Workspace, field: str, label: str, shares: Iterable[float], tip: str) -> None:
    options = sorted({*map(float, shares), getattr(space.filter, field)})
    widget = _drafted(space, field)
    st.select_slider(label, options, format_func=filters.percent, help=tip, **widget)


def _outcome(space: Workspace, whole: Log, draft: LogFilter, kept: Log | InputError) -> None:
    def apply() -> None:
        # The draft may have changed in the same run as the click.
        latest = space.choices.get(_DRAFT, space.filter)
        if isinstance(_kept(space, whole, latest), Log):
            space.set_filter(latest)

    changed = draft != space.filter
    with st.container(horizontal=True, vertical_alignment="center", key="filter-outcome"):
        if isinstance(kept, InputError):
            text.note("warning", kept.message)
        elif draft or changed:
            verb = "Not applied yet. This would keep" if changed else "The filter keeps"
            text.note("info", f"{verb} {filters.what_stays(kept, whole)}.")
        else:
            text.caption("Choose above to see what would stay. A filter changes no model.")
        if changed:
            st.button("Discard", key="filter-discard", on_click=space.choices.pop, args=(_DRAFT, 0))
        st.button(
            "Apply the filter",
            type="primary" if changed else "secondary",
            disabled=not changed or isinstance(kept, InputError),
            on_click=apply,
        )


def _activities(holding: Mapping[str, int], kept: Log) -> None:
    columns: dict[str, list[Any]] = {"Activity": list(holding), "Cases": list(holding.values())}
    if kept.filter:
        staying = filters.cases_holding(kept)
        columns["Stay"] = [staying.get(name, 0) for name in holding]
    _table(columns, "filter-activities")


def _variants(kept: Log) -> None:
    shown = kept.variants[:_VARIANTS_SHOWN]
    traces = [" → ".join(variant.activities) or "(no events)" for variant in shown]
    title = "Variants that stay" if kept.filter else "Variant"
    _table({"Cases": [variant.count for variant in shown], title: traces}, "filter-variants")
    if len(shown) < len(kept.variants):
        text.caption(f"The {len(shown):,} most frequent of {len(kept.variants):,} variants.")


def _table(columns: dict[str, list[Any]], key: str) -> None:
    rows = min(len(columns["Cases"]), _ROWS_IN_VIEW)
    # In front of the traces, it stays narrow and in view while they scroll.
    pinned = next(iter(columns)) == "Cases"
    count = st.column_config.NumberColumn(format="localized", width=80, pinned=pinned)
    with st.container(key=key):
        st.dataframe(
            columns,
            column_config={"Cases": count, "Stay": count},
            height=37 + _ROW_HEIGHT * rows,
            row_height=_ROW_HEIGHT,
        )
