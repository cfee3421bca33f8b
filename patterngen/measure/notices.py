"""What a score says about its net and its budget. A larger budget is advised only if it helps."""

import numpy as np

from patterngen.alignment.aligner import Aligner, Lack
from patterngen.alignment.automaton import Automaton
from patterngen.errors import InputError
from patterngen.kernels import Floats
from patterngen.messages import listed
from patterngen.patterns import PatternSet
from patterngen.settings import Settings

_TOO_LARGE = "need more memory than one alignment may take, so a larger budget would not help."


def flaw_notices(automaton: Automaton) -> list[str]:
    flaws = [f"{automaton.flaw} Only the complete runs are scored."] if automaton.flaw else []
    done = set(np.unique(automaton.states.labels).tolist())
    dead = [label for code, label in enumerate(automaton.labels) if code not in done]
    if not dead:
        return flaws
    warning = (
        f"Warning: the net is faulty, since no complete run holds {len(dead)} of its "
        f"{len(automaton.labels)} activities ({listed(dead, 3)}). Mend that before you weigh its "
        "findings."
    )
    return [" ".join([warning, *flaws])]


def estimate_notice(
    patterns: PatternSet, covered: Floats, sampled: bool, budget: float, lacks: set[Lack]
) -> str:
    share = int(1000 * (patterns.weights @ covered) / patterns.weights.sum()) / 10
    how = ["some patterns are judged on a sample of their orders"] if sampled else []
    if covered.min() < 1:
        how.append(f"only {share:g}% of the patterns' weight was reached")
    least = budget if sampled else _budget_to_exceed(budget, lacks)
    advice = f"The other patterns {_TOO_LARGE}"
    if least is not None:
        advice = f"A budget above {least:g} s narrows its interval."
    return f"Generalization is an estimate: {', and '.join(how)}. {advice}"


def nothing_aligned(budget: float, lacks: set[Lack]) -> InputError:
    """Although there was time."""
    least = _budget_to_exceed(budget, lacks)
    if least is None:
        return InputError(f"No pattern could be aligned: they {_TOO_LARGE}")
    return InputError(f"No pattern could be aligned. Raise the budget above {least:g} s.")


def no_run_found(aligner: Aligner, budget: float) -> InputError:
    least = _budget_to_exceed(budget, aligner.lacks)
    advice = "; a larger budget would not help"
    if least is not None:
        advice = f", or raise the budget above {least:g} s"
    return InputError(
        f"{aligner.obstacle} A search found no complete run. Check the final marking{advice}."
    )


def _budget_to_exceed(budget: float, lacks: set[Lack]) -> float | None:
    """None if no budget helps. A search's limit on states grows only past the default budget."""
    if not lacks or "time" in lacks:
        return budget
    return max(budget, Settings.budget) if "states" in lacks else None
