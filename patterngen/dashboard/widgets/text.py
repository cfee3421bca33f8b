"""Text that may hold users' names. Streamlit's own elements would read those as Markdown."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape
from typing import Literal

import streamlit as st

from patterngen.errors import InputError
from patterngen.messages import Message
from patterngen.views.text.options import without_flags

_CHIPS_SHOWN = 10


def headline(sentence: str) -> None:
    """The page's answer."""
    st.html(f'<p class="ui-headline">{escape(sentence)}</p>')


def heading(title: str, detail: str = "") -> None:
    st.html(f'<h3 class="ui-heading">{escape(title)} <span>{escape(detail)}</span></h3>')


def caption(sentence: str) -> None:
    st.html(f'<p class="ui-caption">{escape(sentence)}</p>')


def note(kind: Literal["info", "success", "warning", "error"], *sentences: str) -> None:
    """A tinted box with one line per sentence; nothing if there are none."""
    if sentences:
        role = "alert" if kind == "error" else "note"
        lines = "".join(f"<p>{escape(without_flags(sentence))}</p>" for sentence in sentences)
        st.html(f'<div class="ui-note ui-{kind}" role="{role}">{lines}</div>')


def failure(lead: str, error: InputError, *more: str) -> None:
    note("error", Message(f"{lead} ", error.message), *more)


def chips(title: str, names: Iterable[str]) -> None:
    """A row of names; nothing if there are none."""
    boxes = [f'<span class="ui-chip">{escape(name)}</span>' for name in names]
    if not boxes:
        return
    shown, rest = "".join(boxes[:_CHIPS_SHOWN]), boxes[_CHIPS_SHOWN:]
    more = f"<details><summary>{len(rest)} more</summary>{''.join(rest)}</details>" if rest else ""
    st.html(f'<div class="ui-chips"><span>{escape(title)}</span>{shown}{more}</div>')


def figures(values: Mapping[str, str], meanings: Mapping[str, str]) -> None:
    """A line of labelled figures; `meanings` gives the tooltips, by the label in lower case."""
    cells = []
    for label, value in values.items():
        meaning = meanings.get(label.lower())
        tooltip = f' title="{escape(meaning)}"' if meaning else ""
        cells.append(f"<div{tooltip}><dt>{escape(label)}</dt><dd>{escape(value)}</dd></div>")
    st.html(f'<dl class="ui-figures">{"".join(cells)}</dl>')


def notices(sentences: Sequence[str]) -> None:
    """What was assumed or left out; warnings stand apart."""
    note("warning", *filter(is_warning, sentences))
    note("info", *(sentence for sentence in sentences if not is_warning(sentence)))


def is_warning(notice: str) -> bool:
    return "Warning: " in notice
