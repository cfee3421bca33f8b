"""Findings and patterns as data frames. Numbers stay numbers, NaN where absent."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from patterngen.measure.results import ModelResult, Result
from patterngen.patterns import PatternSet
from patterngen.patterns.pattern import Demand, Kind
from patterngen.views.drawing.score_table import heading
from patterngen.views.findings import demand_of
from patterngen.views.text.finding_sentences import finding_sentence


def findings_table(models: Sequence[ModelResult]) -> pd.DataFrame:
    """Each model's findings, largest loss first, fulfilled ones included."""
    pairs = [(model, finding) for model in models for finding in model.findings]
    return pd.DataFrame(
        {
            "Model": [model.name for model, _ in pairs],
            "Kind": [finding.kind for _, finding in pairs],
            "Activities": [_names(demand_of(f), model.score.patterns) for model, f in pairs],
            **{
                heading(key): [getattr(finding, key) for _, finding in pairs]
                for key in ("cases", "weight", "fulfilment", "loss")
            },
            "Exact": [model.exact for model, _ in pairs],
            "Finding": [finding_sentence(finding, model) for model, finding in pairs],
        }
    )


def fulfilment_column(model: ModelResult) -> str:
    """The name of a model's column in `patterns_table`."""
    return f"{'Fulfilment' if model.exact else 'Estimated fulfilment'}: {model.name}"


def patterns_table(
    result: Result,
    *,
    kind: Kind | None = None,
    activity: str | None = None,
    fulfilled: bool | None = None,
) -> pd.DataFrame:
    """The patterns by their index, heaviest unfulfilled first.

    `fulfilled` keeps those that all models fulfil, or those that some model does not.
    """
    patterns, demands = result.patterns, result.patterns.demands
    scores = [model.score.fulfilments[result.settings.matching] for model in result.models]
    stacked = np.array(scores, dtype=float).reshape(len(scores), len(patterns))
    failing = (stacked < 1).any(axis=0)
    wanted = [kind in (None, d.kind) and activity in (None, *d.activities) for d in demands]
    kept = np.array(wanted, dtype=bool)[patterns.demand_of]
    if fulfilled is not None:
        kept &= (stacked == 1).all(axis=0) if fulfilled else failing
    order = np.lexsort((-patterns.weights, ~failing))
    order = order[kept[order]]
    asked = patterns.demand_of[order]
    columns = {
        "Kind": pd.array([demand.kind for demand in demands], dtype="str")[asked],
        "Activities": pd.array([_names(d, patterns) for d in demands], dtype="str")[asked],
        "Weight": patterns.weights[order],
        **{fulfilment_column(m): row[order] for m, row in zip(result.models, stacked, strict=True)},
    }
    return pd.DataFrame(columns, index=pd.Index(order, name="Pattern"))


def _names(demand: Demand, patterns: PatternSet) -> str:
    return (" → " if demand.kind == "repetitive" else " ∥ ").join(patterns.as_seen(demand))
