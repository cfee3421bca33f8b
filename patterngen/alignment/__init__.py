"""What a net allows. Nothing here knows a pattern."""

from patterngen.alignment.aligner import align
from patterngen.alignment.automaton import automaton_of
from patterngen.alignment.markings import TooManyMarkings, Unbounded, explore, is_bounded, is_sound

__all__ = [
    "TooManyMarkings",
    "Unbounded",
    "align",
    "automaton_of",
    "explore",
    "is_bounded",
    "is_sound",
]
