"""Calling a kernel from Python."""

import os
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property, update_wrapper
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from patterngen.kernels.compiler import Callee, Entry, Signature


class Kernel:
    """Stands for its function, both for Python and for Numba. Arguments go by position."""

    def __init__(self, function: Any, *, allocates: bool) -> None:
        update_wrapper(self, function)
        self.function, self.allocates = function, allocates

    def __call__(self, *arguments: Any) -> Any:
        if os.environ.get("NUMBA_DISABLE_JIT", "0") != "0":
            return self.function(*arguments)
        with _interrupts_held():
            return self.entry(*arguments)

    @cached_property
    def entry(self) -> "Entry":
        from patterngen.kernels.compiler import Entry

        return Entry(self.function, self.allocates, self._on_miss)

    @cached_property
    def _callee(self) -> "Callee":
        from patterngen.kernels.compiler import Callee

        return Callee(self.function, self.allocates)

    @property
    def _numba_type_(self) -> Any:
        return self._callee._numba_type_

    def _on_miss(self, signature: "Signature") -> Callable[..., Any]:
        name = self.entry.file_name(signature)
        if not self.entry.load(signature, name):
            self.entry.build(signature, name)
        return self.entry.overloads[signature].entry_point  # type: ignore[no-any-return]


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """Numba calls Python to return an array or a named tuple, and crashes if that raises."""
    handler = signal.getsignal(signal.SIGINT)
    if threading.current_thread() is not threading.main_thread() or not callable(handler):
        yield
        return
    held: list[Any] = []
    signal.signal(signal.SIGINT, lambda *details: held.append(details))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
        if held:
            handler(*held[0])
