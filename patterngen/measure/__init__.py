"""Joins a log's patterns and a net's alignments."""

from patterngen.measure.findings import summarise
from patterngen.measure.scoring import explain, score, warm_up

__all__ = ["explain", "score", "summarise", "warm_up"]
