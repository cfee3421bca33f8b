"""The public functions. Each takes files as well as what `read_log` and `read_model` return."""

from patterngen.api.discovering import discover
from patterngen.api.evaluating import evaluate, explain
from patterngen.api.improving import improve
from patterngen.api.recommending import recommend
from patterngen.api.writing import write_model

__all__ = ["discover", "evaluate", "explain", "improve", "recommend", "write_model"]
