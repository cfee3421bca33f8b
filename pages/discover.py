"""Discover: the best model that the log supports, and what the miners' settings trade off."""

from patterngen.dashboard import shell
from patterngen.dashboard.discover import sweep_panel
from patterngen.dashboard.state.workspace import Workspace
from patterngen.dashboard.widgets import results

_PURPOSE = "This page searches for the best model that a log supports."


def show(space: Workspace) -> None:
    ready = results.require(space, _PURPOSE, needs_model=False)
    if ready is not None:
        sweep_panel.show(ready)


if __name__ == "__main__":
    shell.run()
