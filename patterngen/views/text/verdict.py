"""Which model generalizes better, what it pays for that, and which is ahead overall."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from patterngen.measure.results import ModelResult, Result, overall_of
from patterngen.views.findings import KINDS, NEGLIGIBLE, NOUNS, differences, is_about_the_log, lost
from patterngen.views.text.excess_sentences import excess_summary
from patterngen.views.text.finding_sentences import (
    NO_PATTERNS,
    finding_phrase,
    listed,
    loss_summary,
    score_sentence,
    sentences,
    solid_note,
)
from patterngen.views.text.numbers import apart, generalization_text, hedged, spelled, spelled_of

_NOTABLE = 0.005
_OVERALL = "That is patterngen's own figure: it weighs generalization, fitness and precision alike."


class Point(NamedTuple):
    """One step of the verdict."""

    topic: Literal["generalization", "price", "overall"]
    claim: str
    detail: str = ""
    turns: bool = False
    """Whether it names another winner than generalization does."""


def verdict(result: Result) -> str:
    """The comparison of all models of a result, as plain text."""
    return sentences(*(sentences(point.claim, point.detail) for point in verdict_points(result)))


def verdict_points(result: Result) -> list[Point]:
    """The verdict in up to three steps; one that has nothing to say is left out."""
    models = _contenders(result.models)
    if not models:
        return [Point("generalization", "No model has been scored yet.")]
    points = _alone(models[0]) if len(models) == 1 else _compared(models)
    return [point for point in points if point.claim]


def _alone(model: ModelResult) -> list[Point]:
    overall = ""
    if model.overall is not None:
        overall = f"Overall it scores {spelled_of(model, model.overall)}."
    return [
        Point("generalization", score_sentence(model), loss_summary(model)),
        Point("price", _quality(model), _excess(model)),
        Point("overall", overall, _OVERALL),
    ]


def _compared(models: Sequence[ModelResult]) -> list[Point]:
    ranked, leaders = _standings(models)
    best, solid = rivals(models)[0], _solid(ranked, leaders)
    if not len(best.score.patterns):
        claim = f"{NO_PATTERNS}, so generalization cannot tell the models apart."
        opening, price = Point("generalization", claim), _most_precise(models)
    elif len(leaders) > 1:
        opening = Point("generalization", _tie(leaders, ranked), solid)
        price = _most_precise(leaders)
    else:
        opening = Point("generalization", _lead(ranked), sentences(_gap(ranked), solid))
        price = _price(best, ranked[1:])
    return [opening, Point("price", price, _excess(best)), _overall(ranked, leaders, best)]


def rivals(models: Sequence[ModelResult]) -> tuple[ModelResult, ModelResult]:
    """The best model and the one that the verdict sets it against; if alone, twice the same."""
    ranked, leaders = _standings(_contenders(models))
    best = max(leaders, key=lambda model: model.precision or 0)
    others = [*ranked[len(leaders) :], *(model for model in leaders if model is not best)]
    return best, next(iter(others), best)


def _contenders(models: Sequence[ModelResult]) -> Sequence[ModelResult]:
    return [*filter(is_about_the_log, models)] or models


def _standings(models: Sequence[ModelResult]) -> tuple[list[ModelResult], list[ModelResult]]:
    """All models, best first, and those of them that share the lead."""
    ranked = sorted(models, key=lambda model: -model.generalization)
    return ranked, [model for model in ranked if not _surely_better(ranked[0], model)]


def _range(model: ModelResult) -> tuple[float, float]:
    return model.interval or (model.generalization, model.generalization)


def _surely_better(first: ModelResult, second: ModelResult) -> bool:
    return _range(first)[0] - _range(second)[1] > NEGLIGIBLE


def _lead(ranked: Sequence[ModelResult]) -> str:
    best, second = ranked[:2]
    high, low = generalization_text(best), generalization_text(second)
    if best.exact and second.exact:
        high, low = apart(best.generalization, second.generalization)
    if len(ranked) == 2:
        return f"{best.name} generalizes better than {second.name}, {high} against {low}."
    lead = f"{best.name} generalizes best of the {len(ranked)} models"
    return f"{lead}, {high} against {low} for {second.name}."


def _tie(leaders: Sequence[ModelResult], ranked: Sequence[ModelResult]) -> str:
    if all(model.exact for model in leaders):
        names, score = listed([m.name for m in leaders]), generalization_text(leaders[0])
        if len(leaders) == len(ranked):
            who = names if len(ranked) == 2 else f"All {len(ranked)} models"
            return f"{who} generalize equally well, at {score}."
        follower = ranked[len(leaders)]
        low = generalization_text(follower)
        if follower.exact:
            score, low = apart(leaders[0].generalization, follower.generalization)
        return f"{names} generalize best, {score} against {low} for {follower.name}."
    scores = listed([f"{m.name} at {generalization_text(m)}" for m in leaders])
    return f"The estimates are too close to say which model generalizes better: {scores}."


def _gap(ranked: Sequence[ModelResult]) -> str:
    """Where the runner-up loses what the best model keeps."""
    best, second = ranked[:2]
    gaps = {kind: lost(second, kind) - lost(best, kind) for kind in KINDS}
    minor, major = sorted(KINDS, key=gaps.__getitem__)
    behind = [d for d in differences(best, second) if d.second > d.first]
    if not behind or gaps[major] <= 0:
        return ""
    share = gaps[major] / (gaps[major] + max(gaps[minor], 0))
    if share < 2 / 3:
        where = "lies in both repetition and concurrency"
    else:
        extent = "all" if gaps[minor] < NEGLIGIBLE else "nearly all" if share >= 0.9 else "largely"
        where = f"is {extent} {NOUNS[major]}"
        behind = [d for d in behind if d.demand.kind == major] or behind
    sizes = [d.second - d.first for d in behind]
    how = "namely" if len(sizes) == 1 else "mostly" if sizes[0] > sum(sizes) / 2 else "led by"
    if sizes[0] < max(sizes):
        how = "on solid evidence led by"
    but = f"; on {NOUNS[minor]}, {second.name} does better" if gaps[minor] < -_NOTABLE else ""
    named = finding_phrase(behind[0].demand, best.score.patterns)
    return f"The gap {where}, {how} {named}{' (thin evidence)' * behind[0].thin}{but}."


def _solid(ranked: Sequence[ModelResult], leaders: Sequence[ModelResult]) -> str:
    """Solid generalization where it differs, and whether that costs the leaders their lead."""
    solid = {
        m: m.generalization if m.solid_generalization is None else m.solid_generalization
        for m in ranked
    }
    note, top = solid_note(*ranked), max(ranked, key=solid.__getitem__)
    if note and solid[top] - max(solid[model] for model in leaders) > NEGLIGIBLE:
        return f"{note} Then {top.name} leads."
    if note and len(leaders) == 1 and solid[ranked[0]] - solid[ranked[1]] < NEGLIGIBLE:
        return f"{note} Then the gap is gone."
    return note


def _price(best: ModelResult, others: Sequence[ModelResult]) -> str:
    """What the winner on generalization gives up in precision."""
    rival = max(others, key=lambda model: model.precision or 0)
    if best.precision is None or rival.precision is None:
        return ""
    own, other = spelled_of(best, best.precision), spelled_of(rival, rival.precision)
    if spelled(best.precision) == spelled(rival.precision):
        return f"That costs {best.name} no precision: {rival.name} is equally precise, at {other}."
    if best.precision > rival.precision:
        return f"{best.name} is also more precise than {rival.name}, {own} against {other}."
    return f"{best.name} pays for that: {rival.name} is more precise, {other} against {own}."


def _excess(model: ModelResult) -> str:
    return "" if model.excess is None else excess_summary(model)


def _overall(
    ranked: Sequence[ModelResult], leaders: Sequence[ModelResult], best: ModelResult
) -> Point:
    """The model that is ahead overall, set against `best`, or against the next if it is `best`."""
    scores = {model: model.overall for model in (best, *ranked) if model.overall is not None}
    if best not in scores or len(scores) < 2:
        return Point("overall", "")
    top, second, *_ = sorted(scores, key=lambda model: -round(scores[model], 12))
    other = second if top is best else best
    if _overall_range(top)[0] - _overall_range(other)[1] <= NEGLIGIBLE:
        claim = f"Overall, {top.name} and {other.name} are level, at {spelled(scores[top])}."
        if not (top.exact and other.exact):
            both = listed([f"{m.name} at {spelled_of(m, scores[m])}" for m in (top, other)])
            claim = f"Overall, the estimates are too close to call: {both}."
        return Point("overall", claim, _OVERALL)
    high, low = map(hedged, (top, other), apart(scores[top], scores[other]))
    figures = f"{high} against {low}" + f" for {other.name}" * (len(ranked) > 2)
    if top not in leaders:
        claim = f"But {top.name} is ahead overall, {figures}."
    else:
        claim = f"{top.name} is {'also ' * (len(leaders) == 1)}ahead overall, {figures}."
    return Point("overall", claim, sentences(_OVERALL, _fitness(top, other)), top not in leaders)


def _overall_range(model: ModelResult) -> list[float]:
    return [overall_of(end, model.fitness, model.precision) or 0 for end in _range(model)]


def _fitness(*models: ModelResult) -> str:
    """The one part of the overall figure that the verdict has not given yet."""
    worse, better = sorted(models, key=lambda model: model.fitness or 0)
    low, high = worse.fitness or 0, better.fitness or 0
    if high - low < 10 * _NOTABLE:
        return ""
    return (
        f"{better.name} fits better, {spelled_of(better, high)} against {spelled_of(worse, low)}."
    )


def _most_precise(models: Sequence[ModelResult]) -> str:
    """Precision among `models`, of which the first generalizes at least as well as any."""
    known = [(m.precision, m) for m in models if m.precision is not None]
    if len(known) < len(models):
        return ""
    known.sort(key=lambda pair: -pair[0])
    top, lowest = known[0][0], known[-1][0]
    about = "" if all(model.exact for model in models) else "about "
    if spelled(top) == spelled(lowest):
        nearly = "about " if about or top - lowest > NEGLIGIBLE else ""
        return f"They are {nearly}equally precise, at {spelled(top)}."
    if len(models) == 2:
        high, low = spelled(top), spelled(lowest)
        better, worse = (model.name for _, model in known)
        return f"{better} is more precise than {worse}, {about}{high} against {low}."
    names = [model.name for value, model in known if spelled(value) == spelled(top)]
    head = f"Of these, {listed(names)} {'is' if len(names) == 1 else 'are'} the most precise"
    first = models[0].precision
    if first is None or models[0].name in names:
        return f"{head}, at {about}{spelled(top)}."
    return f"{head}, {about}{spelled(top)} against {spelled(first)} for {models[0].name}."


def _quality(model: ModelResult) -> str:
    if model.fitness is None or model.precision is None:
        return ""
    fitness, precision = spelled_of(model, model.fitness), spelled_of(model, model.precision)
    return f"Its fitness is {fitness} and its precision {precision}."
