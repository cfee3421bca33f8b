"""The choices that settle how a log is read."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Literal, get_args

from patterngen.errors import InputError
from patterngen.io.encodings import is_encoding

Lifecycle = Literal["auto", "all", "complete"]


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """How to read a log. Whatever is None is worked out from the file."""

    lifecycle: Lifecycle = "auto"
    classifier: str | None = None
    """XES: the name of a declared classifier, or attribute keys separated by spaces."""
    case: str | None = None
    activity: str | None = None
    time: str | None = None
    """The column of end times; "" for none, which keeps the order of the rows."""
    start: str | None = None
    """The column of start times; "" for none."""
    encoding: str | None = None
    separator: str | None = None
    sheet: str | None = None
    day_first: bool | None = None
    lifecycle_column: str | None = None
    """The column of lifecycle transitions; "" for none."""
    order: str | None = None
    """The column that orders events of the same time; "" leaves them as they are listed."""
    time_format: str | None = None
    """As `strptime` takes it, for the end and start times of a table."""
    drop_duplicates: bool = False
    """Keep only the first of a table's rows that are equal in every cell."""
    merge_names: bool = False
    """Merge activities that differ only in letter case, spacing, width or a last full stop."""

    def __post_init__(self) -> None:
        if self.lifecycle not in get_args(Lifecycle):
            choices = ", ".join(get_args(Lifecycle))
            raise InputError(f"lifecycle must be one of {choices}, not {self.lifecycle!r}.")
        if self.separator in ("\\t", "tab"):
            object.__setattr__(self, "separator", "\t")
        if self.separator is not None and not _separates(self.separator):
            raise InputError(
                f"separator must be one character such as , ; | or tab, not {self.separator!r}."
            )
        if self.encoding is not None and not is_encoding(self.encoding):
            raise InputError(f"{self.encoding!r} is not a known encoding. Try utf-8 or cp1252.")
        if self.time_format is not None and not _is_time_format(self.time_format):
            raise InputError(
                f"{self.time_format!r} is not a time format. One for 31.01.2024 09:30 is "
                "'%d.%m.%Y %H:%M'."
            )


def _is_time_format(form: str) -> bool:
    try:
        datetime.strptime(datetime(2024, 1, 31, tzinfo=UTC).strftime(form), form)
    except (ValueError, re.error):
        return False
    return "%" in form


def _separates(text: str) -> bool:
    return len(text) == 1 and text.isascii() and text not in '"\r\n\0'
