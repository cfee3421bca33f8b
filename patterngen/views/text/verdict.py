"""Which model generalizes better, and why, in a few sentences."""

from collections.abc import Sequence

from patterngen.measure.results import ModelResult, Result
from patterngen.views.findings import KINDS, NEGLIGIBLE, NOUNS, differences, is_about_the_log, lost
from patterngen.views.text.finding_sentences import (
    NO_PATTERNS,
    finding_phrase,
    listed,
    model_summary,
)
from patterngen.views.text.numbers import apart, generalization_text, spelled, spelled_of

_NOTABLE = 0.005


def verdict(result: Result) -> str:
    """The comparison of all models of a result, as plain text."""
    models = _contenders(result.models)
    if not models:
        return "No model has been scored yet."
    if len(models) == 1:
        return _joined(model_summary(models[0]), _quality(models[0]))
    if not len(result.patterns):
        silence = f"{NO_PATTERNS}, so generalization cannot tell the models apart."
        return _joined(silence, _most_precise(models))
    ranked, leaders = _standings(models)
    if len(leaders) > 1:
        return _joined(_tie(leaders, ranked), _most_precise(leaders))
    return _joined(_lead(ranked), _gap(ranked), _most_precise(ranked))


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


def _joined(*sentences: str) -> str:
    return " ".join(filter(None, sentences))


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
    but = f"; on {NOUNS[minor]}, {second.name} does better" if gaps[minor] < -_NOTABLE else ""
    return f"The gap {where}, {how} {finding_phrase(behind[0].demand, best.score.patterns)}{but}."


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
