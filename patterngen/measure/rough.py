"""Figures on a few cases, for searches that have to choose which nets to score in full."""

from math import inf

import numpy as np

from patterngen.alignment.aligner import Aligner
from patterngen.kernels import Ints
from patterngen.log import Log, Variant
from patterngen.measure.clock import clock_for
from patterngen.measure.fitness_precision import evenly_drawn, quality_of
from patterngen.progress import no_progress
from patterngen.words import words_of


def evenly_spaced(log: Log, count: int) -> Ints:
    """The indices of the variants of so many cases."""
    return evenly_drawn(np.array([variant.count for variant in log.variants]), count)


def few_variants(log: Log, most: int) -> tuple[Ints, Ints]:
    """The indices and cases of the variants; of evenly spaced cases if there are over `most`."""
    if len(log.variants) <= most:
        return np.arange(len(log.variants)), words_of(log).counts
    return np.unique(evenly_spaced(log, most), return_counts=True)


def thinned(log: Log, most: int) -> Log:
    """The variants of evenly spaced cases, if the log has more than `most` variants."""
    if len(log.variants) <= most:
        return log
    chosen, times = few_variants(log, most)
    pairs = zip(chosen.tolist(), times.tolist(), strict=True)
    return Log(tuple(Variant(log.variants[k].activities, count) for k, count in pairs))


def fitness_and_precision(aligner: Aligner, log: Log) -> tuple[float, float]:
    quality = quality_of(log, aligner, aligner.shortest_length(), clock_for(inf, no_progress))
    return quality.fitness or 0.0, quality.precision or 0.0
