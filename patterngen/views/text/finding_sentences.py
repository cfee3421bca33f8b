"""Findings and models in plain words."""

from collections.abc import Callable, Sequence

from patterngen.measure.results import Finding, ModelResult
from patterngen.patterns import PatternSet
from patterngen.patterns.pattern import Demand
from patterngen.views.findings import (
    KINDS,
    NEGLIGIBLE,
    NOUNS,
    commoner_first,
    demand_of,
    lost,
    unfulfilled,
)
from patterngen.views.text.numbers import (
    amount,
    counted,
    generalization_text,
    hedged,
    interval_text,
    percent,
    spelled_of,
    split_of,
)
from patterngen.views.text.shortfalls import has_it_elsewhere, shortfall, telling_pair

Mark = Callable[[str], str]

NAMES_SHOWN = 4
SOLID_GAP = 0.01
"""From this difference on, solid generalization is worth a sentence."""
NO_PATTERNS = "The log has no repetitive or concurrent patterns under these settings"


def sentences(*parts: str) -> str:
    return " ".join(filter(None, parts))


def listed(names: Sequence[str], word: str = "and") -> str:
    """`A, B and C`; a long list ends in a count of the rest."""
    if len(names) > NAMES_SHOWN:
        names = [*names[: NAMES_SHOWN - 1], f"{len(names) - NAMES_SHOWN + 1} more"]
    return f" {word} ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))


def chained(body: Sequence[str]) -> str:
    """`A → B → C`; a long body ends in a count of the rest."""
    if len(body) > NAMES_SHOWN:
        body = [*body[: NAMES_SHOWN - 1], f"{len(body) - NAMES_SHOWN + 1} more"]
    return " → ".join(body)


def spelled_out(
    demand: Finding | Demand, patterns: PatternSet, mark: Mark = str, beside: str = " ∥ "
) -> str:
    """`A → B` for a repeat and `A ∥ B` for concurrent activities, however many they are."""
    names = map(mark, patterns.as_seen(demand_of(demand)))
    return (" → " if demand.kind == "repetitive" else beside).join(names)


def whole_list(demand: Finding | Demand, patterns: PatternSet) -> str:
    """All activities of a finding whose title and sentence cut them short; otherwise empty."""
    count = len(demand.activities)
    return (
        f"All {count:,}: {spelled_out(demand, patterns, beside=', ')}"
        if count > NAMES_SHOWN
        else ""
    )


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
    """What the log does, what the model makes of it, what that costs, and on what evidence.

    Every activity passes through `mark`, which may escape or stress it. The other words hold
    nothing that HTML or Markdown would interpret.
    """
    claim, orders = finding_claim(finding, model, mark), orders_sentence(finding, model, mark)
    return sentences(claim, "Thin evidence." * finding.thin, orders)


def orders_sentence(finding: Finding, model: ModelResult, mark: Mark = str) -> str:
    """How many cases show each order of a concurrent finding's telling pair; empty for a repeat."""
    pair = telling_pair(finding, model)
    if pair is None:
        return ""
    (first, second), (there, back) = commoner_first(model.score.patterns, pair)
    return (
        f"In the whole log, {mark(second)} comes directly after {mark(first)} in "
        f"{counted(there, 'case')}, and directly before it in {amount(back) if back else 'none'}."
    )


def finding_claim(finding: Finding, model: ModelResult, mark: Mark = str) -> str:
    """`finding_sentence` without its evidence."""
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
    return sentences(score_sentence(model), loss_summary(model))


def score_sentence(model: ModelResult) -> str:
    if not len(model.score.patterns):
        return f"{NO_PATTERNS}, so the measure has nothing to say about {model.name}."
    head = f"{model.name} has a generalization of {generalization_text(model, beside_losses=True)}"
    if unfulfilled(model):
        return f"{head}."
    return f"{head}: it fulfils every pattern{'' if model.exact else ' that was scored'}."


def loss_summary(model: ModelResult) -> str:
    """Where a model loses generalization; empty if it loses none."""
    findings = unfulfilled(model)
    if not findings:
        return ""
    shown = split_of(model).lost
    split = " and ".join(
        f"{hedged(model, shown[kind])} to {NOUNS[kind]}"
        for loss, kind in sorted(((lost(model, kind), kind) for kind in KINDS), reverse=True)
        if loss > 0
    )
    largest = "the only unfulfilled finding is"
    if len(findings) > 1:
        solid = "solid one " * (findings[0].loss < max(f.loss for f in findings) - NEGLIGIBLE)
        largest = f"the largest {solid}of {len(findings):,} unfulfilled findings is"
    loses = (
        "It loses" if model.coverage in (None, 1) else "On the patterns that were scored it loses"
    )
    phrase = finding_phrase(findings[0], model.score.patterns)
    thin = " (thin evidence)" * findings[0].thin
    return sentences(f"{loses} {split}; {largest} {phrase}{thin}.", solid_note(model))


def solid_note(*models: ModelResult) -> str:
    """The solid generalization of those models for which it differs; otherwise empty."""
    differing = [
        spelled_of(model, solid) + f" for {model.name}" * (len(models) > 1)
        for model in models
        if (solid := model.solid_generalization) is not None
        and abs(solid - model.generalization) > SOLID_GAP - NEGLIGIBLE
    ]
    if not differing:
        return ""
    return f"Without orders that few cases show, solid generalization is {listed(differing)}."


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
