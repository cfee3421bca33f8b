"""Notices and errors' messages: sentences that know which options they refer to.

A `Message` is a `str`, worded for the command line, so the API and JSON show plain sentences. It
also keeps its parts, from which pages and the report word it their way (views/text/options.py).
Users' text is a part of its own kind, and so is never taken for an option.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Self


@dataclass(frozen=True)
class Option:
    """A mention of a field of `ReadOptions` or `Settings`, or of an argument such as `pool`."""

    name: str
    value: str | float | bool | None = None
    """The value that is suggested, which a page can offer as one click; None if the user picks."""
    asked: bool = False
    """Whether it stands for how to answer a question, as in "Choose with --sheet among ..."."""

    @property
    def flag(self) -> str:
        if self.name == "day_first":
            either = "--day-first or --month-first"
            return either if self.value is None else f"--{'day' if self.value else 'month'}-first"
        flag = "--" + self.name.replace("_", "-")
        if self.asked:
            return f"with {flag}"
        if self.value is None or self.value is True:
            return flag
        return f'{flag} ""' if self.value == "" else f"{flag} {self.value}"


class Message(str):
    """Texts, options and other messages in a row. An f-string would keep only the text.

    >>> notice = Message("Left out 3 events; ", Option("lifecycle", "all"), " keeps them.")
    >>> Message("log.csv: ", notice)
    'log.csv: Left out 3 events; --lifecycle all keeps them.'
    >>> [option.name for option in options_in(_)]
    ['lifecycle']
    """

    parts: tuple[str | Option, ...]

    def __new__(cls, *parts: str | Option) -> Self:
        flat = tuple(piece for part in parts for piece in _parts(part))
        message = super().__new__(cls, "".join(p if isinstance(p, str) else p.flag for p in flat))
        message.parts = flat
        return message


def worded(sentence: str, word: Callable[[Option], str]) -> str:
    """The sentence with `word` of each option. An empty wording takes the space before it along."""
    text = ""
    for part in _parts(sentence):
        if isinstance(part, str):
            text += part
        else:
            text = text + words if (words := word(part)) else text.removesuffix(" ")
    return text


def options_in(sentence: str) -> tuple[Option, ...]:
    return tuple(part for part in _parts(sentence) if isinstance(part, Option))


def _parts(part: str | Option) -> tuple[str | Option, ...]:
    return part.parts if isinstance(part, Message) else (part,)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + "s" * (count != 1)


def quoted(text: str, *, exact: bool = False) -> str:
    """Users' text on one short line, in quotes. `exact` keeps runs of spaces."""
    line = " ".join(text.splitlines() if exact else text.split())
    return f'"{line}"' if len(line) <= 60 else f'"{line[:57]}..."'


def abridged(items: Sequence[str], most: int = 8) -> str:
    """The first items, and how many more there are: `a, b and 3 more`."""
    more = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(items[:most]) + more


def listed(texts: Iterable[str], most: int = 8) -> str:
    return abridged([quoted(text) for text in texts], most)
