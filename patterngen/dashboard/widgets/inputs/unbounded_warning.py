"""Names the place of a net that fills up, without waiting for its score."""

from collections.abc import Iterable

from patterngen.alignment import TooManyMarkings, Unbounded, explore
from patterngen.dashboard.state import preloading
from patterngen.dashboard.state.workspace import Model, Workspace
from patterngen.dashboard.widgets import text

_MARKINGS = 20_000
"""Few enough to list while a page is drawn. A witness further off is named with the score."""


def warn(space: Workspace, models: Iterable[Model]) -> None:
    if preloading.warm_up().state != "done":
        return  # The page would freeze while the kernel compiles.
    for model in models:
        if place := _place(space, model):
            text.note(
                "warning",
                f"{model.name} is unbounded: place {place} can fill up without limit. "
                "That is a fault of the net, and its score may be an estimate.",
            )


def _place(space: Workspace, model: Model) -> str | None:
    def find() -> str | None:
        try:
            explore(model.net, _MARKINGS)
        except Unbounded as unbounded:
            return unbounded.place
        except TooManyMarkings:
            pass
        return None

    return space.cache.get(("unbounded", model.net), find)
