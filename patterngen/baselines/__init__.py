"""Other measures of generalization, to set beside the pattern-based one."""

from patterngen.baselines.measures import MEASURES, NOT_FINISHED, Baselines, baselines, ranks

__all__ = ["MEASURES", "NOT_FINISHED", "Baselines", "baselines", "ranks"]
