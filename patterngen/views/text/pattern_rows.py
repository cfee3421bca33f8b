"""The Patterns page's rows: what a finding asks, and what tells its patterns apart."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from patterngen.log import Trace
from patterngen.measure.results import ModelResult
from patterngen.patterns.pattern import Pattern, Repeat
from patterngen.views.text.finding_sentences import NAMES_SHOWN, Mark, chained, listed
from patterngen.views.text.numbers import counted, figure_of


class _Outline(NamedTuple):
    """A pattern's trace with every repeat taken once, and the pattern's part of it."""

    steps: Trace
    start: int
    stop: int
    repeats: frozenset[Trace]


def place_of(pattern: Pattern, mark: Mark = str) -> str:
    """Between which activities a pattern stands."""
    steps, start, stop, _ = _outline(pattern)
    if not start and stop == len(steps):
        return "The whole trace"
    left = f"After {mark(steps[start - 1])}" if start else "At the start"
    return f"{left}, before {mark(steps[stop])}" if stop < len(steps) else f"{left}, at the end"


def trace_note(pattern: Pattern, first: Pattern) -> str:
    """Where in its trace a pattern is, and how that trace differs from that of the `first` row."""
    own, other = _outline(pattern), _outline(first)
    span = (
        f"Steps {own.start + 1} to {own.stop}" if own.stop > own.start + 1 else f"Step {own.stop}"
    )
    where = f"{span} of {len(own.steps):,}."
    if pattern is first:
        return where
    if (own.steps, own.repeats) == (other.steps, other.repeats):
        return f"{where} The same trace as the first."
    has, had = Counter(own.steps), Counter(other.steps)
    gaps = {
        "with {}": [a for a in has if a not in had],
        "without {}": [a for a in had if a not in has],
        "{} more often": [a for a in has - had if a in had],
        "{} less often": [a for a in had - has if a in has],
    }
    if not any(gaps.values()):
        gaps = {
            "a repeat of {}": sorted(map(chained, own.repeats - other.repeats)),
            "no repeat of {}": sorted(map(chained, other.repeats - own.repeats)),
        }
    said = "; ".join(form.format(_few(names)) for form, names in gaps.items() if names)
    return f"{where} Unlike the first: {said or _reordered(own.steps, other.steps)}."


def _few(names: Sequence[str]) -> str:
    """Many are only counted, since the alignments below show the whole trace."""
    return listed(names) if len(names) < NAMES_SHOWN else f"{len(names):,} activities"


def _reordered(steps: Trace, others: Trace) -> str:
    moved = [k for k, (one, other) in enumerate(zip(steps, others, strict=True)) if one != other]
    return f"{chained(steps[moved[0] : moved[-1] + 1])} from step {moved[0] + 1}"


def fulfilments_note(models: Sequence[ModelResult], values: Iterable[float | None]) -> str:
    """`Fulfilment: SM 0.50, IM 1.00.`; empty without a model."""
    each = zip(models, values, strict=True)
    said = ", ".join(f"{m.name} {figure_of(m, value, 'not scored')}" for m, value in each)
    return said and f"Fulfilment: {said}."


def rows_note(findings: int, patterns: int, scored: bool) -> str:
    order = "heaviest unfulfilled first" if scored else "heaviest first"
    return f"{counted(patterns, 'pattern')} in {counted(findings, 'finding')}, {order}"


def _outline(pattern: Pattern) -> _Outline:
    trace = pattern.trace
    if not isinstance(pattern, Repeat):
        return _Outline(trace, pattern.start, pattern.stop, frozenset())
    steps: list[str] = []
    done = at = 0
    for start, stop, length in sorted(pattern.spans):
        if start == pattern.start:
            at = len(steps) + start - done
        steps += trace[done : start + length]
        done = stop
    bodies = frozenset(trace[start : start + length] for start, _, length in pattern.spans)
    return _Outline((*steps, *trace[done:]), at, at + len(pattern.body), bodies)
