"""The ways in which people write a moment, recognised from its shape.

A shape is the text with every digit turned into `0`. A column has few shapes, so each is analysed
once, and the digits are then picked out of all its cells at the same positions.
"""

import re
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, NamedTuple
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

Order = Literal[
    "iso", "named", "day first", "month first", "year first", "clock", "whole", "point", "comma"
]
DAY_ORDERS = ("day first", "month first", "year first")
YEAR_AND_MONTH_CLEAR = ("iso", "named")
DATED = (*YEAR_AND_MONTH_CLEAR, *DAY_ORDERS)
NUMBERS = ("whole", "point", "comma")


class Reading(NamedTuple):
    """One format. All cells of a column must share it."""

    order: Order
    separator: str = ""


ISO = Reading("iso")


@dataclass(frozen=True)
class Layout:
    """Where a shape has its digits under one reading, and what its words say."""

    spans: dict[str, tuple[int, int]]
    month: int | None = None
    afternoon: bool | None = None
    zone_minutes: int | None = None
    zone_sign: int = 1
    place: ZoneInfo | None = None

    def width(self, name: str) -> int:
        first, end = self.spans.get(name, (0, 0))
        return end - first

    @property
    def zoned(self) -> bool:
        return self.zone_minutes is not None or self.place is not None or "zh" in self.spans


# English, German, Dutch, French, Spanish, Italian and Portuguese. Three letters or more suffice.
_MONTHS = (
    "january januar jänner januari janvier enero gennaio janeiro",
    "february februar februari février fevrier febrero febbraio fevereiro",
    "march märz maerz mrz maart mrt mars marzo março",
    "april avril abril aprile",
    "may mai mei mayo maggio maio",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august augustus août aout agosto",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember décembre decembre diciembre dicembre dezembro",
)
_FILLERS = re.compile(
    r"t|st|nd|rd|th|er|of|at|de|del|um|uhr|om|uur|à|a|las|den|mo|di|mi|do|fr|sa|so|ma|wo|vr|za|zo"
    r"|(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?|\w+(tag|dag)|mittwoch"
    r"|(lun|mar|mercre|jeu|vendre|same)(di)?|dimanche|lunes|martes|miércoles|jueves|viernes"
    r"|sábado|domingo|klo?|ore|alle|às|godz|г|r"
)
_HALVES = {
    **dict.fromkeys(("am", "上午", "午前", "오전", "πμ"), False),
    **dict.fromkeys(("pm", "下午", "午後", "오후", "μμ"), True),
}
_ZONE_HOURS = {
    0: "z utc gmt ut wet",
    1: "cet mez bst west",
    2: "cest mesz eet sast",
    3: "eest msk",
    5.5: "ist",
    8: "sgt hkt awst",
    9: "jst kst",
    10: "aest",
    11: "aedt",
    12: "nzst",
    13: "nzdt",
    -3: "brt",
    -4: "edt",
    -5: "est cdt",
    -6: "cst mdt",
    -7: "mst pdt",
    -8: "pst",
}
_ZONES = {name: int(hours * 60) for hours, names in _ZONE_HOURS.items() for name in names.split()}
_SIGNS = {"h": ":", "w": "W", "年": "-", "月": "-", "日": " ", "년": "-", "월": "-", "일": " "}
# Excel's error values start with # in every language.
_MISSING = re.compile(
    r"|[-–—]+|\?|n[/.]?a\.?|#¡?[^\W\d][\w/.]*[!?]?|nan|nat|null|\(null\)|<na>|none|nil|\\n",
    re.IGNORECASE,
)
_PLACE = r"[A-Z][A-Za-z]+(?:/[A-Z][A-Za-z]*(?:[_-][A-Za-z]+)*)+"
"""A zone of the IANA database, such as Europe/Berlin."""
_WORD = re.compile(
    rf"(?-i:{_PLACE})|\[.*\]|\(.*\)|[apπμ]\.\s?[mμ]\.?|г\.|[^\W\d_]+|[^ -~]|^'", re.IGNORECASE
)

_FRACTION = r"(?:[.,:](?P<f>0+))?"
_ZONE = r"(?: *(?P<sign>[+-])(?P<zh>00?)(?::?(?P<zm>00))?)?"
_COLONS = rf"(?P<H>00?):(?P<M>00?)(?::(?P<S>00?){_FRACTION})?"
_DOTS = rf"(?P<H>00?)(?:(?P<dot>[.-]?)(?P<M>00)(?:(?P=dot)(?P<S>00){_FRACTION})?)?"
_YEAR = r"(?P<y>0000|00)"
_DATES: tuple[tuple[Order, str], ...] = (
    ("iso", r"(?P<y>0000)[-/.] *(?P<m>00?)[-/.] *(?P<d>00?)\.?"),
    ("iso", r"(?P<packed>(?P<y>0000)(?P<m>00)(?P<d>00))"),
    ("iso", r"(?P<y>0000)-?W(?P<week>00)(?:-?(?P<weekday>0))?"),
    ("iso", r"(?P<y>0000)-(?P<yearday>000)"),
    ("named", r"(?P<y>0000)[-/. ]*M[-/. ]*(?P<d>00?)"),
    ("named", rf"(?P<d>00?)[-/. ]*M[-/., ]*{_YEAR}"),
    ("named", rf"M[-/. ]*(?P<d>00?)[-/, ]+{_YEAR}"),
    ("day first", rf"(?P<d>00?)(?P<sep>[-/. ]) *(?P<m>00?)(?P=sep) *{_YEAR}\.?"),
    ("month first", rf"(?P<m>00?)(?P<sep>[-/. ]) *(?P<d>00?)(?P=sep) *{_YEAR}\.?"),
    ("year first", r"(?P<y>00)(?P<sep>[-/.])(?P<m>00)(?P=sep)(?P<d>00)"),
    ("day first", r"(?P<packed>(?P<d>00?)(?P<m>00)(?P<y>0000))"),
    ("month first", r"(?P<packed>(?P<m>00?)(?P<d>00)(?P<y>0000))"),
)
_FORMS: tuple[tuple[Order, str], ...] = (
    *(
        (order, rf"{date}(?:(?:[ ,_:@/|]+|-| +- +){clock})?{_ZONE}")
        for order, date in _DATES
        for clock in (_COLONS, _DOTS)
    ),
    ("iso", r"(?P<y>0000)-(?P<m>00)"),
    ("iso", rf"(?P<y>0000)(?P<m>00)(?P<d>00)(?P<H>00)(?P<M>00)(?P<S>00)?{_FRACTION}{_ZONE}"),
    ("named", rf"M +(?P<d>00?) +{_COLONS}{_ZONE} +(?P<y>0000)"),
    ("clock", _COLONS + _ZONE),
    ("whole", r"[+-]?0{1,19}"),
    ("point", r"[+-]?(?:(?:0+|0{1,3}(?:[, ']000)+)(?:\.0*)?|\.0+)(?:[eE][+-]?00?)?"),
    ("comma", r"[+-]?(?:0+|0{1,3}(?:[. ']000)+)(?:,0*)?(?:[eE][+-]?00?)?"),
)


@lru_cache(maxsize=4096)
def layouts_of(shape: bytes) -> dict[Reading, Layout] | None:
    """The readings that a shape allows, or None if it stands for a missing value."""
    text = shape.decode(errors="replace")
    if _MISSING.fullmatch(text.strip()):
        return None
    if "0" not in text or "\ufffd" in text:
        return {}
    words = _Words(text)
    bare = _WORD.sub(words.take, text)
    layouts: dict[Reading, Layout] = {}
    for order, form in _FORMS:
        lead, subject = (" *", text) if order in NUMBERS else ("(?: [ ,.]*)?", bare)
        if match := re.fullmatch(f"{lead}(?:{form}) *", subject):
            groups = match.groupdict()
            spans = {name: match.span(name) for name, got in groups.items() if got}
            sign = -1 if groups.get("sign") == "-" else 1
            layout = Layout(
                spans, words.month, words.afternoon, words.zone_minutes, sign, words.place
            )
            layouts.setdefault(Reading(order, groups.get("sep") or ""), layout)
    return layouts


class _Words:
    """Notes what the words of a shape say, and blanks them without moving any digit's byte."""

    def __init__(self, text: str) -> None:
        self.months = [m for word in _WORD.findall(text) if (m := _month(word.lower()))]
        self.month = self.months[-1] if self.months else None
        self.afternoon: bool | None = None
        self.zone_minutes: int | None = None
        self.place: ZoneInfo | None = None

    def take(self, match: re.Match[str]) -> str:
        word = re.sub(r"[.\s]", "", match[0].lower())
        sign = " "
        if place := _place(match[0].strip("[]()")):
            self.place = place
        elif word in _HALVES:
            self.afternoon = _HALVES[word]
        elif word in _ZONES:
            self.zone_minutes = _ZONES[word]
        elif _month(word):
            self.months.pop()
            sign = " " if self.months else "M"  # "mar" before a month is a Tuesday.
        elif word and word[0] not in "[('" and not _FILLERS.fullmatch(word):
            sign = _SIGNS.get(word, "?")
        return sign.ljust(len(match[0].encode()))


def _place(name: str) -> ZoneInfo | None:
    with suppress(ZoneInfoNotFoundError, OSError, ValueError):
        return ZoneInfo(name) if re.fullmatch(_PLACE, name) else None
    return None


def _month(word: str) -> int | None:
    fits = [n for n, names in enumerate(_MONTHS, 1) if f" {word}" in f" {names}"]
    return fits[0] if len(word) >= 3 and len(fits) == 1 else None
