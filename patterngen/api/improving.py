"""Improving a model."""

from collections.abc import Mapping
from typing import Any

from patterngen import repair
from patterngen.api.arguments import DEFAULTS, check_mapping
from patterngen.binding import bind
from patterngen.errors import blaming, check_type
from patterngen.io.logs.read import read_log
from patterngen.io.models.read import read_model
from patterngen.patterns import find_patterns
from patterngen.progress import Progress, no_progress
from patterngen.settings import Settings


def improve(
    log: Any,
    model: Any,
    settings: Settings = DEFAULTS,
    *,
    precision_budget: float = repair.PRECISION_BUDGET,
    mapping: Mapping[str, str | None] | None = None,
    progress: Progress = no_progress,
    direction: repair.Direction = "widen",
    fitness_budget: float = repair.FITNESS_BUDGET,
    include_thin: bool = False,
) -> repair.Improvement:
    """Apply the best edits in turn, within the budgets.

    Edits that `widen` may lower precision by `precision_budget` in all. Edits that `tighten` may
    lower fitness and generalization by `fitness_budget` each. With `both`, every edit raises the
    overall figure. Thin findings are left alone unless `include_thin` is set.
    """
    repair.check_choices(direction, precision_budget, fitness_budget)
    check_type("settings", settings, Settings)
    net, log = read_model(model), read_log(log, progress=progress)
    check_mapping(mapping or {}, [net])
    patterns = find_patterns(log, settings, progress)
    with blaming(net.name):
        bound = bind(net, log, mapping)
        return repair.improve(
            patterns,
            bound,
            settings,
            precision_budget=precision_budget,
            progress=progress,
            direction=direction,
            fitness_budget=fitness_budget,
            include_thin=include_thin,
        )
