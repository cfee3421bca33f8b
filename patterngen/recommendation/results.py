"""What a search for the best model gives."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from patterngen.log import Log
from patterngen.measure.results import ModelResult, filter_entry
from patterngen.net import Net
from patterngen.recommendation.differences import Difference


class Best(NamedTuple):
    """The best net so far."""

    net: Net
    overall: float | None
    """On the cases that the search sees, so it is no evidence."""
    start: str
    edits: tuple[Difference, ...]


class HeldOut(NamedTuple):
    """Models scored on the cases that were set aside."""

    cases: int
    models: tuple[ModelResult, ...]
    """The recommended one, and then the two defaults."""


@dataclass(frozen=True, eq=False)
class Recommendation:
    net: Net
    start: str
    """The name of the model that the edits began with."""
    edits: tuple[Difference, ...] = field(repr=False)
    held_out: HeldOut | None
    """None for a log that is too small to split."""
    fell_back: bool
    """Whether the search's net did worse on the cases set aside, so that a default is returned."""
    notices: tuple[str, ...]
    log: Log = field(repr=False)

    def to_dict(self) -> dict[str, Any]:
        """As `patterngen recommend --json` prints it."""
        held_out = self.held_out and {
            "cases": self.held_out.cases,
            "models": [_figures(model) for model in self.held_out.models],
        }
        return {
            "log": self.log.counts(),
            **filter_entry(self.log),
            "start": self.start,
            "edits": [
                {"kind": e.kind, "description": e.description, "activities": list(e.activities)}
                for e in self.edits
            ],
            "held_out": held_out,
            "notices": [str(notice) for notice in self.notices],
        }


def _figures(model: ModelResult) -> dict[str, Any]:
    keys = ("name", "exact", "generalization", "fitness", "precision", "overall")
    return {key: getattr(model, key) for key in keys} | {"size": model.score.net.size}
