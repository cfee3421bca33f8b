"""Filtering a log that has been read: by first and last activity, by activity, by variant.

The steps run in the order of `LogFilter`'s fields, each on what the one before has left.
"""

from collections import Counter
from collections.abc import Callable, Container, Iterable, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from itertools import accumulate
from numbers import Real
from typing import Any

from patterngen.errors import InputError, check_type
from patterngen.log import Log, Variant
from patterngen.messages import counted, listed

_NAMES = ("starts_with", "ends_with", "drop_activities")


@dataclass(frozen=True, kw_only=True)
class LogFilter:
    """What to keep of a log. The default keeps all, and is false."""

    starts_with: Sequence[str] = ()
    """Keep the cases whose first activity is one of these."""
    ends_with: Sequence[str] = ()
    drop_activities: Sequence[str] = ()
    """Their events go; a case stays even if none of its events does."""
    min_activity: float = 0.0
    """Drop the activities that a smaller share of the cases holds."""
    top_variants: float = 1.0
    """Keep the fewest variants that cover this share of the cases."""

    def __post_init__(self) -> None:
        for name in _NAMES:
            object.__setattr__(self, name, _names(name, getattr(self, name)))
        for name in ("min_activity", "top_variants"):
            share = getattr(self, name)
            if not isinstance(share, Real) or not 0 <= float(share) <= 1:
                what = name.replace("_", "-")
                raise InputError(f"{what} must be a share between 0 and 1, not {share!r}.")
            object.__setattr__(self, name, float(share))

    def __bool__(self) -> bool:
        return self != LogFilter()

    def describe(self) -> str:
        """
        >>> LogFilter(ends_with=["Pay", "Reject"], top_variants=0.8).describe()
        'cases that end with "Pay" or "Reject"; the most frequent variants, for 80% of the cases'
        """
        ends = [
            f"{verb} with {_joined(names, 'or')}"
            for verb, names in (("start", self.starts_with), ("end", self.ends_with))
            if names
        ]
        parts = [f"cases that {' and '.join(ends)}"] if ends else []
        if self.drop_activities:
            parts.append(f"without {_joined(self.drop_activities, 'and')}")
        if self.min_activity:
            parts.append(f"activities in at least {percent(self.min_activity)} of the cases")
        if self.top_variants < 1:
            share = percent(self.top_variants)
            parts.append(f"the most frequent variants, for {share} of the cases")
        return "; ".join(parts)


def filter_log(log: Any, keep: LogFilter) -> Log:
    """What the filter keeps of a log, or of anything that `read_log` takes.

    Raises `InputError` if the filter names an activity that the log lacks, or leaves nothing.
    """
    from patterngen.io.logs.read import read_log  # Here, so that `--help` loads no reader.

    check_type("keep", keep, LogFilter)
    whole = read_log(log)
    if not keep:
        return whole
    for name in (*keep.starts_with, *keep.ends_with, *keep.drop_activities):
        _check_known(name, whole)
    kept = _by_end(whole, keep.starts_with, "start", first_activities)
    kept = _by_end(kept, keep.ends_with, "end", last_activities)
    kept = _without(kept, set(keep.drop_activities), "it drops every activity of the cases")
    kept = _without_rare(kept, keep.min_activity)
    kept = _top_variants(kept, keep.top_variants)
    return _named(kept, whole, keep)


def first_activities(variant: Variant) -> Sequence[str]:
    return variant.activities[:1]


def last_activities(variant: Variant) -> Sequence[str]:
    return variant.activities[-1:]


def cases_by(log: Log, names: Callable[[Variant], Iterable[str]]) -> dict[str, int]:
    """Per name that a variant gives, the cases; most first."""
    cases: Counter[str] = Counter()
    for variant in log.variants:
        for name in names(variant):
            cases[name] += variant.count
    return dict(sorted(cases.items(), key=lambda entry: (-entry[1], entry[0])))


def cases_holding(log: Log) -> dict[str, int]:
    """Per activity, the cases that hold it; most first."""
    return cases_by(log, lambda variant: set(variant.activities))


def _by_end(
    log: Log, names: Sequence[str], verb: str, end: Callable[[Variant], Sequence[str]]
) -> Log:
    if not names:
        return log
    kept = [variant for variant in log.variants if any(name in names for name in end(variant))]
    if not kept:
        raise _nothing_left(
            f"of {counted(log.cases, 'case')}, none {verb}s with {_joined(names, 'or')}. "
            f"They {verb} with {listed(cases_by(log, end))}"
        )
    return log.with_variants(kept)


def _without(log: Log, dropped: Container[str], cause: str) -> Log:
    if not any(name in dropped for name in log.activities):
        return log
    if all(name in dropped for name in log.activities):
        raise _nothing_left(cause)
    return log.with_variants(
        replace(v, activities=tuple([name for name in v.activities if name not in dropped]))
        for v in log.variants
    )


def _without_rare(log: Log, share: float) -> Log:
    if not share:
        return log
    # Dividing is exact where it matters: 7 / 100 is 0.07, but 0.07 * 100 is above 7.
    rare = {name for name, cases in cases_holding(log).items() if cases / log.cases < share}
    return _without(log, rare, f"no activity is in {percent(share)} of the cases")


def _top_variants(log: Log, share: float) -> Log:
    if share == 1:
        return log
    covered = accumulate((variant.count for variant in log.variants), initial=0)
    kept = [v for v, cases in zip(log.variants, covered, strict=False) if cases / log.cases < share]
    if not any(variant.activities for variant in kept):
        raise _nothing_left(f"the variants that cover {percent(share)} of the cases hold no event")
    return log.with_variants(kept)


def _named(kept: Log, whole: Log, keep: LogFilter) -> Log:
    """With the filter and its effect, as data, as a sentence and as a notice."""
    facts = {name: list(v) if name in _NAMES else v for name, v in vars(keep).items()}
    facts["before"] = whole.counts()
    text = keep.describe()
    if whole.filter:
        facts["earlier"] = whole.filter
        text = f"{whole.filter_text}; then {text}"
    notice = f"Filter: {keep.describe()}. It keeps {what_stays(kept, whole)}."
    if emptied := sum(variant.count for variant in kept.variants if not variant.activities):
        notice += f" The empty trace stands for {counted(emptied, 'case')} with no event left."
    return replace(kept, filter=facts, filter_text=text, notices=(*whole.notices, notice))


def what_stays(kept: Log, whole: Log) -> str:
    """Such as `90 of 100 cases, 410 of 500 events, 7 of 12 variants and 5 of 6 activities`."""
    counts = kept.counts()
    *parts, last = (f"{counts[noun]:,} of {n:,} {noun}" for noun, n in whole.counts().items())
    return f"{', '.join(parts)} and {last}"


def _check_known(name: str, log: Log) -> None:
    if name not in log.activities:
        alike = [other for other in log.activities if other.casefold() == name.casefold()]
        alike = alike or sorted(get_close_matches(name, log.activities, n=5))
        hint = f"It has {listed(log.activities)}."
        if alike:
            hint = f"Did you mean {_joined(alike, 'or')}?"
        raise InputError(f'The filter names "{name}", which is not an activity of the log. {hint}')


def _nothing_left(cause: str) -> InputError:
    return InputError(f"The filter leaves nothing: {cause}.")


def _names(field: str, given: Any) -> tuple[str, ...]:
    several = isinstance(given, Iterable) and not isinstance(given, str)
    names = tuple(given) if several else (given,)
    if not all(isinstance(name, str) for name in names):
        raise InputError(f"{field} must be names of activities, not {given!r}.")
    return tuple(sorted(set(names)))


def _joined(names: Sequence[str], conjunction: str) -> str:
    *first, last = (f'"{name}"' for name in names)
    return f"{', '.join(first)} {conjunction} {last}" if first else last


def percent(share: float) -> str:
    """With every digit that the user gave."""
    return f"{share * 100:.10g}%"
