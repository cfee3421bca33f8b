"""Joins a log's patterns and a net's alignments."""

from patterngen.measure.excess import explain_excess
from patterngen.measure.findings import summarise
from patterngen.measure.scoring import explain, prepare, score, warm_up

__all__ = ["explain", "explain_excess", "prepare", "score", "summarise", "warm_up"]
