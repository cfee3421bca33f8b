"""Where a model allows too much, in plain words."""

from patterngen.measure.results import ExcessFinding, ModelResult
from patterngen.patterns.rules import LEAST_SUPPORT
from patterngen.views.text.finding_sentences import NAMES_SHOWN, Mark, listed, sentences
from patterngen.views.text.numbers import amount, counted, spelled_of

THE_END = "the end of the case"
NO_RUN = "No example is shown: the search for a complete run took too long."


def excess_phrase(finding: ExcessFinding, mark: Mark = str) -> str:
    """What the model allows, as it follows "allows". `mark` is as in `finding_sentence`."""
    rule, activity = finding.rule, mark(finding.activity)
    if rule is None:
        return activity
    if rule.x is None:
        return f"a case to end without {activity}"
    if finding.kind == "repeat":
        return f"{activity} more than once"
    relation = {
        "barred": f"after {activity}",
        "needs": f"without {activity} before it",
        "owes": f"without {activity} after it",
        "brings": f"in a case without {activity}",
    }
    return f"{mark(rule.x)} {relation[rule.kind]}"


def excess_title(finding: ExcessFinding) -> str:
    """A few words that name an excess finding."""
    if finding.rule is None:
        return f"{finding.activity}, which is not in the log"
    phrase = excess_phrase(finding)
    return phrase.replace("a case to end", "Ending", 1) if finding.rule.x is None else phrase


def excess_claim(finding: ExcessFinding, model: ModelResult, mark: Mark = str) -> str:
    """What the model allows, and how seldom the log has it."""
    rule, claim = finding.rule, f"The model allows {excess_phrase(finding, mark)}."
    if rule is None:
        return (
            f"{claim} The log has it in none of its {amount(model.score.patterns.log.cases)} cases."
        )
    support = amount(rule.support)
    if finding.kind == "after":
        seen = "never has that"
        if rule.exceptions:
            seen = f"rarely has that: in {counted(rule.exceptions, 'case')}"
        return f"{claim} The log {seen}, though each of the two is in at least {support} cases."
    among = f"its {support} cases" if rule.x is None else f"the {support} cases with {mark(rule.x)}"
    seen = (
        f"rarely has that: in {amount(rule.exceptions)}" if rule.exceptions else "has that in none"
    )
    return f"{claim} The log {seen} of {among}."


def steps_sentence(finding: ExcessFinding, mark: Mark = str) -> str:
    """The steps that lead there, as far as the claim does not name them; otherwise empty."""
    steps, activity = step_names(finding, mark), mark(finding.activity)
    if finding.rule and finding.rule.kind in ("owes", "brings"):
        return f"It skips {activity} on the way to {listed(steps, 'or')}."
    if len(steps) == 1:
        return ""
    if finding.kind == "skip":
        return f"It also skips {activity} on the way to {listed(steps[1:], 'or')}."
    return f"It also allows {listed(steps[1:])} after {activity}."


def step_names(finding: ExcessFinding, mark: Mark = str) -> list[str]:
    return [THE_END if step is None else mark(step) for step in finding.steps]


def whole_steps(finding: ExcessFinding) -> str:
    """All steps of a finding whose sentence may cut them short; otherwise empty."""
    steps = step_names(finding)
    whole = f"All {len(steps):,} steps at which it happens: {', '.join(steps)}"
    return whole if len(steps) > NAMES_SHOWN else ""


def excess_sentence(finding: ExcessFinding, model: ModelResult, mark: Mark = str) -> str:
    """The claim, its other steps, and its part of the excess."""
    share = f"Adds {spelled_of(model, finding.loss)} to the excess."
    return sentences(excess_claim(finding, model, mark), steps_sentence(finding, mark), share)


def excess_summary(model: ModelResult) -> str:
    """One model's excess, and its largest finding."""
    if model.excess is None:
        return f"{model.name} has no figure for excess: {_why_no_excess(model)}."
    findings = model.excess_findings
    if not findings:
        extent = "" if model.exact else ", as far as it was scored"
        return f"{model.name} has no excess{extent}: no step was found that the log rules out."
    first, how = findings[0], "above all" if len(findings) > 1 else "namely"
    return (
        f"{model.name} has an excess of {spelled_of(model, model.excess)}: it allows what the log "
        f"rules out, {how} {excess_phrase(first) if first.rule else excess_title(first)}."
    )


def has_too_few_cases(model: ModelResult) -> bool:
    return model.score.patterns.log.cases < LEAST_SUPPORT


def _why_no_excess(model: ModelResult) -> str:
    if has_too_few_cases(model):
        return f"it takes at least {LEAST_SUPPORT} cases to tell what a log rules out"
    return "the model offers no step" if model.exact else "the time budget did not reach it"


def excess_caveat(model: ModelResult) -> str:
    """For a model whose low excess could be taken for tightness; otherwise empty."""
    if model.excess is None or model.fitness is None or model.fitness >= 0.9:
        return ""
    return (
        f"With a fitness of {spelled_of(model, model.fitness)}, the excess may be too low: where "
        "the model forces cases to break a rule of the log, that counts as poor fitness instead."
    )
