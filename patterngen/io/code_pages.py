"""Which code page turns bytes into likely words of a script other than Latin.

A log may hold only a few such words, too few for general detectors. So each page is charged the
surprise of the characters it gives: little for a common one, much for a rare one.
"""

import re
import unicodedata
from collections.abc import Callable
from functools import partial
from math import log

_MOST_WORDS = 500
_ODD = log(100_000)
_COMMON_SYLLABLE = re.compile(
    r"[\u1100\u1102\u1103\u1105-\u1107\u1109\u110b\u110c\u110e-\u1112]"
    r"[^\u1164\u116b\u1170][\u11a8\u11ab\u11af\u11b7\u11b8\u11bc]?"
)


def likeliest_page(sample: bytes) -> str:
    words = list(dict.fromkeys(re.findall(rb"[\x80-\xff][\x40-\xff]*", sample)))[:_MOST_WORDS]

    def surprise(page: str) -> float:
        return sum(_PAGES[page](word.decode(page, "replace")) for word in words)

    return min(_PAGES, key=surprise)


def _alphabet(script: str, common: str, others: int, word: str) -> float:
    """Three letters in four are `common` ones, and the rest are spread over `others`."""

    def surprise(letter: str) -> float:
        if letter.lower() in common:
            return log(len(common) / 0.75)
        return log(others / 0.25) if unicodedata.name(letter, "").startswith(script) else _ODD

    mixed_case = word[1:] not in (word[1:].lower(), word[1:].upper())
    return sum(map(surprise, word)) + mixed_case * _ODD


def _ranges(page: str, ranges: tuple[tuple[int, int, int], ...], word: str) -> float:
    """Each range has its first and last code, and the odds against any one character in it."""

    def surprise(character: str) -> float:
        code = int.from_bytes(character.encode(page, "replace"))
        if page == "gbk" and code & 0xFF < 0xA1:  # Rare characters, added between the rows.
            return _ODD
        return next((log(odds) for first, last, odds in ranges if first <= code <= last), _ODD)

    return sum(map(surprise, word))


def _korean(word: str) -> float:
    """Most syllables have a plain consonant, a plain vowel and a simple ending or none."""
    syllables = (unicodedata.normalize("NFD", syllable) for syllable in word)
    return sum(log(1800) if _COMMON_SYLLABLE.fullmatch(s) else _ODD for s in syllables)


# The East Asian standards each put their common characters in a block of their own.
_PAGES: dict[str, Callable[[str], float]] = {
    "cp1251": partial(_alphabet, "CYRILLIC", "оеаинтсрвлкп", 21),
    "cp1253": partial(_alphabet, "GREEK", "αοιετσνηρπκμ", 20),
    "cp1255": partial(_alphabet, "HEBREW", "יוהלארתבמש", 17),
    "cp1256": partial(_alphabet, "ARABIC", "اليمونرتبة", 26),
    "cp874": partial(_alphabet, "THAI", "านรอกเงมยลวดัี่้", 70),
    "cp932": partial(_ranges, "cp932", ((0x8140, 0x8396, 500), (0x889F, 0x9872, 4500))),
    "gb18030": partial(_ranges, "gbk", ((0xB0A1, 0xD7F9, 3800),)),
    "cp949": _korean,
    "cp950": partial(_ranges, "cp950", ((0xA440, 0xC67E, 5400),)),
}
