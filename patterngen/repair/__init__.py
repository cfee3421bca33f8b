"""Edits to a net, tried by scoring them."""

from patterngen.repair.advising import advise, ranked
from patterngen.repair.applying import (
    FITNESS_BUDGET,
    PRECISION_BUDGET,
    Improvement,
    apply_best,
    check_choices,
    improve,
)
from patterngen.repair.edits.edit import Direction
from patterngen.repair.idea import Advice, Idea
from patterngen.repair.sides import Limits

__all__ = [
    "FITNESS_BUDGET",
    "PRECISION_BUDGET",
    "Advice",
    "Direction",
    "Idea",
    "Improvement",
    "Limits",
    "advise",
    "apply_best",
    "check_choices",
    "improve",
    "ranked",
]
