"""Fitting names into boxes without asking a font library, so that every machine draws alike."""

import textwrap
from unicodedata import combining, east_asian_width

# Widths in em, rounded up from Helvetica and Arial.
_WIDTHS = {
    **dict.fromkeys("ijl'|", 0.24),
    **dict.fromkeys(" .,:;!/\\[]()-ftrI", 0.33),
    **dict.fromkeys("wCDGHNOQRU&", 0.77),
    **dict.fromkeys("mMW%@…→", 1.0),
}


def text_width(text: str, size: float) -> float:
    return size * sum(map(_width, text))


def _width(character: str) -> float:
    if character in _WIDTHS:
        return _WIDTHS[character]
    if combining(character):
        return 0
    if east_asian_width(character) in "WF":
        return 1.05
    return 0.7 if character.isupper() or not character.isascii() else 0.57


def shortened(text: str, length: int) -> str:
    """At most `length` characters. The end stays, since names often differ only there."""
    if len(text) <= length:
        return text
    tail = length // 3
    return f"{text[: length - tail - 1]}…{text[-tail:]}"


def wrapped(text: str, width: int = 16, lines: int = 4) -> tuple[str, ...]:
    """`text` in at most `lines` lines of about `width` characters."""
    # A code such as 01_HOOFD_510_2a reads better whole, so a line may stretch to hold it.
    longest = max(map(len, text.split()), default=0)
    width = max(width, min(longest, width * 3 // 2))
    parts = textwrap.wrap(text, width) or [text]
    if len(parts) > lines:
        parts[lines - 1 :] = [shortened(" ".join(parts[lines - 1 :]), width)]
    return tuple(parts)
