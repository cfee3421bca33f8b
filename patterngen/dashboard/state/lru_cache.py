"""A cache that keeps what was used last."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, TypeVar, cast

T = TypeVar("T")


class Recent:
    """Holds at most `limit` values, and hands each one that it lets go to `on_drop`."""

    def __init__(self, limit: int, on_drop: Callable[[Any], None] = lambda value: None) -> None:
        self._limit = limit
        self._on_drop = on_drop
        self._values: OrderedDict[Hashable, Any] = OrderedDict()
        self._lock = threading.RLock()

    def get(self, key: Hashable, make: Callable[[], T]) -> T:
        """The value under `key`, made now if there is none."""
        with self._lock:
            if key not in self._values:
                self._values[key] = make()
            self._values.move_to_end(key)
            value = cast(T, self._values[key])
            while len(self._values) > self._limit:
                self._on_drop(self._values.popitem(last=False)[1])
            return value

    def drop(self, unwanted: Callable[[Any, Any], bool] = lambda key, value: True) -> None:
        """Let go of the entries that `unwanted` picks; by default, of all."""
        with self._lock:
            for key in [key for key, value in self._values.items() if unwanted(key, value)]:
                self._on_drop(self._values.pop(key))

    def values(self) -> list[Any]:
        with self._lock:
            return list(self._values.values())
