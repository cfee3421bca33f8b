"""Hot loops, and the array types that they work on.

A kernel is Python that Numba compiles. Until the machine code is there, small calls run as they are
written (see dispatch.py), so a kernel must mean the same either way. Uncompiled, an element keeps
its array's width. An overflow is noticed, but not one by a shift: write `ONE << k`, not `1 << k`.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from patterngen.kernels import dispatch
from patterngen.kernels.dispatch import Kernel

Ints = NDArray[np.int64]
Codes = NDArray[np.int32]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

CELL_BITS = 64
"""Of one element of `Ints`, where it serves as a set."""

ZERO, ONE = cast(int, np.int64(0)), cast(int, np.int64(1))
"""They have 64 bits, compiled or not."""

_Function = TypeVar("_Function", bound=Callable[..., Any])


def kernel(function: _Function) -> _Function:
    """Compile on first use and cache on disk. Kernels release the GIL, so pages stay alive."""
    return cast(_Function, Kernel(function, allocates=True))


def inner_kernel(function: _Function) -> _Function:
    """A kernel that allocates and returns no array, and so need not count references to them."""
    return cast(_Function, Kernel(function, allocates=False))


def stands_in_for(compiled: _Function) -> Callable[[_Function], _Function]:
    """Marks the function that runs in a kernel's place until that is compiled."""

    def mark(function: _Function) -> _Function:
        cast(Kernel, compiled).stand_in = function
        return function

    return mark


def is_compiled(function: Callable[..., Any], *arguments: Any) -> bool:
    """Whether a kernel has machine code for such arguments. If not, it is ordered."""
    own = cast(Kernel, function)
    return dispatch.COMPILE != "never" and own.is_compiled(own.entry.signature_of(arguments))


def offsets(lengths: Any) -> Ints:
    """Where each of consecutive runs starts, and where the last one ends."""
    starts = np.zeros(len(lengths) + 1, np.int64)
    np.cumsum(lengths, out=starts[1:])
    return starts
