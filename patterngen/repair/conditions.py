"""The conditions under which an edit is offered."""

from collections import Counter
from enum import Enum
from typing import NamedTuple

from patterngen import measure
from patterngen.alignment import TooManyMarkings, Unbounded, automaton_of, explore, is_sound
from patterngen.alignment.aligner import Aligner
from patterngen.alignment.markings import MarkingGraph, explore_backward
from patterngen.errors import InputError
from patterngen.log import Log
from patterngen.measure.results import ModelResult
from patterngen.net import Net
from patterngen.progress import Progress
from patterngen.repair.language import keeps_runs, live_labels
from patterngen.settings import Matching

NOISE = 1e-12
"""Figures that differ by less differ by rounding alone."""
_GROWTH = 16
"""How many times more markings an edit may give a net that has more than a few."""
_FEW_MARKINGS = 4096


class Flaw(Enum):
    """Why an edit is not offered, as the end of a sentence."""

    USELESS = "would not fulfil more of it"
    UNSOUND = "would make the net unsound"
    UNBOUNDED = "would make the net unbounded"
    LOSES_RUNS = "could lose a run that the net has now"
    TOO_HARD = "would make the net too hard to score exactly"
    NO_GAIN = "would not raise generalization overall"
    LESS_FIT = "would lower fitness"
    NO_RUN = "would leave the net no complete run"
    LOSES_ACTIVITY = "would lose an activity of the log"
    AS_LOOSE = "would not lower excess"
    BESIDE_THE_POINT = "would not rule out any of it"
    NO_MORE_PRECISE = "would not raise precision"
    WORSE_OVERALL = "would not raise the overall figure"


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


class Standard(NamedTuple):
    """What a net is, and its edits must stay."""

    bounded: bool
    sound: bool
    most_markings: int


def standard_of(net: Net) -> tuple[Standard, MarkingGraph]:
    """For a net that has an automaton. The graph holds the markings of all its complete runs."""
    try:
        graph, bounded = explore(net), True
    except Unbounded:
        backward = explore_backward(net)
        assert backward is not None
        graph, bounded = backward, False
    most = max(_GROWTH * len(graph.final), _FEW_MARKINGS)
    return Standard(bounded, bool(is_sound(net)), most), graph


def flaw_in_net(new: Net, standard: Standard) -> Flaw | None:
    """Without a flaw, the net has an automaton."""
    try:
        if standard.bounded:
            explore(new, standard.most_markings)
        if standard.sound and not is_sound(new):
            return Flaw.UNSOUND
        automaton_of(new)
    except Unbounded:
        return Flaw.UNBOUNDED if standard.bounded else Flaw.TOO_HARD
    except TooManyMarkings:
        return Flaw.TOO_HARD
    except InputError:
        return Flaw.NO_RUN
    return None


def flaw_in_runs(old: Net, new: Net, standard: Standard) -> Flaw | None:
    """Of an edit that widens."""
    flaw = flaw_in_net(new, standard)
    return Flaw.LOSES_RUNS if flaw is Flaw.NO_RUN or not (flaw or keeps_runs(old, new)) else flaw


def flaw_in_activities(old: Net, new: Net, log: Log) -> Flaw | None:
    lost = live_labels(old) - live_labels(new)
    return None if lost.isdisjoint(log.activities) else Flaw.LOSES_ACTIVITY


def flaw_in_figures(before: ModelResult, after: ModelResult) -> Flaw | None:
    """Of an edit that widens."""
    if after.generalization < before.generalization + NOISE:
        return Flaw.NO_GAIN
    # No alignment can cost more now, but a shorter shortest run lowers the worst case.
    return Flaw.LESS_FIT if (after.fitness or 0) < (before.fitness or 0) else None


def flaw_in_tightness(before: ModelResult, after: ModelResult) -> Flaw | None:
    if after.excess is None or after.excess > (before.excess or 0) - NOISE:
        return Flaw.AS_LOOSE
    if (after.precision or 0) < (before.precision or 0) + NOISE:
        return Flaw.NO_MORE_PRECISE
    return Flaw.WORSE_OVERALL if (after.overall or 0) < (before.overall or 0) + NOISE else None


def rescored(
    model: ModelResult, net: Net, matching: Matching, progress: Progress, *, solid: bool = False
) -> ModelResult | Flaw:
    """An edit of the model's net, scored in full. No condition asks for `solid`, a second score."""
    patterns, budget = model.score.patterns, model.score.budget
    score = measure.score(
        patterns,
        net,
        budget=budget,
        solid=solid,
        progress=lambda *_: progress("Scoring an edit", None),
    )
    return measure.summarise(score, matching, model.name) if score.exact else Flaw.TOO_HARD


def reason_of(flaws: Counter[Flaw]) -> str:
    total = flaws.total()
    if not total:
        return "None of the kinds of edit fits the net where this finding fails."
    if len(flaws) == 1:
        tried = "The one edit that fits here" if total == 1 else f"The {total} edits tried"
        return f"{tried} {next(iter(flaws)).value}."
    parts = [f"{count} {flaw.value}" for flaw, count in flaws.most_common()]
    return f"Of the {total} edits tried, {', '.join(parts[:-1])} and {parts[-1]}."
