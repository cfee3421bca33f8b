"""What a log asks of a model. Nothing here knows a model."""

from patterngen.patterns.pattern_set import PatternSet, find_patterns

__all__ = ["PatternSet", "find_patterns"]
