"""Fitting names into boxes without asking a font library, so that every machine draws alike."""

import re
import textwrap
from functools import lru_cache
from itertools import combinations, pairwise
from unicodedata import combining, east_asian_width

# Widths in em, rounded up from Helvetica and Arial.
_WIDTHS = {
    **dict.fromkeys("ijl'|", 0.24),
    **dict.fromkeys(" .,:;!/\\[]()-ftrI", 0.33),
    **dict.fromkeys("wCDGHNOQRU&", 0.77),
    **dict.fromkeys("mMW%@…→", 1.0),
}
_NARROW = 5.3
"""In em: the longest line that is not worth breaking."""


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


@lru_cache(maxsize=4096)
def narrow(text: str) -> tuple[str, ...]:
    """`text` in as few lines as keep its box narrow, since long rows of boxes lack width."""
    best = wrapped(text)
    breaks = [found.end() for found in re.finditer(r"[ _/-](?=\S)", text)]
    if len(text) > 48 or not text.isprintable():
        return best
    for count in range(min(len(breaks), 2) + 1):
        cuts = (pairwise((0, *each, len(text))) for each in combinations(breaks, count))
        ways = [tuple(text[a:b].strip() or " " for a, b in each) for each in cuts]
        # Of ways that are about as narrow, the one that breaks last keeps a code's prefix whole.
        least = min(map(_widest, ways))
        lines = [way for way in ways if _widest(way) < least + 0.5][-1]
        if _widest(lines) <= _NARROW + count:
            return lines
        if _widest(lines) < _widest(best) - 1:
            best = lines
    return best


def filling(text: str, width: float, lines: int) -> tuple[str, ...]:
    """`text` in at most `lines` lines of a box that is `width` em wide."""
    for characters in range(min(int(width * 2.4), len(text)), 5, -1):
        parts = wrapped(text, characters, lines)
        if _widest(parts) <= width:
            return parts
    return wrapped(text, max(int(width * 1.7), 6), lines)


def _widest(lines: tuple[str, ...]) -> float:
    return max(text_width(line, 1) for line in lines)
