"""Ideas and their measured effects in plain words."""

from patterngen.measure.results import ModelResult
from patterngen.repair import Idea
from patterngen.views.findings import NEGLIGIBLE
from patterngen.views.text.numbers import apart, counted, spelled


def idea_sentence(idea: Idea) -> str:
    """What an edit does, and what came of trying it."""
    return f"{idea.description}: {effect_text(idea.before, idea.after)}."


def effect_text(before: ModelResult, after: ModelResult) -> str:
    """`generalization 0.79 to 0.96, precision 0.93 to 0.91, 2 more transitions`."""
    return ", ".join(
        (
            f"generalization {change_text(before.generalization, after.generalization)}",
            f"precision {change_text(before.precision, after.precision)}",
            _growth(len(after.score.net.transitions) - len(before.score.net.transitions)),
        )
    )


def change_text(before: float | None, after: float | None) -> str:
    if before is None or after is None:
        return "not measured"
    if abs(before - after) < NEGLIGIBLE:
        return f"stays {spelled(before)}"
    plain = _precise(before), _precise(after)
    return " to ".join(plain if plain[0] != plain[1] else apart(before, after))


def _precise(value: float) -> str:
    """`0.9995` where `spelled` says `more than 0.999`, if that is not rounded to 1 or 0."""
    text = spelled(value)
    return f"{value:.4f}" if "than" in text and 0 < round(value, 4) < 1 else text


def _growth(transitions: int) -> str:
    if not transitions:
        return "no extra transition"
    return counted(abs(transitions), f"{'more' if transitions > 0 else 'fewer'} transition")
