"""Discovering a model."""

from typing import Any

from patterngen import discovery
from patterngen.io.logs.read import read_log
from patterngen.net import Net
from patterngen.progress import Progress, no_progress


def discover(
    log: Any,
    miner: discovery.Miner,
    *,
    epsilon: float = discovery.EPSILON,
    eta: float = discovery.ETA,
    noise: float = discovery.NOISE,
    progress: Progress = no_progress,
    budget: float = discovery.BUDGET,
) -> Net:
    """A sound net by "split" or "split-2018" (`epsilon`, `eta`), or by "inductive" (`noise`).

    If `budget` seconds are too short, the net has only the most frequent activities, and says so.
    """
    log = read_log(log, progress=progress)
    return discovery.discover(
        log, miner, epsilon=epsilon, eta=eta, noise=noise, progress=progress, budget=budget
    )
