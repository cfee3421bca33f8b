"""What exactly a model lacks for a finding."""

from itertools import combinations

from patterngen.measure.results import Finding, ModelResult
from patterngen.patterns.pattern import Repeat


def missing_links(finding: Finding, model: ModelResult) -> list[tuple[str, str]]:
    """The steps of a body, or the concurrent pairs of a piece, to draw as missing."""
    patterns = model.score.patterns
    heaviest = patterns[int(finding.patterns[0])]
    if isinstance(heaviest, Repeat):
        return [(heaviest.body[-1], heaviest.body[0])]
    return [pair for pair in combinations(finding.activities, 2) if pair in patterns.pairs]
