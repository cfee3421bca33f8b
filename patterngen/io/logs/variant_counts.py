"""Reducing cases to variants as they stream past.

Every reader ends here. An event is a 16-bit code for its kind (activity and lifecycle transition),
and a case is counted under the bytes of its codes, so memory grows with the variants and not with
the cases. Which kinds stay depends on the whole log, so cases are counted with all their events,
and those that become equal without the dropped kinds are merged at the end.
"""

import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import count, pairwise
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from patterngen.errors import InputError
from patterngen.io import limits
from patterngen.io.logs import Pulse
from patterngen.io.logs.lifecycle import STEPS, Kind, kept_kinds, standard_name
from patterngen.io.logs.options import ReadOptions
from patterngen.io.logs.overlaps import Ints, check_pairs, overlapping, paired_starts
from patterngen.io.logs.spellings import likeness, settle_spellings, tidy
from patterngen.io.logs.times.parsing import NO_TIME, UNREADABLE, Moments
from patterngen.log import ID_END, Log, Overlaps, Trace, Variant, overlaps_in, variant_of
from patterngen.messages import counted, listed, quoted

Key = TypeVar("Key")

BATCH_EVENTS = 1 << 16


class Coder(dict[Key, int], Generic[Key]):
    """A function's results by argument; `map(coder.__getitem__, keys)` runs at the speed of C."""

    def __init__(self, code: Callable[[Key], int]) -> None:
        self.code = code

    def __missing__(self, key: Key) -> int:
        self[key] = code = self.code(key)
        return code


@dataclass(frozen=True)
class Batch:
    """Whole cases, one after another, each with its events in order."""

    ids: bytes
    """From `packed_ids`."""
    lengths: Ints
    kinds: NDArray[np.uint16]
    times: Moments
    starts: Moments | None = None


def check_length(case: str, events: int) -> None:
    if events > limits.TRACE_EVENTS:
        raise limits.past_limit(f"Case {quoted(case)}", f"{limits.TRACE_EVENTS:,} events per trace")


class VariantCounter:
    """Counts variants and overlaps, a batch of cases at a time."""

    def __init__(self, name: str, options: ReadOptions, pulse: Pulse) -> None:
        self.name = name
        self.pulse = pulse
        self._options = options
        self._kinds: dict[Kind, int] = {}
        self._spellings: dict[str, set[str]] = {}
        self._events = np.zeros(limits.ACTIVITIES, np.int64)
        self._traces: dict[bytes, int] = defaultdict(count().__next__)
        self._overlaps: dict[bytes, int] = defaultdict(count(1).__next__, {b"": 0})
        self._pairs: set[int] = set()
        self._cases: list[_Cases] = []
        self._has_starts = False
        self._backwards = 0
        self._roles = _KindRoles.of((), options.merge_names)

    def code(self, activity: str, transition: str = "", work: str | None = None) -> int:
        """The number of a kind of event. An event with no activity is left out in the end."""
        name = sys.intern(tidy(activity))
        self._spellings.setdefault(name, set()).add(activity)
        kind = Kind(name, transition.strip().lower(), name if work is None else tidy(work))
        code = self._kinds.setdefault(kind, len(self._kinds))
        if code >= limits.ACTIVITIES:
            raise limits.past_limit(self.name, f"{limits.ACTIVITIES:,} different activities")
        return code

    def counting_kinds(self) -> NDArray[np.bool_]:
        """Per code so far, whether it stands for an execution rather than a step toward one."""
        return self._current_roles().counts

    def _current_roles(self) -> "_KindRoles":
        if len(self._roles.activity) < len(self._kinds):
            self._roles = _KindRoles.of(self._kinds, self._options.merge_names)
        return self._roles

    def add(self, batch: Batch) -> None:
        self._events += np.bincount(batch.kinds, minlength=limits.ACTIVITIES)
        traces = _numbered(batch.kinds, batch.lengths, self._traces)
        self._cases.append(_Cases(batch.ids, traces, self._overlaps_in(batch)))
        self.pulse()

    def _overlaps_in(self, batch: Batch) -> NDArray[np.int32]:
        """Per case, the number of its set of overlapping pairs."""
        roles, kinds = self._current_roles(), batch.kinds
        ends = np.where(batch.times == UNREADABLE, NO_TIME, batch.times)
        cases = np.repeat(np.arange(len(batch.lengths)), batch.lengths)
        starts = np.full(len(ends), NO_TIME) if batch.starts is None else batch.starts
        opens = roles.opens[kinds]
        if not (opens & (ends != NO_TIME) | (starts > UNREADABLE)).any():
            return np.zeros(len(batch.lengths), np.int32)
        self._has_starts = True
        if opens.any():
            work = cases * limits.ACTIVITIES + roles.work[kinds]
            paired = paired_starts(work, opens, roles.closes[kinds], ends)
            starts = np.where(starts > UNREADABLE, starts, paired)
        timed = roles.counts[kinds] & (ends != NO_TIME)
        self._backwards += int((timed & (starts > ends)).sum())
        starts = np.where((starts > UNREADABLE) & (starts <= ends), starts, ends)
        activities = roles.activity[kinds[timed]]
        cases, pairs = overlapping(cases[timed], activities, starts[timed], ends[timed], self.pulse)
        self._pairs.update(pairs.tolist())
        check_pairs(len(self._pairs))
        return _numbered(pairs, np.bincount(cases, minlength=len(batch.lengths)), self._overlaps)

    def log(self, title: str, notices: Iterable[str]) -> Log:
        """The finished log, called `title`. This empties the counter."""
        kinds, counts = list(self._kinds), self._events[: len(self._kinds)].tolist()
        kinds, about_names = settle_spellings(kinds, counts, self._options.merge_names)
        events: Counter[Kind] = Counter()
        for kind, n in zip(kinds, counts, strict=True):
            events[kind] += n
        named = {kind: n for kind, n in events.items() if n and kind.activity}
        if not named:
            raise InputError(f"{self.name} has no events{' with an activity' * any(counts)}.")
        kept, about_lifecycle = kept_kinds(named, self._options.lifecycle, self.name)
        variants = self._variants(kinds, kept)
        notices = [*notices, *about_lifecycle, *about_names]
        if nameless := sum(events.values()) - sum(named.values()):
            notices.append(f"Left out {counted(nameless, 'event')} with no activity name.")
        if merged := [name for name, ways in self._spellings.items() if name and len(ways) > 1]:
            notices.append(
                f"Merged names that differ only in outer spaces or encoding: {listed(merged)}."
            )
        if empty := sum(variant.count for variant in variants if not variant.activities):
            notices.append(f"Kept {counted(empty, 'case')} with no events, as the empty trace.")
        if self._backwards:
            backwards = counted(self._backwards, "event")
            notices.append(f"Ignored the start time of {backwards}, as it is after the end time.")
        keeps_starts = any(standard_name(kind.transition) == "start" for kind in kept)
        overlaps = overlaps_in(variants) if self._has_starts else None
        return Log(variants, title, tuple(notices), overlaps, keeps_starts)

    def _variants(self, kinds: list[Kind], kept: set[Kind]) -> tuple[Variant, ...]:
        names = np.array([kind.activity for kind in kinds], dtype=object)
        keep = np.array([kind in kept for kind in kinds])
        numbers: dict[Trace, int] = defaultdict(count().__next__)
        merged = np.empty(len(self._traces), np.int64)
        while self._traces:
            content, index = self._traces.popitem()
            codes = np.frombuffer(content, np.uint16)
            merged[index] = numbers[tuple(names[codes[keep[codes]]].tolist())]
            if index % 8192 == 0:
                self.pulse()
        ids = [bytearray() for _ in numbers]
        overlaps: dict[int, list[Overlaps]] = defaultdict(list)
        named = self._named_overlaps(names.tolist())
        counts = np.zeros(len(numbers), np.int64)
        for cases in self._cases:
            variants = merged[cases.traces]
            np.add.at(counts, variants, 1)
            for variant, case in zip(variants.tolist(), cases.ids.split(ID_END), strict=False):
                ids[variant] += case + ID_END
            if len(named) > 1:
                for variant, pairs in zip(variants.tolist(), cases.overlaps.tolist(), strict=True):
                    overlaps[variant].append(named[pairs])
        return tuple(
            variant_of(trace, int(counts[k]), bytes(ids[k]), overlaps.pop(k, ()))
            for trace, k in numbers.items()
        )

    def _named_overlaps(self, names: list[str]) -> list[Overlaps]:
        """The distinct sets of pairs, by number. They share their pairs, to stay small."""
        named = {}
        for pair in self._pairs:
            a, b = (names[code] for code in divmod(pair, limits.ACTIVITIES))
            named[pair] = min(a, b), max(a, b)
        sets = (np.frombuffer(pairs, np.int64).tolist() for pairs in self._overlaps)
        return [tuple(sorted(map(named.__getitem__, pairs))) for pairs in sets]


class _Cases(NamedTuple):
    """What is kept of a batch: per case its id, and the numbers of its trace and its overlaps."""

    ids: bytes
    traces: NDArray[np.int32]
    overlaps: NDArray[np.int32]


def _numbered(items: NDArray[Any], lengths: Ints, numbers: dict[bytes, int]) -> NDArray[np.int32]:
    """Per run of these lengths, the number of its bytes."""
    content = items.tobytes()
    bounds = pairwise([0, *(np.cumsum(lengths) * items.itemsize).tolist()])
    return np.array([numbers[content[first:end]] for first, end in bounds], np.int32)


@dataclass(frozen=True)
class _KindRoles:
    """Per kind of event, its part in overlaps. An activity goes by the code of its first kind."""

    activity: Ints
    work: Ints
    opens: NDArray[np.bool_]
    closes: NDArray[np.bool_]
    counts: NDArray[np.bool_]

    @classmethod
    def of(cls, kinds: Iterable[Kind], merge_names: bool) -> "_KindRoles":
        def firsts(names: Iterable[str]) -> Ints:
            seen: dict[str, int] = {}
            keys = map(likeness, names) if merge_names else names
            return np.array([seen.setdefault(key, i) for i, key in enumerate(keys)], np.int64)

        steps = [standard_name(kind.transition) for kind in kinds]
        return cls(
            firsts(kind.activity for kind in kinds),
            firsts(kind.work for kind in kinds),
            np.array([step == "start" for step in steps], bool),
            np.array([step in ("complete", "") for step in steps], bool),
            np.array([step not in STEPS for step in steps], bool),
        )
