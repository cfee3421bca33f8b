"""Calling a kernel from Python, whether or not it is compiled yet.

A call takes the first way that is open: machine code in memory, machine code from the cache, the
function as it is written while workers compile it, and last waiting for them. All give the same
result, and `monotonic` counts only the first, so a budget buys the same on the first start.
"""

import os
import pickle
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cached_property, update_wrapper
from types import FunctionType
from typing import TYPE_CHECKING, Any

from patterngen.kernels import uncompiled, workers
from patterngen.progress import waits

if TYPE_CHECKING:
    from patterngen.kernels.compiler import Callee, Entry, Signature

COMPILE = os.environ.get("PATTERNGEN_COMPILE", "background")
"""Or "first", to compile in this process before a kernel's first call; or "never"."""
if os.environ.get("NUMBA_DISABLE_JIT", "0") != "0":
    COMPILE = "never"

_COMPILING = "Compiling the scoring engine (first start only)"
_SECONDS_BETWEEN_LOOKS = 0.1
_NUMBERS = None, bool, int, float, tuple[int, int]
_MISS = object()
"""In place of a result: the machine code is not in memory."""


class _Stalled(threading.local):
    seconds = 0.0


_stalled = _Stalled()
_light = ContextVar("light", default=False)
_missing: dict[tuple["Kernel", "Signature"], workers.Order] = {}


def monotonic() -> float:
    """This thread's clock for budgets. It stands still while a call lacks its machine code."""
    return time.monotonic() - _stalled.seconds


def wait_for_machine_code() -> None:
    """Of all kernels that have been called so far."""
    with _clock_stopped():
        for kernel, signature in list(_missing):
            kernel.wait(signature)


@contextmanager
def compiled_last() -> Iterator[None]:
    """The kernels that are ordered in here are mostly quick enough as written, on real logs too."""
    token = _light.set(True)
    try:
        yield
    finally:
        _light.reset(token)


class Kernel:
    """Stands for its function, both for Python and for Numba. Arguments go by position."""

    def __init__(self, function: Any, *, allocates: bool) -> None:
        update_wrapper(self, function)
        self.function, self.allocates = function, allocates
        self._returns_a_number = function.__annotations__.get("return", Any) in _NUMBERS
        self.stand_in = function
        """What runs while there is no machine code."""

    def __call__(self, *arguments: Any) -> Any:
        if COMPILE == "never":
            return uncompiled.run(self._plain, arguments)
        if self._returns_a_number:
            result = self.entry(*arguments)
        else:
            with _interrupts_held():
                result = self.entry(*arguments)
        return self._call_missing(arguments) if result is _MISS else result

    @cached_property
    def entry(self) -> "Entry":
        with _clock_stopped():
            from patterngen.kernels.compiler import Entry

            return Entry(self.function, self.allocates, lambda *arguments: _MISS)

    def is_compiled(self, signature: "Signature") -> bool:
        """If not, it is ordered. Compiles only if `COMPILE` says "first"."""
        order = _missing.get((self, signature))
        name = order.file_name if order else self.entry.file_name(signature)
        with _interrupts_held():
            if self.entry.load(signature, name):
                _missing.pop((self, signature), None)
                return True
            if COMPILE == "first":
                self.entry.build(signature)
                return True
        if order is None:
            home = self.function.__module__, self.function.__name__
            order = workers.Order(name, *home, pickle.dumps(signature), _light.get())
            _missing[self, signature] = order
            workers.place(order)
        return False

    def wait(self, signature: "Signature") -> None:
        """Until the machine code is loaded. If the workers end without it, it is compiled here."""
        if not self.is_compiled(signature) and (order := _missing.get((self, signature))):
            workers.place(order, urgent=True)
        while not self.is_compiled(signature):
            waits.get()(_COMPILING, workers.share_done())
            if workers.at_work():
                time.sleep(_SECONDS_BETWEEN_LOOKS)
            elif not self.is_compiled(signature):
                with _interrupts_held():
                    self.entry.build(signature)

    def _call_missing(self, arguments: tuple[Any, ...]) -> Any:
        with _clock_stopped():
            signature = self.entry.signature_of(arguments)
            if not self.is_compiled(signature):
                order = _missing.get((self, signature))
                try:
                    return uncompiled.attempt(self._plain, arguments, bool(order and order.light))
                except uncompiled.NeedsCompiling:
                    pass
                self.wait(signature)
        return self(*arguments)

    @cached_property
    def _plain(self) -> Callable[..., Any]:
        """The stand-in, in a world where its callees are plain functions too."""
        own = self.stand_in
        world = own.__globals__ | {"range": uncompiled.timed_range}
        for name in own.__code__.co_names:
            if isinstance(world.get(name), Kernel):
                world[name] = world[name]._plain
        return FunctionType(own.__code__, world, None, own.__defaults__, own.__closure__)

    @cached_property
    def _callee(self) -> "Callee":
        from patterngen.kernels.compiler import Callee

        return Callee(self.function, self.allocates)

    @property
    def _numba_type_(self) -> Any:
        return self._callee._numba_type_


@contextmanager
def _clock_stopped() -> Iterator[None]:
    stopped_at = monotonic()
    try:
        yield
    finally:
        _stalled.seconds = time.monotonic() - stopped_at


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """Numba calls Python to return an array or a named tuple, and crashes if that raises."""
    on_main = threading.current_thread() is threading.main_thread()
    handler = signal.getsignal(signal.SIGINT) if on_main else None
    if not callable(handler):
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
