"""All workspaces of the server, in memory, bounded in number, size and age."""

import threading
import time
from collections.abc import Callable

from patterngen.dashboard.state.workspace import Workspace

MAX_WORKSPACES = 30
MAX_BYTES = 4 * 2**30
MAX_IDLE_HOURS = 8


class Store:
    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._used: dict[str, tuple[Workspace, float]] = {}
        self._lock = threading.Lock()

    def open(self, wanted: str | None) -> Workspace:
        """The workspace with this id, or a new one. Its id is never the visitor's own choice."""
        self.trim()
        with self._lock:
            space = self._used.pop(wanted)[0] if wanted in self._used else Workspace()
            self._used[space.id] = (space, self._clock())
        return space

    def trim(self) -> None:
        """Drop the idle workspaces; then, past a bound, the empty and the least recently used."""
        with self._lock:
            for space, used in list(self._used.values()):
                if self._clock() - used > MAX_IDLE_HOURS * 3600:
                    self._drop(space)
            spaces = [space for space, _ in self._used.values()]
            sizes = {space: space.size for space in spaces}
            for space in sorted(spaces[:-1], key=lambda space: sizes[space] > 0):
                too_large = sizes[space] > 0 and sum(sizes.values()) > MAX_BYTES
                if too_large or len(sizes) > MAX_WORKSPACES:
                    self._drop(space)
                    del sizes[space]

    def trim_forever(self) -> None:
        """So that data also expires on a server that nobody visits."""
        while True:
            time.sleep(60)
            self.trim()

    def _drop(self, space: Workspace) -> None:
        del self._used[space.id]
        space.clear()
