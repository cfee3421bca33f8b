"""What logs that come trace by trace have in common: XES, MXML and pm4py's EventLog."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from patterngen.errors import Ambiguous
from patterngen.io.logs import Pulse
from patterngen.io.logs.lifecycle import STANDARD
from patterngen.io.logs.options import ReadOptions
from patterngen.io.logs.times.parsing import UNREADABLE, Texts, as_texts, iso_moments
from patterngen.io.logs.variant_counts import (
    Batch,
    Coder,
    VariantCounter,
    check_length,
)
from patterngen.log import Log, packed_ids
from patterngen.messages import Message, Option, counted, listed, quoted

NAME = "concept:name"
TRANSITION = "lifecycle:transition"
TIME = "time:timestamp"
_START = re.compile(r"(time:)?start[_: ]?(time|timestamp|date)?", re.IGNORECASE)
_FOR_TABLES = ("lifecycle_column", "order", "time_format", "drop_duplicates")
_BATCH_EVENTS = 1 << 13
"""Each is held with all its attributes until its batch is counted."""

Attributes = Mapping[str, str]


class Case(NamedTuple):
    """A case with all attributes of its events."""

    id: str | None
    events: Sequence[Attributes]


@dataclass(frozen=True)
class LogHeader:
    """What a log declares, and its first cases."""

    sample: Sequence[Case]
    classifiers: Mapping[str, Sequence[str]] = field(default_factory=dict)
    defaults: Attributes = field(default_factory=dict)

    @property
    def keys(self) -> tuple[str, ...]:
        return tuple({key: None for case in self.sample for event in case.events for key in event})


@dataclass(frozen=True)
class Keys:
    """The attributes to read."""

    activity: tuple[str, ...]
    time: str
    start: str | None
    notices: tuple[str, ...] = ()

    @property
    def kind(self) -> tuple[str, ...]:
        return (*self.activity, TRANSITION)


def keys_of(header: LogHeader, options: ReadOptions, name: str) -> Keys:
    known = header.keys
    choice = options.classifier or options.activity
    notices: list[str] = []
    if not choice and known and NAME not in known and not _default(header, NAME):
        choice = next(
            (c for c, keys in header.classifiers.items() if set(keys) <= set(known)), None
        )
        if choice is None:
            raise _no_classifier(f"The events of {name} have no {NAME}.", header)
    activity: Sequence[str] = (NAME,)
    if choice:
        declared = {title.casefold(): keys for title, keys in header.classifiers.items()}
        activity = header.classifiers.get(choice) or declared.get(choice.casefold(), ())
        if not activity:
            activity = split_keys(choice, known)
            if not activity or not set(activity) <= {*known, *header.defaults}:
                problem = f"{name} has no classifier or attribute {quoted(choice)}."
                raise _no_classifier(problem, header)
        notices.append(f"Activities are named by {listed(activity)}.")
    if options.case:
        notices.append(
            Message("Ignored ", Option("case"), f": the cases of {name} are its traces.")
        )
    for option in _FOR_TABLES:
        if getattr(options, option):
            notices.append(Message("Ignored ", Option(option), ", which is for tables."))
    start = next(filter(_START.fullmatch, known), None) if options.start is None else options.start
    return Keys(tuple(activity), options.time or TIME, start or None, tuple(notices))


def split_keys(text: str, known: Iterable[str]) -> tuple[str, ...]:
    """A classifier's keys. The standard quotes those with spaces, and many tools do not."""
    spaced = sorted((key for key in known if " " in key), key=len, reverse=True)
    whole = "".join(rf"{re.escape(key)}(?!\S)|" for key in spaced)
    return tuple(m[1] or m[0] for m in re.finditer(rf"{whole}'([^']+)'|\S+", text))


def _no_classifier(problem: str, header: LogHeader) -> Ambiguous:
    choices = tuple(dict.fromkeys((*header.classifiers, *header.keys)))
    among = f", one of: {listed(choices, 20)}."
    message = Message(f"{problem} Name the activities with ", Option("classifier"), among)
    return Ambiguous(message, "classifier", choices)


def _default(header: LogHeader, key: str) -> str:
    """What an event without `key` has. Some tools declare a placeholder, which is no default."""
    value = header.defaults.get(key, "")
    if key == TRANSITION:
        return value if value.lower() in STANDARD - {"unknown"} else ""
    return "" if value in ("__INVALID__", key, key.rpartition(":")[2]) else value


class TraceReader:
    """Turns a stream of traces into a log. File order is event order."""

    def __init__(self, header: LogHeader, options: ReadOptions, name: str, pulse: Pulse) -> None:
        self.keys = keys_of(header, options, name)
        self.notices = list(self.keys.notices)
        self._defaults = [_default(header, key) for key in self.keys.kind]
        self._counter = VariantCounter(name, options, pulse)
        self._cases = self._disordered = self._unreadable = 0

    def code(self, values: Sequence[str | None]) -> int:
        """The kind of an event with these values for `keys.kind`."""
        filled = [d if v is None else v for v, d in zip(values, self._defaults, strict=True)]
        for key, value, default in zip(self.keys.kind, values, self._defaults, strict=True):
            if value is None and default:
                notice = f"Events with no {key} got the log's default, {quoted(default)}."
                self.notices += [notice] * (notice not in self.notices)
        *parts, transition = filled
        work = [p for p, key in zip(parts, self.keys.activity, strict=True) if key != TRANSITION]
        if not any(work or parts):
            return self._counter.code("")
        return self._counter.code("+".join(parts), transition, "+".join(work))

    def read(self, traces: Iterable[Case], title: str) -> Log:
        kinds, keys = Coder(self.code), self.keys
        wanted = keys.kind
        cases = iter(traces)
        while batch := sample_of(cases, _BATCH_EVENTS):
            events = [event for case in batch for event in case.events]
            self.add(
                [case.id for case in batch],
                np.array([len(case.events) for case in batch], np.int64),
                np.array([kinds[tuple(map(event.get, wanted))] for event in events], np.uint16),
                _times(events, keys.time),
                _times(events, keys.start) if keys.start else None,
            )
        return self.log(title)

    def add(
        self,
        names: Sequence[str | None],
        lengths: NDArray[np.int64],
        kinds: NDArray[np.uint16],
        written_times: Texts,
        written_starts: Texts | None,
    ) -> None:
        """Count one or more whole cases. The last three have an entry per event."""
        ids = [name or f"#{i}" for i, name in enumerate(names, self._cases + 1)]
        self._cases += len(ids)
        check_length(ids[lengths.argmax()], lengths.max())
        times = iso_moments(written_times)
        starts = None if written_starts is None else iso_moments(written_starts)
        timed = times > UNREADABLE
        cases, known = np.repeat(np.arange(len(ids)), lengths)[timed], times[timed]
        backwards = (cases[1:] == cases[:-1]) & (known[1:] < known[:-1])
        self._disordered += len(set(cases[1:][backwards].tolist()))
        self._unreadable += sum(
            int((m == UNREADABLE).sum()) for m in (times, starts) if m is not None
        )
        self._counter.add(Batch(packed_ids(ids), lengths, kinds, times, starts))

    def log(self, title: str) -> Log:
        if count := self._disordered:
            self.notices.append(
                f"In {counted(count, 'case')} the timestamps run against the order of the events. "
                "The order in the file was kept."
            )
        if count := self._unreadable:
            self.notices.append(f"Ignored {counted(count, 'timestamp')} not in ISO 8601 form.")
        return self._counter.log(title, self.notices)


def _times(events: Iterable[Attributes], key: str) -> Texts:
    return as_texts(event.get(key, "").encode() for event in events)


def sample_of(traces: Iterable[Case], events: int = 200) -> list[Case]:
    """The first traces, enough to hold about this many events."""
    sample = []
    for trace in traces:
        sample.append(trace)
        events -= len(trace.events) + 1
        if events <= 0:
            break
    return sample
