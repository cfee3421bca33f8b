"""What a model lacks for a finding: in words, and as pairs of activities to link on its net."""

from itertools import combinations

from patterngen.measure.results import Finding, ModelResult
from patterngen.patterns.pattern import Piece, Repeat
from patterngen.views.text.net_facts import Language, language_of

Pair = tuple[str, str]
Clause = tuple[str, *tuple[str, ...]]
"""Words that follow "the model", and the activities that fill their braces."""


def missing_links(finding: Finding, model: ModelResult) -> list[Pair]:
    """The steps of a body, or the concurrent pairs of a piece, that the model has nowhere.

    If it has each somewhere, or if that is not known: the step that closes the loop, or all the
    pairs, unless it has the whole of what is asked at another point.
    """
    asked, language = _asked(finding, model), language_of(model.score.net)
    if finding.kind == "repetitive":
        missing = [step for step in asked if language and not language.in_a_row(*step)]
        asked = asked[:1]
    else:
        missing = [pair for pair in asked if language and not language.either_order(*pair)]
    return missing or ([] if has_it_elsewhere(finding, model) else asked)


def has_it_elsewhere(finding: Finding, model: ModelResult) -> bool:
    """Whether the model is known to have the loop, or all the orders, at some point of a run."""
    language = language_of(model.score.net)
    if language and finding.kind == "repetitive":
        return language.loops(finding.activities)
    fulfilled = bool((model.score.fulfilments["interleavings"][finding.patterns] == 1).any())
    if fulfilled or language is None:
        return fulfilled
    piece = model.score.patterns[int(finding.patterns[0])]
    return piece.stop - piece.start == 2 and language.either_order(*finding.activities)


def shortfall(finding: Finding, model: ModelResult) -> Clause | None:
    """Something that the finding asks for and no run of the model has."""
    language = language_of(model.score.net)
    if language is None:
        return None
    for activity in finding.activities:
        if not language.in_a_row(activity):
            return "has no complete run with {}", activity
    asked = _asked(finding, model)
    if finding.kind == "repetitive":
        return _no_loop(finding.activities, asked, language)
    return _no_concurrency(asked, language)


def telling_pair(finding: Finding, model: ModelResult) -> Pair | None:
    """Of a concurrent finding's pairs, the one whose orders a sentence should count."""
    if finding.kind != "concurrent":
        return None
    asked, thin = _asked(finding, model), model.score.patterns.thin_pairs
    if finding.loss > 0 and len(asked) > 1:
        named = tuple(sorted((shortfall(finding, model) or ("",))[1:]))
        asked = [pair for pair in asked if pair == named] + missing_links(finding, model) + asked
    return min(asked, key=lambda pair: (pair in thin) != finding.thin, default=None)


def _no_loop(body: tuple[str, ...], steps: list[Pair], language: Language) -> Clause | None:
    once = [a for a in dict.fromkeys(body) if not language.later(a, a)]
    if len(once) == len(body):
        return ("allows it only once",) if len(body) == 1 else ("allows each only once",)
    if once:
        return "allows {} only once", once[0]
    if len(body) == 1:
        return None if language.in_a_row(*body, *body) else ("does not allow it twice in a row",)
    for first, second in steps:
        if not language.later(first, second):
            return "has no way from {} back to {}", first, second
    return _not_in_a_row(steps, language)


def _no_concurrency(pairs: list[Pair], language: Language) -> Clause | None:
    steps = [step for pair in pairs for step in (pair, pair[::-1])]
    for first, second in steps:
        if not language.later(first, second):
            if language.later(second, first):
                return "never allows {} before {}", first, second
            return "never allows both {} and {} in one case", first, second
    return _not_in_a_row(steps, language)


def _not_in_a_row(steps: list[Pair], language: Language) -> Clause | None:
    missing = (step for step in steps if not language.in_a_row(*step))
    return next((("does not allow {} directly after {}", b, a) for a, b in missing), None)


def _asked(finding: Finding, model: ModelResult) -> list[Pair]:
    """From the costliest pattern: its steps, the one that closes the loop first, or its pairs.

    Pairs with the best evidence for both orders come first; for a thin finding, the thin ones.
    """
    patterns = model.score.patterns
    pattern = patterns[int(finding.patterns[0])]
    if isinstance(pattern, Repeat):
        body = pattern.body
        return list(dict.fromkeys((body[n - 1], body[n]) for n in range(len(body))))
    assert isinstance(pattern, Piece)
    events = pattern.trace[pattern.start : pattern.stop]
    after = [0] * len(events)
    # Events are numbered in one of their orders, so edges lead to higher numbers.
    for tail, head in sorted(pattern.edges, reverse=True):
        after[tail] |= after[head] | 1 << head
    unordered = (
        pair for pair in combinations(range(len(events)), 2) if not after[pair[0]] >> pair[1] & 1
    )
    return sorted(
        {(min(events[i], events[j]), max(events[i], events[j])) for i, j in unordered},
        key=lambda p: ((p in patterns.thin_pairs) != finding.thin, -min(patterns.orders_of(*p)), p),
    )
