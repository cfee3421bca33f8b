"""How hot loops are compiled, and the array types that they work on."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Codes = NDArray[np.int32]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

CELL_BITS = 64
"""Of one element of `Ints`, where it serves as a set."""

ZERO, ONE = cast(int, np.int64(0)), cast(int, np.int64(1))
"""For kernels to pass to kernels: a literal would have the callee compiled once more."""

_Function = TypeVar("_Function", bound=Callable[..., Any])
_changed: dict[Path, float] = {}


def kernel(function: _Function) -> _Function:
    """Compile on first use and cache on disk. Kernels release the GIL, so pages stay alive."""
    return _cached(function)


def inner_kernel(function: _Function) -> _Function:
    """A kernel that allocates and returns no array, and so need not count references to them."""
    return _cached(function, _nrt=False)


def _cached(function: _Function, **options: bool) -> _Function:
    # Numba misses a change to a callee in another file, which is always imported earlier.
    source = Path(function.__code__.co_filename)
    if source not in _changed:
        with suppress(OSError):
            _changed[source] = source.stat().st_mtime
            for index in source.parent.glob(f"__pycache__/{source.stem}.*.nbi"):
                if index.stat().st_mtime < max(_changed.values()):
                    index.unlink()
    return cast(_Function, numba.njit(cache=True, nogil=True, **options)(function))


def offsets(lengths: Any) -> Ints:
    """Where each of consecutive runs starts, and where the last one ends."""
    starts = np.zeros(len(lengths) + 1, np.int64)
    np.cumsum(lengths, out=starts[1:])
    return starts
