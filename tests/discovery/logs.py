"""Seeded logs that give the miners trouble."""

import random

from patterngen.log import log_of


def messy_log(seed):
    """A sequence with swaps, gaps and jumps back."""
    rng = random.Random(seed)
    counts = {}
    for _ in range(rng.randint(3, 14)):
        trace = list("abcdefg")
        for _ in range(rng.randint(0, 4)):
            i, j = sorted(rng.sample(range(len(trace)), 2))
            trace[i : j + 1] = rng.choice(
                [trace[i : j + 1] * 2, trace[i:j], [trace[j], *trace[i:j]], trace[i : j + 1][::-1]]
            )
        counts[tuple(trace)] = rng.choice([1, 2, 10])
    return log_of(counts)
