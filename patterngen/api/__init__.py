"""The public functions. Each takes files as well as what `read_log` and `read_model` return."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from patterngen.api.discovering import discover
    from patterngen.api.evaluating import evaluate, explain
    from patterngen.api.improving import improve
    from patterngen.api.recommending import recommend
    from patterngen.api.writing import write_model

__all__ = ["discover", "evaluate", "explain", "improve", "recommend", "write_model"]

# Imported on first use: a score needs neither the searches nor the writers.
_HOMES = {
    "discover": "discovering",
    "evaluate": "evaluating",
    "explain": "evaluating",
    "improve": "improving",
    "recommend": "recommending",
    "write_model": "writing",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
