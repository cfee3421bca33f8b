"""How a log file is read: its first rows, its columns, and the other options."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import streamlit as st

from patterngen.dashboard.state import loading
from patterngen.dashboard.state.session import controlled
from patterngen.dashboard.state.workspace import File, Workspace
from patterngen.dashboard.widgets import text
from patterngen.errors import InputError
from patterngen.io.formats import MODEL_FORMATS, format_of
from patterngen.io.logs.options import ReadOptions
from patterngen.io.logs.read import Preview, preview
from patterngen.io.source import opened
from patterngen.views.text.options import CHOICES, label_of

_TABLES = ("CSV", "XLSX", "Parquet")
_AUTOMATIC: dict[Any, str] = {None: "Automatic"}
_SEPARATORS = {",": "Comma", ";": "Semicolon", "\t": "Tab", "|": "Bar", " ": "Space"}
_ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1256": "Arabic",
    "mac-roman": "Mac Roman",
    "shift_jis": "Japanese",
    "gb18030": "Chinese, simplified",
    "big5": "Chinese, traditional",
    "cp949": "Korean",
}
_HELP = {
    "classifier": "The event attributes that name an activity.",
    "time": "Orders the events of a case. Without one, the order of the rows holds.",
    "order": "Orders the events of a case that have the same time.",
    "lifecycle_column": "Says whether a row is the start or the completion of its activity.",
    "time_format": "For times that are not recognised, in the codes of strptime.",
    "drop_duplicates": "Keeps only the first of rows that are equal in every cell.",
    "merge_names": "Merges activities that differ only in letter case, spacing, character width "
    "or a last full stop.",
    "start": "Only the overlap oracle needs start times.",
    "lifecycle": "Automatic leaves out start, assign and similar events where the log also has "
    "complete events; otherwise every activity would look like a repeat.",
}


@dataclass(frozen=True)
class _Draft:
    """Options that are being edited. They show in the preview, and apply on request."""

    space: Workspace
    key: str
    options: ReadOptions

    def field(self, name: str, names: Mapping[Any, str], guess: str | None = None) -> None:
        def change(label: str) -> None:
            self.set(name, values[label])

        value = getattr(self.options, name)
        value = guess if value is None else value
        values = {label: option for option, label in names.items()}
        if value is not None and value not in names:
            values[str(value)] = value
        st.selectbox(
            label_of(name),
            list(values),
            index=None if value is None and None not in names else 0,
            placeholder="Choose a column",
            help=_HELP.get(name),
            **controlled(f"{self.key}-{name}", names.get(value, value), change, values),
        )

    def switch(self, name: str) -> None:
        state = controlled(
            f"{self.key}-{name}", getattr(self.options, name), partial(self.set, name)
        )
        st.checkbox(label_of(name), help=_HELP[name], **state)

    def time_format(self) -> None:
        def change(form: str) -> None:
            try:
                self.set("time_format", form.strip() or None)
            except InputError as error:
                self.space.choices[f"{self.key}-refusal"] = error.message

        st.text_input(
            label_of("time_format"),
            placeholder="Automatic, or as %d.%m.%Y %H:%M",
            help=_HELP["time_format"],
            **controlled(f"{self.key}-time_format", self.options.time_format or "", change),
        )

    def set(self, name: str, value: object) -> None:
        changed: dict[str, Any] = {name: value}
        self.space.choices[self.key] = replace(self.options, **changed)


def options_panel(
    space: Workspace, file: File, options: ReadOptions, key: str, *, unfold_table: bool
) -> None:
    """Shows nothing for a file that holds no log."""
    kind = space.cache.get(("format", file.id), lambda: _format(file))
    if kind is None or kind in MODEL_FORMATS:
        return
    table = kind in _TABLES
    label = "Columns and reading options" if table else "Reading options"
    panel = st.expander(label, table and unfold_table, key=f"{key}-{file.id}", on_change="rerun")
    if panel.open:
        with panel:
            _editor(_Draft(space, key, space.choices.get(key, options)), file, kind, options)


def _editor(draft: _Draft, file: File, kind: str, applied: ReadOptions) -> None:
    space, options = draft.space, draft.options
    seen = space.cache.get(("preview", file.id, options), lambda: _preview(file, options))
    with st.grid(4, min_column_width=170):
        if isinstance(seen, Preview):
            _column_fields(draft, seen)
        draft.field("lifecycle", CHOICES["lifecycle"])
        if kind in _TABLES:
            draft.field("day_first", _AUTOMATIC | CHOICES["day_first"])
            draft.time_format()
        if kind == "CSV":
            draft.field("separator", _AUTOMATIC | _SEPARATORS)
            draft.field("encoding", _AUTOMATIC | _ENCODINGS)
    if refusal := space.choices.pop(f"{draft.key}-refusal", None):
        text.note("error", refusal)
    with st.container(horizontal=True, vertical_alignment="center"):
        if kind in _TABLES:
            draft.switch("drop_duplicates")
        draft.switch("merge_names")
        st.button(
            "Read with these options",
            key=f"{draft.key}-apply",
            type="primary",
            disabled=options == applied,
            on_click=loading.read_file,
            args=(space, file, options),
        )
        if options != applied:
            st.button(
                "Discard", key=f"{draft.key}-discard", on_click=space.choices.pop, args=(draft.key,)
            )
            text.caption("The changes are not applied yet.")
    if isinstance(seen, Preview):
        _rows(seen)
    elif options != applied:
        text.note("error", seen)


def _column_fields(draft: _Draft, seen: Preview) -> None:
    columns = {column: column for column in seen.columns}
    if seen.is_table:
        draft.field("case", columns, seen.case)
        draft.field("activity", columns, seen.activity)
        draft.field("time", {"": "(none)"} | columns, seen.time or "")
        draft.field("start", {"": "(none)"} | columns, seen.start or "")
        draft.field("order", {None: "Automatic", **CHOICES["order"], **columns}, seen.order)
        draft.field("lifecycle_column", {"": "(none)"} | columns, seen.lifecycle_column or "")
    else:
        names = (*seen.classifiers, *(column for column in seen.columns if column != seen.case))
        draft.field("classifier", _AUTOMATIC | {name: name for name in names})
    if len(seen.sheets) > 1:
        draft.field("sheet", {sheet: sheet for sheet in seen.sheets}, seen.sheet)


def _rows(seen: Preview) -> None:
    roles = {seen.start: "start", seen.time: "end", seen.activity: "activity", seen.case: "case"}
    names = [f"{c} ({roles[c]})" if roles.get(c, "") not in c.lower() else c for c in seen.columns]
    cells = {name: [row[at] for row in seen.rows] for at, name in enumerate(names)}
    st.dataframe(cells, height=36 + 28 * min(len(seen.rows), 6), row_height=28)


def _format(file: File) -> str | None:
    try:
        with opened(file.data, file.name) as content:
            return format_of(content)
    except InputError:
        return None


def _preview(file: File, options: ReadOptions) -> Preview | str:
    try:
        return preview(file.data, options, name=file.name)
    except InputError as error:
        return error.message
