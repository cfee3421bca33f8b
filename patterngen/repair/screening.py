"""A quick guess at an edit's effect. It only decides which edits are scored in full."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from patterngen.alignment.aligner import Aligner
from patterngen.alignment.automaton import codes_of
from patterngen.alignment.cost_vectors import TIE_BITS, WITH_TIES
from patterngen.kernels import Codes, Ints
from patterngen.log import Log
from patterngen.measure.rough import fitness_and_precision, thinned
from patterngen.repair.edits.witness_runs import Run
from patterngen.settings import Matching

_VARIANTS = 300


class Probe(NamedTuple):
    """A witness that fails, and how much of its finding's loss it stands for."""

    run: Run
    loss: float
    letters: Codes
    """Its trace, as indices into the log's activities."""
    prices: Ints
    """Of its log moves; the lowest bits count those within the pattern."""


def probe_of(run: Run, loss: float, log: Log) -> Probe:
    prices = np.full(len(run.witness.trace), WITH_TIES.log)
    prices[run.pattern.start : run.pattern.stop] += 1
    return Probe(run, loss, codes_of(log.activities, run.witness.trace), prices)


def share_mended(aligner: Aligner, probes: Sequence[Probe], log: Log, matching: Matching) -> float:
    """About how much of the probes' loss a net makes good."""
    codes, mended = aligner.codes(log.activities), 0.0
    for run, loss, letters, prices in probes:
        skipped = aligner.cost(codes[letters], prices, WITH_TIES) % 2**TIE_BITS
        whole = matching == "interleavings" and run.pattern.kind == "concurrent"
        mended += loss * (skipped == 0 if whole else max(1 - skipped / run.skipped, 0))
    return mended / sum(probe.loss for probe in probes)


def rough_precision(aligner: Aligner, log: Log) -> float:
    """Precision on a few hundred variants."""
    return fitness_and_precision(aligner, _thinned(log))[1]


@lru_cache(maxsize=1)
def _thinned(log: Log) -> Log:
    return thinned(log, _VARIANTS)
