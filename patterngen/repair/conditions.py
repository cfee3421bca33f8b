"""The conditions under which an edit is offered."""

from enum import Enum

from patterngen.alignment import TooManyMarkings, Unbounded, automaton_of, explore
from patterngen.alignment.aligner import Aligner
from patterngen.measure.results import ModelResult
from patterngen.net import Net
from patterngen.repair.language import keeps_runs

NOISE = 1e-12
"""Figures that differ by less differ by rounding alone."""


class Flaw(Enum):
    """Why an edit is not offered, as the end of a sentence."""

    USELESS = "would not fulfil more of it"
    UNSOUND = "would make the net unsound"
    UNBOUNDED = "would make the net unbounded"
    LOSES_RUNS = "could lose a run that the net has now"
    TOO_HARD = "would make the net too hard to score exactly"
    NO_GAIN = "would not raise generalization overall"
    LESS_FIT = "would lower fitness"


def obstacle(model: ModelResult) -> str | None:
    """Why no edit to this model can be tried, if so."""
    reason = Aligner(model.score.net).obstacle
    if reason is not None:
        return (
            f"{reason} An edit is offered only when it is shown to keep every run and to raise an "
            "exact score, and neither can be shown for this net."
        )
    if not model.exact:
        return (
            "This model's score is an estimate, so the effect of an edit cannot be measured "
            "exactly. A larger time budget may make it exact."
        )
    return None


def flaw_in_runs(old: Net, new: Net, most_markings: int, *, sound: bool) -> Flaw | None:
    """`sound` tells whether the old net is. Without a flaw, the new net has an automaton."""
    try:
        graph = explore(new, most_markings)
        if not graph.can_finish[0]:
            return Flaw.LOSES_RUNS
        every_one_fires = len(set(graph.transitions.tolist())) == len(new.transitions)
        if sound and not (graph.can_finish.all() and every_one_fires):
            return Flaw.UNSOUND
        automaton_of(new)
    except Unbounded:
        return Flaw.UNBOUNDED
    except TooManyMarkings:
        return Flaw.TOO_HARD
    return None if keeps_runs(old, new) else Flaw.LOSES_RUNS


def flaw_in_figures(before: ModelResult, after: ModelResult) -> Flaw | None:
    if after.generalization < before.generalization + NOISE:
        return Flaw.NO_GAIN
    # No alignment can cost more now, but a shorter shortest run lowers the worst case.
    return Flaw.LESS_FIT if (after.fitness or 0) < (before.fitness or 0) else None
