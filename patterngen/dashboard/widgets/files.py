"""Buttons that hand a file to the user."""

import re
from collections.abc import Callable
from typing import Literal

import streamlit as st

from patterngen.io.models.pnml.writing import pnml_of
from patterngen.net import Net

_TYPES = {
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
    type: Literal["primary", "secondary", "tertiary"] = "secondary",
) -> None:
    """The file is made only when the button is pressed."""
    st.download_button(
        label,
        make,
        file_name(stem, ending),
        _TYPES[ending],
        key=key,
        on_click="ignore",
        type=type,
        icon=":material/download:",
    )


def pnml_button(
    net: Net,
    stem: str,
    label: str,
    key: str,
    type: Literal["primary", "secondary", "tertiary"] = "secondary",
) -> None:
    download_button(label, lambda: pnml_of(net), stem, "pnml", key, type)


def file_name(stem: str, ending: str) -> str:
    """A name that every system accepts."""
    words = re.findall(r"\w+", stem)
    return f"{'_'.join(words)[:100] or 'patterngen'}.{ending}"
