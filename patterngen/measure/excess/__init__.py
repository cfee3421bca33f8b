"""Where a model allows too much: the steps that it offers and that the log's rules exclude."""

from patterngen.measure.excess.evidence import explain_excess
from patterngen.measure.excess.findings import excess_of

__all__ = ["excess_of", "explain_excess"]
