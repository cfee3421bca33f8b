"""Edits to a net, tried by scoring them."""

from patterngen.repair.advising import advise, ranked
from patterngen.repair.applying import PRECISION_BUDGET, Improvement, apply_best, improve
from patterngen.repair.idea import Advice, Idea

__all__ = [
    "PRECISION_BUDGET",
    "Advice",
    "Idea",
    "Improvement",
    "advise",
    "apply_best",
    "improve",
    "ranked",
]
