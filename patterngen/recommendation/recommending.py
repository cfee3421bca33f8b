"""Setting cases aside, searching on the rest, and checking the result on those set aside."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from math import inf
from numbers import Integral, Real

from patterngen import measure
from patterngen.errors import InputError
from patterngen.log import Log
from patterngen.messages import Message, listed
from patterngen.net import Net
from patterngen.patterns import find_patterns
from patterngen.progress import Progress, no_progress, reporting_waits
from patterngen.recommendation.allowance import Allowance
from patterngen.recommendation.checking import checked, split
from patterngen.recommendation.differences import differences
from patterngen.recommendation.guessing import guesser
from patterngen.recommendation.pairs import pairs_in_log
from patterngen.recommendation.results import Best, HeldOut, Recommendation
from patterngen.recommendation.searching import Found, Search
from patterngen.settings import Settings

BUDGET = 60.0
NAME = "Recommended"
SET_ASIDE = 0.2
LEAST_CASES = 100
"""To split. With fewer than 20 cases set aside, chance would decide the check."""
_FOR_ONE_SCORE = 0.1
"""Of the budget. A net that takes longer is too slow to edit."""


def recommend(
    log: Log,
    nets: Sequence[Net],
    settings: Settings,
    *,
    budget: float = BUDGET,
    seed: int = 0,
    progress: Progress = no_progress,
    on_best: Callable[[Best], None] = lambda best: None,
    most_tries: float = inf,
) -> Recommendation:
    """`nets` are bound, and further starts. `most_tries` bounds the search by a count as well.

    Once the default nets are there, `Cancelled` from `progress` only ends the search: the best net
    so far is checked and returned.
    """
    if not (isinstance(budget, Real) and 0 < budget < inf):
        raise InputError(f"budget must be a positive number of seconds, not {budget!r}.")
    if not (isinstance(seed, Integral) and seed >= 0):
        raise InputError(f"seed must be a whole number from 0 on, not {seed!r}.")
    if not log.events:
        raise InputError("The log has no events, so there is nothing to find a model for.")
    with reporting_waits(progress):
        guesser.prepare()
    measure.warm_up(progress)
    allowance = Allowance(budget, most_tries, progress)
    seen, aside = split(log, SET_ASIDE, seed) if log.cases >= LEAST_CASES else (log, None)
    for_one = min(settings.budget, max(_FOR_ONE_SCORE * budget, 1))
    patterns = find_patterns(seen, settings, progress)
    pairs = pairs_in_log(seen)

    def told(found: Found) -> Best:
        edits = differences(found.start, found.net, pairs)
        return Best(found.net, found.model.overall, found.start.name, edits)

    search = Search(
        patterns,
        nets,
        replace(settings, budget=for_one),
        int(seed),
        allowance,
        lambda found: on_best(told(found)),
    )
    search.run()
    start = search.best.start
    best, held_out, fell_back = told(search.best), None, False
    notices = [*log.notices, *patterns.notices, *search.notices]
    if aside is None:
        notices.append(
            f"The log has {log.cases:,} cases, too few to set some aside; that takes "
            f"{LEAST_CASES}. The model was not checked on cases that it has not seen."
        )
    else:
        unseen = find_patterns(aside, settings)
        defaults = [model.score.net for model in search.defaults]
        own, *others = (
            checked(unseen, seen, net, settings, progress) for net in (best.net, *defaults)
        )
        better = max(others, key=lambda model: model.overall or 0)
        if fell_back := (own.overall or 0) < (better.overall or 0):
            notices.append(
                f"On the cases set aside, the best model found did worse than {better.name} "
                f"({own.overall or 0:.4f} against {better.overall:.4f} overall), so that one is "
                "recommended."
            )
            start = better.score.net
            best, own = Best(start, better.overall, start.name, ()), better
        elif any(best.start == net.name for net in nets):
            notices.append(
                f"The search started from {best.start}. If that was made from this log, it has "
                "seen the cases set aside, and the check flatters the result."
            )
        held_out = HeldOut(aside.cases, (replace(own, name=NAME), *others))
        notices += [f"{m.name}'s figures are estimates." for m in held_out.models if not m.exact]
    if not search.within_limits and not fell_back:
        notices.append(
            "Warning: the search found no net that keeps every frequent activity within the limits "
            "on size and fitness. This is the nearest."
        )
    notices += [Message(f"{best.start}: ", notice) for notice in start.notices]
    if best.edits and (lacking := sorted(set(log.activities) - set(best.net.labels))):
        notices.append(f"The model leaves out these rare activities: {listed(lacking)}.")
    net = replace(best.net, name=NAME, notices=())
    return Recommendation(net, best.start, best.edits, held_out, fell_back, tuple(notices), log)
