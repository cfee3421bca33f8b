"""Finding the best model."""

from collections.abc import Mapping
from typing import Any

from patterngen import measure, recommendation
from patterngen.api.arguments import DEFAULTS, check_mapping, read_models
from patterngen.binding import bind
from patterngen.errors import check_type
from patterngen.io.logs.read import read_log
from patterngen.progress import Progress, no_progress
from patterngen.settings import Settings


def recommend(
    log: Any,
    models: Any = (),
    settings: Settings = DEFAULTS,
    *,
    budget: float = recommendation.BUDGET,
    seed: int = 0,
    mapping: Mapping[str, str | None] | None = None,
    progress: Progress = no_progress,
) -> recommendation.Recommendation:
    """Search for `budget` seconds for the best model, and check it on cases that `seed` sets aside.

    The search starts from the miners' nets and from `models`, given as for `evaluate`. If
    `progress` raises `Cancelled` during the search, the best model so far is checked and returned.
    """
    check_type("settings", settings, Settings, "Several models go in one list.")
    none = models is None or (isinstance(models, list | tuple | Mapping) and not models)
    nets = [] if none else read_models(models)
    measure.prepare()
    log = read_log(log, progress=progress)
    check_mapping(mapping or {}, nets)
    bound = [bind(net, log, mapping) for net in nets]
    return recommendation.recommend(
        log, bound, settings, budget=budget, seed=seed, progress=progress
    )
