"""One net against a log's patterns."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from math import log, sqrt
from typing import Any, NamedTuple

import numpy as np

from patterngen.alignment.aligner import SEARCH_STATES, Aligner, GaveUp, align
from patterngen.alignment.automaton import Automaton
from patterngen.alignment.cost_vectors import PLAIN
from patterngen.errors import InputError
from patterngen.kernels import Floats
from patterngen.kernels.dispatch import wait_for_machine_code
from patterngen.log import log_of
from patterngen.measure import concurrent, repetitive
from patterngen.measure.clock import Clock, clock_for
from patterngen.measure.excess import excess_of
from patterngen.measure.fitness_precision import Quality, quality_of
from patterngen.measure.results import Evidence, Excess, Fulfilments, Score
from patterngen.messages import listed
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
    progress: Progress = no_progress,
) -> Score:
    """Score a bound net under both matchings; with `quality`, its fitness and precision too.

    A search that scores many nets can spare `excess`, and the second score that `solid` takes.
    """
    with reporting_waits(progress):
        prepare()
        progress("Exploring the net", None)
        aligner = Aligner(net, _search_limit(budget))
        return _score(patterns, aligner, budget, _Wanted(quality, excess, solid), progress)


def explain(score: Score, index: int, limit: int = 12) -> Evidence:
    """The witness alignments of one pattern; for a piece, those of up to `limit` orders."""
    group, own = score.patterns.locate(index)
    aligner = Aligner(score.net, _search_limit(score.budget))
    clock = clock_for(_SECONDS_TO_EXPLAIN, no_progress)
    return JUDGES[group.kind].explain(group, own, aligner, clock, limit)


@cache
def prepare() -> None:
    """Score a tiny case, which loads the kernels or orders them all at once. It does not wait."""
    net = net_of(_SMALL_NET)
    patterns = find_patterns(log_of(["abc", "bac", "cdcd"] * LEAST_SUPPORT), Settings())
    _score(patterns, Aligner(net), 1e6, _Wanted(True, True, True), no_progress)
    align(net, "b")


def warm_up(progress: Progress = no_progress) -> None:
    """Wait until the kernels are compiled: for work that is timed, or too large to do without."""
    with reporting_waits(progress):
        prepare()
        wait_for_machine_code()


def _search_limit(budget: float) -> int:
    return int(SEARCH_STATES * max(budget / Settings.budget, 1))


def _score(
    patterns: PatternSet, aligner: Aligner, budget: float, wanted: _Wanted, progress: Progress
) -> Score:
    clock = clock_for(budget, progress)
    shortest = _shortest_run(aligner)
    figures = Quality(None, None, ())
    if wanted.quality:
        figures = quality_of(patterns.log, aligner, shortest, clock.part("", 0.4))
    parts = []
    for k, group in enumerate(patterns.groups):
        waiting = 1 + sum(len(later) > 0 for later in patterns.groups[k + 1 :])
        parts.append(JUDGES[group.kind].fulfil(group, aligner, clock.part("", 1 / waiting), budget))
    first = _of_parts(patterns, aligner.net, parts, budget)
    # These two get the time that is left, so they never turn an exact score into an estimate.
    excess, solid = Excess(), None
    if wanted.quality and wanted.excess:
        excess = excess_of(patterns.log, aligner, figures.sides, clock.part("", 0.5))
    notices = [*first.notices, *figures.notices, *excess.notices]
    if wanted.solid and patterns.thin_pairs:
        solid = _solid_score(patterns, aligner, parts, clock, budget)
        if solid is None:
            notices.append("The budget did not reach solid generalization.")
        elif first.exact and not solid.exact:
            notices.append("Solid generalization is an estimate.")
    if aligner.automaton is None:
        notices.insert(0, f"{aligner.obstacle} Its alignments were searched for one by one.")
    else:
        notices += _flaw_notices(aligner.automaton)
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
    pieces = patterns.solid_pieces(clock.progress) if clock.running() else None
    if pieces is None:
        return None
    own = JUDGES[pieces.kind].fulfil(pieces, aligner, clock, budget)
    if len(pieces) and not own.covered.any():
        return None
    groups, parts = list(patterns.groups), list(parts)
    at = [group.kind for group in groups].index(pieces.kind)
    groups[at], parts[at] = pieces, own
    solid = PatternSet(patterns.log, tuple(groups), patterns.pairs - patterns.thin_pairs)
    return _of_parts(solid, aligner.net, parts, budget)


def _of_parts(patterns: PatternSet, net: Net, parts: list[Fulfilments], budget: float) -> Score:
    """A score that has only its patterns' fulfilments."""
    covered = np.concatenate([part.covered for part in parts])
    spread = sum(part.spread for part in parts)
    exact = bool(covered.min(initial=1) == 1 and not spread)
    return Score(
        patterns,
        net,
        {
            "partial": np.concatenate([part.partial for part in parts]),
            "interleavings": np.concatenate([part.interleavings for part in parts]),
        },
        covered,
        sqrt(spread * log(2 / _RISK) / 2),  # Hoeffding's inequality
        None,
        None,
        exact,
        () if exact else (_estimate_notice(patterns, covered, spread > 0, budget),),
        budget,
    )


def _shortest_run(aligner: Aligner) -> int:
    if aligner.automaton is not None:
        return int(aligner.steps(PLAIN, backward=True).origin[0]) // PLAIN.model
    try:
        return len(aligner.script(aligner.codes(()), np.zeros(0, np.int64), PLAIN))
    except GaveUp:
        raise InputError(
            f"{aligner.obstacle} A search of {aligner.limit:,} markings found no complete run. "
            "Check the final marking, or raise the budget."
        ) from None


def _flaw_notices(automaton: Automaton) -> list[str]:
    flaws = [f"{automaton.flaw} Only the complete runs are scored."] if automaton.flaw else []
    done = set(np.unique(automaton.states.labels).tolist())
    dead = [label for code, label in enumerate(automaton.labels) if code not in done]
    if not dead:
        return flaws
    warning = (
        f"Warning: the net is faulty, since no complete run holds {len(dead)} of its "
        f"{len(automaton.labels)} activities ({listed(dead, 3)}). Mend that before you weigh its "
        "findings."
    )
    return [" ".join([warning, *flaws])]


def _estimate_notice(patterns: PatternSet, covered: Floats, sampled: bool, budget: float) -> str:
    share = int(1000 * (patterns.weights @ covered) / patterns.weights.sum()) / 10
    how = ["some patterns are judged on a sample of their orders"] if sampled else []
    if covered.min() < 1:
        how.append(f"only {share:g}% of the patterns' weight was reached")
    return (
        f"Generalization is an estimate: {', and '.join(how)}. "
        f"A budget above {budget:g} s narrows its interval."
    )
