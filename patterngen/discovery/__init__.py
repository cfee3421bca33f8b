"""Discovering nets from a log with Split Miner or Inductive Miner."""

from patterngen.discovery.mining import BUDGET, discover
from patterngen.discovery.recipes import EPSILON, ETA, MINERS, NOISE, TITLES, Miner, Recipe
from patterngen.discovery.sweeping import Mined, sweep

__all__ = [
    "BUDGET",
    "EPSILON",
    "ETA",
    "MINERS",
    "NOISE",
    "TITLES",
    "Mined",
    "Miner",
    "Recipe",
    "discover",
    "sweep",
]
