"""Running a kernel as plain Python, on trial.

Nobody knows beforehand how long a call will take. So its arrays are copied first, and a call that
takes too long, or overflows, is undone and leaves no trace.
"""

from collections.abc import Callable, Iterator
from contextvars import ContextVar
from math import inf
from time import thread_time
from typing import Any

import numpy as np

SECONDS_PER_CALL = 0.5
SECONDS_IN_ALL = 5.0
"""Of processor time; a few times what the samples need. More would only slow the compiler."""
_MOST_BYTES_COPIED = 2**27
_LOOPS_PER_CHECK = 512

_spent = 0.0
_large = False
_loops = 0
_deadline = ContextVar("deadline", default=inf)


class NeedsCompiling(Exception):
    """The call was undone, or not tried."""


def timed_range(*bounds: int) -> range:
    """Takes the place of `range` in an uncompiled kernel, so that long work can be ended."""
    global _loops
    _loops += 1
    if not _loops % _LOOPS_PER_CHECK and thread_time() > _deadline.get():
        raise NeedsCompiling
    return range(*bounds)


def run(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    """What the compiled function would return. Raises `ArithmeticError` on an overflow."""
    with np.errstate(over="raise"):
        return _as_from_numba(function(*arguments))


def attempt(function: Callable[..., Any], arguments: tuple[Any, ...], light: bool = False) -> Any:
    """As `run`, or raises `NeedsCompiling` with all arguments as they were.

    Once a call has taken too long, the work is known to be large, and only `light` ones are tried.
    """
    global _spent, _large
    if _large and not light:
        raise NeedsCompiling
    arrays = list(_writable_arrays(arguments))
    if _spent >= SECONDS_IN_ALL or sum(array.nbytes for array in arrays) > _MOST_BYTES_COPIED:
        raise NeedsCompiling
    began = thread_time()
    copies = [array.copy() for array in arrays]
    token = _deadline.set(began + SECONDS_PER_CALL)
    try:
        return run(function, arguments)
    except Exception as failure:  # a true fault shows again in the machine code
        for array, copy in zip(arrays, copies, strict=True):
            array[...] = copy
        _large |= isinstance(failure, NeedsCompiling)
        raise NeedsCompiling from None
    finally:
        _deadline.reset(token)
        _spent += thread_time() - began


def _writable_arrays(value: Any) -> Iterator[Any]:
    if isinstance(value, tuple):
        for item in value:
            yield from _writable_arrays(item)
    elif isinstance(value, np.ndarray | bytearray | memoryview):
        array = np.asarray(value)
        if array.flags.writeable:
            yield array


def _as_from_numba(value: Any) -> Any:
    """Numba returns Python's numbers, not NumPy's."""
    if isinstance(value, tuple):
        return getattr(value, "_make", tuple)(map(_as_from_numba, value))
    return value.item() if isinstance(value, np.generic) else value
