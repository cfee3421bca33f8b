"""Loads the heavy libraries and the kernels in the background, once the first page is out."""

from functools import cache
from importlib import import_module

from patterngen.dashboard.state.jobs import Job
from patterngen.progress import Progress

_LIBRARIES = ("numpy", "pandas", "pyarrow", "patterngen.dashboard.state.analysis")
_PREPARING = "Preparing the scoring engine"


@cache
def warm_up() -> Job[None]:
    """Start loading, unless that has happened."""
    return Job(_PREPARING, _load_kernels)


@cache
def load_miners() -> Job[object]:
    """Start importing pm4py, which takes longer than mining most logs."""
    return Job("Loading the miners", lambda progress: import_module("patterngen.pm4py_adapter"))


def wait_for_libraries() -> None:
    """Plotly and Streamlit use pandas if they find it in `sys.modules`, even half imported."""
    for name in _LIBRARIES:
        import_module(name)


def wait_for_kernels(progress: Progress) -> None:
    """Until they are loaded or ordered. Says why nothing moves, and stays open to cancelling."""
    while not warm_up().wait(0.1):
        progress(_PREPARING, None)


def _load_kernels(progress: Progress) -> None:
    wait_for_libraries()
    from patterngen import measure

    measure.prepare()
