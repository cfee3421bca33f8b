"""The best model that a log supports: searched for on some cases, and checked on the others."""

from patterngen.recommendation.differences import Difference
from patterngen.recommendation.recommending import BUDGET, recommend
from patterngen.recommendation.results import Best, HeldOut, Recommendation

__all__ = ["BUDGET", "Best", "Difference", "HeldOut", "Recommendation", "recommend"]
