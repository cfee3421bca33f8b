"""What a saved workspace holds."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from patterngen.io.logs.filters import LogFilter
from patterngen.log import Log
from patterngen.net import Net
from patterngen.settings import Settings

Provenance = Literal["upload", "sample", "discovery", "edit"]


class History(NamedTuple):
    """How an edited model came from another."""

    source: int | None
    """That model's position among the saved ones; None if it was removed."""
    source_name: str
    edits: tuple[tuple[str, Net], ...]
    """Oldest first: each edit in words, and the net before it."""


@dataclass(frozen=True)
class SavedModel:
    name: str
    net: Net
    """Before its labels are settled against the log."""
    origin: Provenance
    about: str
    mapping: Mapping[str, str | None] = field(default_factory=dict)
    history: History | None = None


@dataclass(frozen=True)
class Saved:
    log: Log | None
    """As it was read, before the filter."""
    filter: LogFilter
    models: tuple[SavedModel, ...]
    settings: Settings


def usable(mapping: Mapping[str, str | None], log: Log) -> dict[str, str | None]:
    """A label that was mapped for an earlier log may name an activity that this one lacks."""
    return {label: to for label, to in mapping.items() if to is None or to in log.activities}
