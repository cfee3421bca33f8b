"""Findings and models in plain words."""

from collections.abc import Callable, Sequence

from patterngen.measure.results import Finding, ModelResult
from patterngen.patterns import PatternSet
from patterngen.patterns.pattern import Demand
from patterngen.views.findings import KINDS, NOUNS, demand_of, lost, unfulfilled
from patterngen.views.text.numbers import (
    counted,
    generalization_text,
    hedged,
    interval_text,
    losses_shown,
    percent,
    spelled_of,
)
from patterngen.views.text.shortfalls import has_it_elsewhere, shortfall

Mark = Callable[[str], str]

NAMES_SHOWN = 4
NO_PATTERNS = "The log has no repetitive or concurrent patterns under these settings"


def listed(names: Sequence[str]) -> str:
    """`A, B and C`; a long list ends in a count of the rest."""
    if len(names) > NAMES_SHOWN:
        names = [*names[: NAMES_SHOWN - 1], f"{len(names) - NAMES_SHOWN + 1} more"]
    return " and ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))


def chained(body: Sequence[str]) -> str:
    """`A → B → C`; a long body ends in a count of the rest."""
    if len(body) > NAMES_SHOWN:
        body = [*body[: NAMES_SHOWN - 1], f"{len(body) - NAMES_SHOWN + 1} more"]
    return " → ".join(body)


def finding_title(finding: Finding | Demand, patterns: PatternSet) -> str:
    """A few words that name a finding."""
    if finding.kind == "repetitive":
        return f"{chained(patterns.as_seen(demand_of(finding)))} repeats"
    if len(finding.activities) == 2:
        return " with ".join(finding.activities)
    return f"{listed(finding.activities)} in varying order"


def finding_phrase(demand: Finding | Demand, patterns: PatternSet) -> str:
    """The title as a noun, for use inside a sentence."""
    if demand.kind == "repetitive":
        return f"the repeat of {chained(patterns.as_seen(demand_of(demand)))}"
    return finding_title(demand, patterns)


def finding_sentence(finding: Finding, model: ModelResult, mark: Mark = str) -> str:
    """What the log does, what the model makes of it, and what that costs.

    Every activity passes through `mark`, which may escape or stress it. The other words hold
    nothing that HTML or Markdown would interpret.
    """
    cases = counted(finding.cases, "case")
    names = [*map(mark, model.score.patterns.as_seen(demand_of(finding)))]
    if finding.kind == "repetitive":
        seen = f"{chained(names)} repeats in {cases}"
    else:
        # Among three or more, not every two need be concurrent.
        verb = "are concurrent" if len(names) == 2 else "have no fixed order"
        seen = f"{listed(names)} {verb} in {cases}"
    if not finding.loss > 0:
        extent = "" if model.exact else ", as far as it was scored"
        return f"{seen}, and the model fulfils that{extent}."
    return f"{seen}, but {_failure(finding, model, mark)}. Costs {spelled_of(model, finding.loss)}."


def _failure(finding: Finding, model: ModelResult, mark: Mark) -> str:
    labels = model.score.net.labels
    lacking = [mark(a) for a in dict.fromkeys(finding.activities) if a not in labels]
    if lacking:
        what = "this activity" if len(finding.activities) == 1 else listed(lacking)
        return f"the model lacks {what}"
    if clause := shortfall(finding, model):
        return f"the model {clause[0].format(*map(mark, clause[1:]))}"
    if has_it_elsewhere(finding, model):
        what = "has that loop" if finding.kind == "repetitive" else "allows their orders"
        return f"the model {what} only at some points, not wherever the log does"
    if finding.kind == "concurrent":
        return "not all of their orders fit the model there"
    if finding.fulfilment == 0:
        return "the model does not keep repeating it there"
    return f"the model misses {percent(1 - finding.fulfilment)} of that repetition"


def model_summary(model: ModelResult) -> str:
    """One model's score, and where it loses the rest."""
    if not len(model.score.patterns):
        return f"{NO_PATTERNS}, so the measure has nothing to say about {model.name}."
    findings = unfulfilled(model)
    head = f"{model.name} has a generalization of {generalization_text(model)}"
    if not findings:
        return f"{head}: it fulfils every pattern{'' if model.exact else ' that was scored'}."
    shown = losses_shown(model)
    split = " and ".join(
        f"{hedged(model, shown[kind])} to {NOUNS[kind]}"
        for loss, kind in sorted(((lost(model, kind), kind) for kind in KINDS), reverse=True)
        if loss > 0
    )
    largest = "the only unfulfilled finding is"
    if len(findings) > 1:
        largest = f"the largest of {len(findings):,} unfulfilled findings is"
    loses = (
        "It loses" if model.coverage in (None, 1) else "On the patterns that were scored it loses"
    )
    phrase = finding_phrase(findings[0], model.score.patterns)
    return f"{head}. {loses} {split}; {largest} {phrase}."


def estimate_note(model: ModelResult) -> str | None:
    """How far an inexact result can be trusted."""
    if model.exact:
        return None
    parts = []
    if model.interval is not None:
        parts.append(f"its generalization lies in the range {interval_text(model.interval)}")
    if model.coverage is not None and model.coverage < 1:
        parts.append(f"{percent(model.coverage)} of the patterns' weight was scored")
    detail = f": {', and '.join(parts)}" if parts else ""
    return f"The figures of {model.name} are estimates{detail}. A larger time budget may help."
