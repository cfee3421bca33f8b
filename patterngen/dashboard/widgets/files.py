"""Buttons that hand a file to the user."""

import re
from collections.abc import Callable
from typing import Literal

import streamlit as st

from patterngen.errors import InputError
from patterngen.io.models.bpmn.picture import picture_of
from patterngen.io.models.pnml.writing import pnml_of
from patterngen.net import Net

ButtonType = Literal["primary", "secondary", "tertiary"]

_ICON = ":material/download:"
_TYPES = {
    "bpmn": "application/xml",
    "csv": "text/csv",
    "html": "text/html",
    "json": "application/json",
    "patterngen": "application/zip",
    "pnml": "application/xml",
    "svg": "image/svg+xml",
}


def download_button(
    label: str,
    make: Callable[[], str | bytes],
    stem: str,
    ending: str,
    key: str,
    type: ButtonType = "secondary",
    help: str | None = None,
) -> None:
    """The file is made only when the button is pressed."""
    st.download_button(
        label,
        make,
        file_name(stem, ending),
        _TYPES[ending],
        key=key,
        help=help,
        on_click="ignore",
        type=type,
        icon=_ICON,
    )


def model_buttons(net: Net, stem: str, key: str, type: ButtonType = "secondary") -> None:
    """PNML and BPMN, with the keys `pnml-KEY` and `bpmn-KEY`, for a horizontal container."""
    download_button("PNML", lambda: pnml_of(net), stem, "pnml", f"pnml-{key}", type)
    try:
        notices = picture_of(net).notices
    except InputError as error:
        why = f"{error} Download it as PNML."
        st.button("BPMN", f"bpmn-{key}", why, type=type, icon=_ICON, disabled=True)
    else:
        # A tooltip reads Markdown, so it cannot hold the notices, which name activities.
        note = "The diagram differs from the net. The BPMN view says how." if notices else None
        download_button("BPMN", lambda: _bpmn(net), stem, "bpmn", f"bpmn-{key}", type, note)


def _bpmn(net: Net) -> bytes:
    from patterngen.api.writing import model_file  # It loads the engine, to check the file.

    return model_file(net, ".bpmn").content


def file_name(stem: str, ending: str) -> str:
    """A name that every system accepts."""
    words = re.findall(r"\w+", stem)
    return f"{'_'.join(words)[:100] or 'patterngen'}.{ending}"
