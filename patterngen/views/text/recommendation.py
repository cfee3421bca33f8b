"""A search for the best model, in sentences."""

from patterngen.recommendation import Best, Recommendation
from patterngen.views.findings import NEGLIGIBLE
from patterngen.views.text.numbers import apart, counted, spelled


def outcome(found: Recommendation) -> str:
    """Only the cases that were set aside can say that a model is better."""
    if found.held_out is None:
        return "This is the best model found. The log is too small to check it on unseen cases."
    own, *defaults = found.held_out.models
    better = max(defaults, key=lambda model: model.overall or 0)
    ours, theirs = own.overall or 0, better.overall or 0
    cases = f"the {counted(found.held_out.cases, 'case')} set aside"
    if found.fell_back:
        return f"The search's model did worse on {cases}, so the best model is {better.name}'s."
    if ours - theirs < NEGLIGIBLE:
        return f"On {cases}, the best model found is as good as {better.name}'s, and no better."
    mine, other = apart(ours, theirs)
    return (
        f"On {cases}, the best model found scores {mine} overall, against {other} for "
        f"{better.name}, the better default."
    )


def origin(found: Best | Recommendation) -> str:
    edits = f"with {counted(len(found.edits), 'edit')}" if found.edits else "unchanged"
    return f"{found.start}, {edits}"


def best_so_far(best: Best | None) -> str:
    if best is None or best.overall is None:
        return "Mining the first models."
    return f"The best so far scores {spelled(best.overall)} overall: {origin(best)}."
