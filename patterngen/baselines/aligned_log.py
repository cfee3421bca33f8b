"""A log's variants, aligned with a net."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from patterngen.alignment.aligner import Aligner, side_of
from patterngen.alignment.cost_vectors import PLAIN
from patterngen.kernels import Codes
from patterngen.log import Log, Variant
from patterngen.progress import Progress


class Aligned(NamedTuple):
    variant: Variant
    script: Codes
    """The alignment's moves, without the silent ones."""
    performed: Codes
    """What the model performs, as indices into the net's labels."""


def aligned(log: Log, aligner: Aligner, progress: Progress) -> Iterator[Aligned]:
    """Each variant with the same alignment that precision is measured on."""
    for done, variant in enumerate(log.variants):
        word = aligner.codes(variant.activities)
        script = aligner.script(word, np.full(len(word), PLAIN.log), PLAIN)
        progress("aligning the log", done / len(log.variants))
        yield Aligned(variant, script, side_of(script, word))
