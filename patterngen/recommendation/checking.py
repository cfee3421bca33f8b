"""Setting cases aside, and scoring a net on them."""

from contextlib import suppress

import numpy as np

from patterngen import measure
from patterngen.errors import Cancelled
from patterngen.log import Log
from patterngen.measure.results import ModelResult
from patterngen.net import Net
from patterngen.patterns import PatternSet
from patterngen.progress import Progress
from patterngen.settings import Settings


def split(log: Log, share: float, seed: int) -> tuple[Log, Log]:
    """The other cases, and a share of them drawn at random."""
    drawn = np.zeros(log.cases, np.bool_)
    drawn[np.random.default_rng(seed).permutation(log.cases)[: round(share * log.cases)]] = True
    by_variant = np.split(drawn, np.cumsum([variant.count for variant in log.variants])[:-1])
    rest, aside = (
        log.with_variants(
            variant.take(np.flatnonzero(own == wanted).tolist())
            for variant, own in zip(log.variants, by_variant, strict=True)
        )
        for wanted in (False, True)
    )
    return rest, aside


def checked(
    aside: PatternSet, seen: Log, net: Net, settings: Settings, progress: Progress
) -> ModelResult:
    """A cancel that has ended the search does not stop the check.

    Few cases take few of the steps that the process has, so by their own precision the tightest
    net would win. A step that the `seen` cases take is therefore not held against a net.
    """

    def report(stage: str, share: float | None) -> None:
        with suppress(Cancelled):
            progress("Checking on the cases set aside", None)

    score = measure.score(
        aside, net, budget=settings.budget, solid=False, others=seen, progress=report
    )
    return measure.summarise(score, settings.matching)
