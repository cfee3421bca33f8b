"""Running each baseline measure under its budget, and ranking models."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache

from patterngen.alignment import TooManyMarkings, Unbounded
from patterngen.alignment.aligner import GaveUp
from patterngen.baselines.anti_alignments import anti_alignments
from patterngen.baselines.farthest_words import TooLarge
from patterngen.baselines.negative_events import negative_events
from patterngen.log import Log, log_of
from patterngen.measure.clock import OutOfTime, clock_for
from patterngen.net import Net, net_of
from patterngen.progress import Progress, no_progress, reporting_waits
from patterngen.settings import Settings

NOT_FINISHED = "not finished"
NO_VALUE = "no value"
TOO_LARGE = "not finished: too large"

_DIGITS_RANKED = 9


@dataclass(frozen=True)
class Measure:
    key: str
    title: str
    rewards: str
    compute: Callable[[Log, Net, Progress], float | None]


class Baselines(dict[str, float | None]):
    """Each measure's value by its key. For each that is None, `missing` says why."""

    def __init__(self, values: Mapping[str, float | None], missing: Mapping[str, str]) -> None:
        super().__init__(values)
        self.missing = dict(missing)


def _token_based(log: Log, net: Net, progress: Progress) -> float:
    from patterngen.pm4py_adapter import token_generalization

    return token_generalization(log, net, progress)


MEASURES = (
    Measure(
        "negative_events",
        "Negative events",
        "Rewards allowing an activity wherever the log shows it after a similar history.",
        negative_events,
    ),
    Measure(
        "anti_alignments",
        "Anti-alignments",
        "Rewards runs that differ much from every trace, yet stay near the states that the log "
        "visits.",
        anti_alignments,
    ),
    Measure(
        "token_based",
        "Token-based (pm4py)",
        "Rewards a net whose transitions are all used often, whatever else it allows.",
        _token_based,
    ),
)


def baselines(
    log: Log, net: Net, *, budget: float = Settings.budget, progress: Progress = no_progress
) -> Baselines:
    """The three measures of a bound net. Each may take `budget` seconds."""
    Settings(budget=budget)  # refuses a bad budget in the usual words
    outcomes = {measure.key: outcome(measure, log, net, budget, progress) for measure in MEASURES}
    return Baselines(
        {key: None if isinstance(value, str) else value for key, value in outcomes.items()},
        {key: value for key, value in outcomes.items() if isinstance(value, str)},
    )


def outcome(measure: Measure, log: Log, net: Net, budget: float, progress: Progress) -> float | str:
    """The measure's value, or why it has none."""
    progress(f"{measure.title}: preparing", None)
    try:
        with reporting_waits(progress):
            _warm_up(measure)
            value = measure.compute(log, net, _limited(progress, measure.title, budget))
    except OutOfTime:
        return NOT_FINISHED
    except (GaveUp, TooLarge, TooManyMarkings, Unbounded):
        return TOO_LARGE
    return NO_VALUE if value is None else value


def ranks(values: Sequence[float | None]) -> list[int | None]:
    """1 for the highest value. Equal values share a rank, and a missing value has none.

    >>> ranks([0.5, None, 0.9, 0.9])
    [3, None, 1, 1]
    """
    rounded = [None if value is None else round(value, _DIGITS_RANKED) for value in values]
    known = sorted((value for value in rounded if value is not None), reverse=True)
    return [None if value is None else known.index(value) + 1 for value in rounded]


@cache
def _warm_up(measure: Measure) -> None:
    """Order all its kernels at once, and load pm4py, which must not count against a budget."""
    measure.compute(log_of(["AB", "ABB"]), net_of("A: i>p; B: p>p; -: p>o"), no_progress)


def _limited(progress: Progress, title: str, budget: float) -> Progress:
    """A callback that stops the work once its time is up, and is cheap enough for inner loops."""
    clock = clock_for(budget, progress)
    return lambda stage, share: clock.report(f"{title}: {stage}", share)
