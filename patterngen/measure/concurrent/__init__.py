"""The judge of concurrent patterns."""

from patterngen.measure.concurrent.judge import explain, fulfil

__all__ = ["explain", "fulfil"]
