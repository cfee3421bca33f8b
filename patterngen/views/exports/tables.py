"""Findings and patterns as data frames. Numbers stay numbers, NaN where absent."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from patterngen.measure.results import ModelResult, Result
from patterngen.patterns import PatternSet
from patterngen.views.drawing.score_table import heading
from patterngen.views.findings import commoner_first, fulfilments_of
from patterngen.views.text.excess_sentences import excess_sentence, step_names
from patterngen.views.text.finding_sentences import finding_sentence, spelled_out


def findings_table(models: Sequence[ModelResult]) -> pd.DataFrame:
    """Each model's findings, largest loss first, fulfilled ones included."""
    pairs = [(model, finding) for model in models for finding in model.findings]
    return pd.DataFrame(
        {
            "Model": [model.name for model, _ in pairs],
            "Kind": [finding.kind for _, finding in pairs],
            "Activities": [spelled_out(f, model.score.patterns) for model, f in pairs],
            **{
                heading(key): [getattr(finding, key) for _, finding in pairs]
                for key in ("cases", "weight", "fulfilment", "loss")
            },
            "Exact": [model.exact for model, _ in pairs],
            "Finding": [finding_sentence(finding, model) for model, finding in pairs],
            "Thin": [finding.thin for _, finding in pairs],
        }
    )


def excess_table(models: Sequence[ModelResult]) -> pd.DataFrame:
    """Each model's excess findings, largest first. Its losses add up to its excess."""
    pairs = [(model, finding) for model in models for finding in model.excess_findings]
    return pd.DataFrame(
        {
            "Model": [model.name for model, _ in pairs],
            "Kind": [finding.kind for _, finding in pairs],
            "Activity": [finding.activity for _, finding in pairs],
            "Steps": [", ".join(step_names(finding)) for _, finding in pairs],
            "Loss": [finding.loss for _, finding in pairs],
            "Exceptions": [f.rule.exceptions if f.rule else 0 for _, f in pairs],
            "Support": [f.rule.support if f.rule else m.score.patterns.log.cases for m, f in pairs],
            "Exact": [model.exact for model, _ in pairs],
            "Finding": [excess_sentence(finding, model) for model, finding in pairs],
        }
    )


def pairs_table(patterns: PatternSet) -> pd.DataFrame:
    """The concurrent pairs with the cases that show each order: busiest first, thin ones last."""
    rows = []
    for pair in sorted(patterns.pairs):
        names, cases = commoner_first(patterns, pair)
        rows.append((*names, *cases, "thin" if pair in patterns.thin_pairs else "solid"))
    rows.sort(key=lambda row: (row[4] == "thin", -row[2] - row[3]))
    return pd.DataFrame(rows, columns=["First", "Then directly", "Cases", "Reverse", "Evidence"])


def fulfilment_column(model: ModelResult) -> str:
    """The name of a model's column in `patterns_table`."""
    return f"{'Fulfilment' if model.exact else 'Estimated fulfilment'}: {model.name}"


def patterns_table(result: Result) -> pd.DataFrame:
    """The patterns by their index, heaviest unfulfilled first."""
    patterns, demands, stacked = result.patterns, result.patterns.demands, fulfilments_of(result)
    order = np.lexsort((-patterns.weights, ~(stacked < 1).any(axis=0)))
    asked = patterns.demand_of[order]
    columns = {
        "Kind": pd.array([demand.kind for demand in demands], dtype="str")[asked],
        "Activities": pd.array([spelled_out(d, patterns) for d in demands], dtype="str")[asked],
        "Weight": patterns.weights[order],
        **{fulfilment_column(m): row[order] for m, row in zip(result.models, stacked, strict=True)},
    }
    return pd.DataFrame(columns, index=pd.Index(order, name="Pattern"))
