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
) -> repair.Improvement:
    """Apply the best edits in turn, for as long as precision falls by no more than the budget."""
    check_type("settings", settings, Settings)
    net, log = read_model(model), read_log(log, progress=progress)
    check_mapping(mapping or {}, [net])
    patterns = find_patterns(log, settings, progress)
    with blaming(net.name):
        bound = bind(net, log, mapping)
        return repair.improve(
            patterns, bound, settings, precision_budget=precision_budget, progress=progress
        )
