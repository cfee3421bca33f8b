"""A quick guess at an edit's effect. It only decides which edits are scored in full."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from patterngen.alignment.aligner import Aligner, skipped
from patterngen.alignment.vectors import PLAIN, WITH_TIES
from patterngen.log import Log, Variant
from patterngen.measure.clock import clock_for
from patterngen.measure.quality import quality_of
from patterngen.progress import no_progress
from patterngen.repair.runs import Run
from patterngen.settings import Matching

_VARIANTS = 500


class Probe(NamedTuple):
    """A witness that fails, and the share of the score's loss that it stands for."""

    run: Run
    loss: float


def share_mended(aligner: Aligner, probes: Sequence[Probe], matching: Matching) -> float:
    """About how much of the probes' loss a net makes good."""
    mended = 0.0
    for run, loss in probes:
        span = slice(run.pattern.start, run.pattern.stop)
        prices = np.full(len(run.witness.trace), WITH_TIES.log)
        prices[span] += 1
        now = int(
            skipped(aligner.script(aligner.codes(run.witness.trace), prices, WITH_TIES))[span].sum()
        )
        whole = matching == "interleavings" and run.pattern.kind == "concurrent"
        mended += loss * (now == 0 if whole else max(1 - now / run.skipped, 0))
    return mended / sum(probe.loss for probe in probes)


def rough_precision(aligner: Aligner, log: Log) -> float:
    """Precision on a few hundred variants."""
    shortest = len(aligner.script(aligner.codes(()), np.zeros(0, np.int64), PLAIN))
    quality = quality_of(_thinned(log), aligner, shortest, clock_for(np.inf, no_progress))
    return quality.precision or 0.0


@lru_cache(maxsize=1)
def _thinned(log: Log) -> Log:
    """The variants of evenly spaced cases."""
    if len(log.variants) <= _VARIANTS:
        return log
    bounds = np.cumsum([variant.count for variant in log.variants])
    cases = (np.arange(_VARIANTS) + 0.5) * log.cases / _VARIANTS
    chosen, counts = np.unique(np.searchsorted(bounds, cases), return_counts=True)
    pairs = zip(chosen.tolist(), counts.tolist(), strict=True)
    return Log(tuple(Variant(log.variants[k].activities, count) for k, count in pairs))
