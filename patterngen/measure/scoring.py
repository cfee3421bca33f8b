"""One net against a log's patterns."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from math import log, sqrt
from typing import Any, NamedTuple

import numpy as np

from patterngen.alignment.aligner import SEARCH_STATES, Aligner, GaveUp, align
from patterngen.alignment.markings import is_sound
from patterngen.kernels.dispatch import compiled_last, wait_for_machine_code
from patterngen.log import Log, log_of
from patterngen.measure import concurrent, repetitive
from patterngen.measure.clock import Clock, OutOfTime, clock_for
from patterngen.measure.excess import excess_of
from patterngen.measure.fitness_precision import Quality, quality_among, quality_of
from patterngen.measure.notices import estimate_notice, flaw_notices, no_run_found, nothing_aligned
from patterngen.measure.results import Evidence, Excess, Fulfilments, Score
from patterngen.net import Net, net_of
from patterngen.patterns import PatternSet, find_patterns
from patterngen.patterns.pattern import Kind
from patterngen.patterns.rules import LEAST_SUPPORT
from patterngen.progress import Progress, no_progress, reporting_waits
from patterngen.settings import Settings

_RISK = 0.05
"""The chance, at most, that sampling puts the true score outside the interval."""
_SECONDS_TO_EXPLAIN = 5.0
_SMALL_NET = "a: i > p; b: p > o; c: o > o"


class Judge(NamedTuple):
    """How one kind of pattern is scored and shown. Both take that kind's `Group` first."""

    fulfil: Callable[[Any, Aligner, Clock, float], Fulfilments]
    explain: Callable[[Any, int, Aligner, Clock, int], Evidence]


class _Wanted(NamedTuple):
    quality: bool
    excess: bool
    solid: bool
    others: Log | None = None


JUDGES: dict[Kind, Judge] = {
    "repetitive": Judge(repetitive.fulfil, repetitive.explain),
    "concurrent": Judge(concurrent.fulfil, concurrent.explain),
}


def score(
    patterns: PatternSet,
    net: Net,
    *,
    budget: float = Settings.budget,
    quality: bool = True,
    excess: bool = True,
    solid: bool = True,
    others: Log | None = None,
    progress: Progress = no_progress,
) -> Score:
    """Score a bound net under both matchings; with `quality`, its fitness and precision too.

    A search that scores many nets can spare `excess`, and the second score that `solid` takes.
    Precision holds no step against the net that one of the cases of `others` takes.
    """
    with reporting_waits(progress):
        prepare()
        progress("Exploring the net", None)
        return _score(patterns, net, budget, _Wanted(quality, excess, solid, others), progress)


def explain(score: Score, index: int, limit: int = 12) -> Evidence:
    """The witness alignments of one pattern; for a piece, those of up to `limit` orders."""
    group, own = score.patterns.locate(index)
    aligner = Aligner(score.net, _search_limit(score.budget))
    clock = _timed(aligner, clock_for(_SECONDS_TO_EXPLAIN, no_progress))
    return JUDGES[group.kind].explain(group, own, aligner, clock, limit)


@cache
def prepare() -> None:
    """Score a tiny case, which loads the kernels or orders them all at once. It does not wait."""
    net = net_of(_SMALL_NET)
    with compiled_last():
        patterns = find_patterns(log_of(["abc", "bac", "cdcd"] * LEAST_SUPPORT), Settings())
        is_sound(net)
    _score(patterns, net, 1e6, _Wanted(True, True, True), no_progress)
    with compiled_last():
        align(net, "b")


def warm_up(progress: Progress = no_progress) -> None:
    """Wait until the kernels are compiled: for work that is timed, or too large to do without."""
    with reporting_waits(progress):
        prepare()
        wait_for_machine_code()


def _search_limit(budget: float) -> int:
    return int(SEARCH_STATES * max(budget / Settings.budget, 1))


def _timed(aligner: Aligner, clock: Clock) -> Clock:
    """From now on, the aligner's long searches end with this clock."""
    aligner.time_left = clock.left
    return clock


def _score(
    patterns: PatternSet, net: Net, budget: float, wanted: _Wanted, progress: Progress
) -> Score:
    clock = clock_for(budget, progress)
    aligner = Aligner(net, _search_limit(budget))
    _timed(aligner, clock)
    try:
        shortest = aligner.shortest_length()
    except GaveUp:
        raise no_run_found(aligner, budget) from None
    figures = Quality(None, None, ())
    if wanted.quality:
        own = _timed(aligner, clock.part("", 0.4))
        if wanted.others is None:
            figures = quality_of(patterns.log, aligner, shortest, own)
        else:
            figures = quality_among(patterns.log, wanted.others, aligner, shortest, own)
    aligner.lacks.clear()
    parts = []
    for k, group in enumerate(patterns.groups):
        waiting = 1 + sum(len(later) > 0 for later in patterns.groups[k + 1 :])
        own = _timed(aligner, clock.part("", 1 / waiting))
        parts.append(JUDGES[group.kind].fulfil(group, aligner, own, budget))
        if own.left() <= 0:
            aligner.lacks.add("time")
    first = _of_parts(patterns, aligner, parts, budget)
    if len(patterns) and not first.covered.any() and aligner.lacks and "time" not in aligner.lacks:
        raise nothing_aligned(budget, aligner.lacks)
    # These two get the time that is left, so they never turn an exact score into an estimate.
    excess, solid = Excess(), None
    if wanted.quality and wanted.excess:
        excess = excess_of(
            patterns.log, aligner, figures.sides, _timed(aligner, clock.part("", 0.5))
        )
    figures = figures._replace(sides=None)  # They are large, and no longer needed.
    notices = [*first.notices, *figures.notices, *excess.notices]
    if wanted.solid and patterns.thin_pairs:
        solid = _solid_score(patterns, aligner, parts, _timed(aligner, clock), budget)
        if solid is None:
            notices.append("The budget did not reach solid generalization.")
        elif first.exact and not solid.exact:
            notices.append("Solid generalization is an estimate.")
    if aligner.automaton is None:
        notices.insert(0, f"{aligner.obstacle} Its alignments were searched for one by one.")
    else:
        notices += flaw_notices(aligner.automaton)
    return replace(
        first,
        fitness=figures.fitness,
        precision=figures.precision,
        exact=first.exact and not figures.notices,
        notices=tuple(notices),
        excess=excess,
        solid=solid,
    )


def _solid_score(
    patterns: PatternSet, aligner: Aligner, parts: list[Fulfilments], clock: Clock, budget: float
) -> Score | None:
    """The pieces without the thin pairs, beside the other kinds as they are. None past the time."""
    try:
        clock.check()
        pieces = patterns.solid_pieces(clock.report)
    except OutOfTime:
        return None
    assert pieces is not None
    own = JUDGES[pieces.kind].fulfil(pieces, aligner, clock, budget)
    if len(pieces) and not own.covered.any():
        return None
    groups, parts = list(patterns.groups), list(parts)
    at = [group.kind for group in groups].index(pieces.kind)
    groups[at], parts[at] = pieces, own
    solid = PatternSet(patterns.log, tuple(groups), patterns.pairs - patterns.thin_pairs)
    return _of_parts(solid, aligner, parts, budget)


def _of_parts(
    patterns: PatternSet, aligner: Aligner, parts: list[Fulfilments], budget: float
) -> Score:
    """A score that has only its patterns' fulfilments."""
    covered = np.concatenate([part.covered for part in parts])
    spread = sum(part.spread for part in parts)
    exact = bool(covered.min(initial=1) == 1 and not spread)
    return Score(
        patterns,
        aligner.net,
        {
            "partial": np.concatenate([part.partial for part in parts]),
            "interleavings": np.concatenate([part.interleavings for part in parts]),
        },
        covered,
        sqrt(spread * log(2 / _RISK) / 2),  # Hoeffding's inequality
        None,
        None,
        exact,
        () if exact else (estimate_notice(patterns, covered, spread > 0, budget, aligner.lacks),),
        budget,
    )
