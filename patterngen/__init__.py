"""Pattern-based generalization of process models.

The names in `__all__` are the public API; modules may change between releases.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from patterngen.api import discover, evaluate, explain, improve, recommend, write_model
    from patterngen.errors import Cancelled, InputError
    from patterngen.io.logs.filters import LogFilter, filter_log
    from patterngen.io.logs.options import ReadOptions
    from patterngen.io.logs.read import read_log
    from patterngen.io.models.read import read_model
    from patterngen.log import Log
    from patterngen.measure.results import ExcessFinding, Finding, ModelResult, Result
    from patterngen.net import Net
    from patterngen.settings import Settings

__all__ = [
    "Cancelled",
    "ExcessFinding",
    "Finding",
    "InputError",
    "Log",
    "LogFilter",
    "ModelResult",
    "Net",
    "ReadOptions",
    "Result",
    "Settings",
    "discover",
    "evaluate",
    "explain",
    "filter_log",
    "improve",
    "read_log",
    "read_model",
    "recommend",
    "write_model",
]

# Imported on first use: the dashboard's first page must not wait for Numba.
_HOMES = {
    "errors": ("Cancelled", "InputError"),
    "io.logs.filters": ("LogFilter", "filter_log"),
    "io.logs.read": ("read_log",),
    "io.models.read": ("read_model",),
    "io.logs.options": ("ReadOptions",),
    "log": ("Log",),
    "measure.results": ("ExcessFinding", "Finding", "ModelResult", "Result"),
    "net": ("Net",),
    "settings": ("Settings",),
}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    home = next((module for module, names in _HOMES.items() if name in names), "api")
    return getattr(import_module(f"{__name__}.{home}"), name)


def __dir__() -> list[str]:
    return __all__
