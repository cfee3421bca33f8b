"""JSON values that are checked as they are taken, and the notices among them."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Any, TypeVar, cast

from patterngen.errors import InputError
from patterngen.messages import Message, Option

T = TypeVar("T")

_KINDS = {
    str: "text",
    int: "a whole number",
    float: "a number",
    bool: "true or false",
    list: "a list",
    dict: "an object",
}


@dataclass(frozen=True, slots=True)
class Value:
    """A part of a JSON document, which knows where it stands."""

    raw: Any
    path: str

    def __getitem__(self, key: str) -> "Value":
        if key not in self.of(dict):
            raise self.wrong(f'lacks "{key}"')
        return Value(self.raw[key], f"{self.path}/{key}")

    @property
    def is_null(self) -> bool:
        return self.raw is None

    def of(self, kind: type[T]) -> T:
        if kind is float and type(self.raw) is int and abs(self.raw) < 2**53:
            return cast(T, float(self.raw))
        if type(self.raw) is not kind:
            raise self.wrong(f"is not {_KINDS[kind]}")
        return self.raw

    def or_none(self, kind: type[T]) -> T | None:
        return None if self.is_null else self.of(kind)

    def among(self, choices: Collection[T]) -> T:
        if self.of(str) not in choices:
            raise self.wrong(f"is none of {', '.join(map(str, choices))}")
        return cast(T, self.raw)

    def within(self, least: int, most: int) -> int:
        if not least <= self.of(int) <= most:
            raise self.wrong(f"is not between {least:,} and {most:,}")
        return self.of(int)

    def entries(self) -> list["Value"]:
        return [Value(entry, f"{self.path}/{at}") for at, entry in enumerate(self.of(list))]

    def list_of(self, kind: type[T]) -> list[T]:
        if not set(map(type, self.of(list))) <= {kind}:
            raise self.wrong(f"has an entry that is not {_KINDS[kind]}")
        return self.of(list)

    def picks_from(self, table: list[T]) -> tuple[T, ...]:
        """What a list of positions in `table` stands for."""
        positions = self.list_of(int)
        if positions and not 0 <= min(positions) <= max(positions) < len(table):
            raise self.wrong("refers to an entry that does not exist")
        return tuple(map(table.__getitem__, positions))

    def wrong(self, fault: str) -> InputError:
        return InputError(f"{self.path} {fault}.")


def notices_json(notices: Iterable[str]) -> list[list[Any]]:
    """Each as its parts, so that pages can still name their own controls instead of flags."""

    def part_json(part: str | Option) -> Any:
        return part if isinstance(part, str) else {"option": part.name, "value": part.value}

    return [[part_json(part) for part in Message(notice).parts] for notice in notices]


def notices_of(notices: Value) -> tuple[str, ...]:
    def part_of(part: Value) -> str | Option:
        if isinstance(part.raw, str):
            return part.raw
        if isinstance(value := part["value"].raw, list | dict):
            raise part["value"].wrong("is not a single value")
        return Option(part["option"].of(str), value)

    return tuple(Message(*map(part_of, notice.entries())) for notice in notices.entries())
