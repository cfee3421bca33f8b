"""Which two models Compare shows, and what is marked in them."""

from dataclasses import dataclass
from typing import NamedTuple

from patterngen.dashboard.state.analysis import Ready
from patterngen.measure.contrasts import Contrast
from patterngen.measure.results import ExcessFinding, ModelResult
from patterngen.patterns.pattern import Demand
from patterngen.views.findings import demand_of, unfulfilled
from patterngen.views.text.verdict import rivals

SIDES = {"left": "Upper model", "right": "Lower model"}


class Excess(NamedTuple):
    """An excess finding of the model with this `Model.id`."""

    model: int
    finding: ExcessFinding


class Activity(NamedTuple):
    name: str


Subject = Demand | Excess | Contrast | Activity


@dataclass(frozen=True)
class Pair:
    """The one or two models that are drawn, by `Model.id`."""

    ids: tuple[int, ...]
    models: tuple[ModelResult, ...]
    demands: tuple[Demand, ...]
    """What either model leaves unfulfilled: solid before thin, then largest loss first."""
    excesses: tuple[Excess, ...]
    chosen: Demand | None
    """The finding that all pages share."""
    marked: Subject | None


def pair(ready: Ready) -> Pair:
    """The user's choice; at first, the two models of the verdict in the order of the table."""
    choices, several = ready.space.choices, len(ready.models) > 2
    compared = rivals(ready.result.models) if several else ready.result.models
    defaults = [number for number, model in ready.models.items() if model in compared]
    wanted = (choices.get(side) if several else None for side in SIDES)
    ids = tuple(w if w in ready.models else d for w, d in zip(wanted, defaults, strict=False))
    models = tuple(ready.models[number] for number in ids)
    findings = sorted((f for m in models for f in unfulfilled(m)), key=lambda f: (f.thin, -f.loss))
    demands = tuple(dict.fromkeys(map(demand_of, findings)))
    excesses = [Excess(n, f) for n in dict.fromkeys(ids) for f in ready.models[n].excess_findings]
    excesses.sort(key=lambda excess: -excess.finding.loss)
    chosen = choices.get("finding")
    chosen = chosen if chosen in demands else next(iter(demands), None)
    # Anything else that was marked lasts only while the models and the shared finding stay.
    basis, subject = choices.get("compared", (None, None))
    marked = subject if basis == (models, choices.get("finding")) else chosen
    return Pair(ids, models, demands, tuple(excesses), chosen, marked)


def choose(ready: Ready, shown: Pair, subject: Subject) -> None:
    """Mark it in both models, and move their views to it."""
    choices = ready.space.choices
    choices["moves"] = choices.get("moves", 0) + 1
    if isinstance(subject, Demand):
        choices["finding"] = subject
    choices["compared"] = (shown.models, choices.get("finding")), subject
