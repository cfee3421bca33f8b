"""Ideas and their measured effects in plain words."""

from collections.abc import Sequence
from typing import NamedTuple

from patterngen.measure.results import ExcessFinding, ModelResult
from patterngen.repair import Direction, Idea
from patterngen.repair.idea import AnyFinding
from patterngen.views.findings import NEGLIGIBLE, unfulfilled
from patterngen.views.text.excess_sentences import excess_phrase, excess_summary, excess_title
from patterngen.views.text.finding_sentences import finding_phrase, finding_title, model_summary
from patterngen.views.text.numbers import Change, change, counted, spelled


class Ranking(NamedTuple):
    """The figure by which a list of ideas is read."""

    figure: str
    order: str
    claim: str
    """What is true of the first idea."""

    def change(self, idea: Idea) -> Change:
        return change(getattr(idea.before, self.figure), getattr(idea.after, self.figure))

    def gain(self, idea: Idea) -> float:
        gains = {"generalization": idea.gain, "excess": idea.excess_removed}
        return gains.get(self.figure, idea.overall_gain)


def ranking_of(ideas: Sequence[Idea]) -> Ranking:
    if not any(idea.tightens for idea in ideas):
        return Ranking("generalization", "by gain for their cost", "gains most for its cost")
    if all(idea.tightens for idea in ideas):
        claim = "removes most excess for its cost"
        return Ranking("excess", "by excess removed for their cost", claim)
    return Ranking("overall", "by gain in the overall figure", "raises the overall figure most")


def idea_sentence(idea: Idea) -> str:
    """What an edit does, and what came of trying it."""
    return f"{idea.description}: {effect_text(idea)}."


def effect_text(idea: Idea) -> str:
    """`generalization 0.79 to 0.96, precision 0.93 to 0.91, 2 more transitions`."""
    before, after = idea.before, idea.after
    if not idea.tightens:
        return f"{_changes(before, after, 'generalization', 'precision')}, {_growth(before, after)}"
    lost = idea.cases_lost
    misfit = f"{counted(lost, 'case')} no longer {'fits' if lost == 1 else 'fit'}"
    return (
        f"{_changes(before, after, 'excess', 'precision')}, {misfit if lost else 'no case is lost'}"
    )


def total_effect(before: ModelResult, after: ModelResult) -> str:
    """Of several edits, in either direction."""
    figures = ["generalization", "precision"]
    if (after.excess or 0) < (before.excess or 0) - NEGLIGIBLE:
        figures += ["excess", "overall"]
    return f"{_changes(before, after, *figures)}, {_growth(before, after)}"


def idea_details(idea: Idea, findings: Sequence[AnyFinding]) -> str:
    """The findings that an idea is for, and the figures that its sentence leaves out."""
    (first, *others), before, after = findings, idea.before, idea.after
    if isinstance(first, ExcessFinding):
        aim = f"Against {excess_phrase(first)}"
    else:
        aim = f"For {finding_phrase(first, before.score.patterns)}"
    more = f", and {counted(len(others), 'smaller finding')}" if others else ""
    figures = _changes(
        before, after, "fitness", "generalization" if idea.tightens else "excess", "overall"
    )
    sizes = f"size {before.score.net.size:,} to {after.score.net.size:,}"
    return f"{aim}{more}. {figures.capitalize()}, {sizes}."


def finding_name(finding: AnyFinding, model: ModelResult) -> str:
    if isinstance(finding, ExcessFinding):
        return excess_title(finding)
    return finding_title(finding, model.score.patterns)


def idle_summary(model: ModelResult, direction: Direction) -> str:
    """For a model that has no idea, or none yet."""
    lost = unfulfilled(model)
    if direction == "tighten" or (direction == "both" and model.excess and not lost):
        return excess_summary(model)
    if lost and all(finding.thin for finding in lost):
        score = spelled(model.generalization)
        return f"{model.name} scores {score}. All that it loses rests on thin evidence."
    return model_summary(model)


def _changes(before: ModelResult, after: ModelResult, *figures: str) -> str:
    """Those figures that have a value."""
    pairs = ((figure, getattr(before, figure), getattr(after, figure)) for figure in figures)
    return ", ".join(f"{name} {change_text(*pair)}" for name, *pair in pairs if None not in pair)


def change_text(before: float, after: float) -> str:
    if abs(before - after) < NEGLIGIBLE:
        return f"stays {spelled(before)}"
    return " to ".join(change(before, after)[:2])


def _growth(before: ModelResult, after: ModelResult) -> str:
    transitions = len(after.score.net.transitions) - len(before.score.net.transitions)
    if not transitions:
        return "no extra transition"
    return counted(abs(transitions), f"{'more' if transitions > 0 else 'fewer'} transition")
