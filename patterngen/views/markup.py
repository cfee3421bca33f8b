"""Building HTML and SVG in which users' text stays text."""

import re
from functools import cache
from html import escape
from importlib.resources import files

from patterngen.views.theme import PALETTES, Theme

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# Parsers turn these into spaces inside attributes, and a click must give the name back as typed.
_WHITESPACE = {9: "&#9;", 10: "&#10;", 13: "&#13;"}


Attributes = dict[str, str | float | None]


class Markup(str):
    """Text that is already escaped."""

    __slots__ = ()


CHECKBOX = Markup('<input type="checkbox"/>')
"""With CSS it opens and closes things, so that a report needs no script."""


def escaped(text: str) -> str:
    if isinstance(text, Markup):
        return text
    return escape(_NOT_XML.sub("\ufffd", text)).translate(_WHITESPACE)


def tag(name: str, /, *children: str | None, **attributes: str | float | None) -> Markup:
    """An element. Plain strings are escaped and None is left out; `_` in a name becomes `-`.

    >>> tag("b", "<x>", class_="a", data_id=1)
    '<b class="a" data-id="1">&lt;x&gt;</b>'
    """
    written = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{_value(value)}"'
        for key, value in attributes.items()
        if value is not None
    )
    return Markup(f"<{name}{written}>{joined(*children)}</{name}>")


def joined(*parts: str | None) -> Markup:
    return Markup("".join(escaped(part) for part in parts if part))


def numbers(*values: float) -> Markup:
    """Coordinates, as SVG lists them."""
    return Markup(" ".join(f"{round(value, 2):.8g}" for value in values))


def _value(value: str | float) -> str:
    return escaped(value) if isinstance(value, str) else numbers(value)


@cache
def stylesheet(name: str) -> Markup:
    css = files(__package__).joinpath("styles", f"{name}.css").read_text(encoding="utf-8")
    return tag("style", Markup(css))


def colours(theme: Theme) -> str:
    """The palette as CSS variables."""
    palette = vars(PALETTES[theme])
    return ";".join(f"--pg-{k}:{v}" for k, v in palette.items() if isinstance(v, str))


def fragment(content: Markup, theme: Theme) -> Markup:
    """HTML that brings its own style, to stand in any page."""
    return tag("div", stylesheet("views"), content, class_=f"pg pg-{theme}", style=colours(theme))
