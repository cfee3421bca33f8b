"""Compiled kernels on disk, each under a digest of all that its machine code depends on.

Numba's own cache goes by a kernel's file alone, and so misses a change to a callee or a constant in
another. Here a file is never stale: whatever could change its content changes its name.
"""

import os
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

_SECONDS_KEPT = 30 * 24 * 3600
"""For a kernel's other versions, which another install may still use."""


def name_of(function: FunctionType, *conditions: object) -> str:
    """The file's name for a function that is compiled under conditions with a lasting `repr`."""
    facts = repr([*_facts(function, set()), *conditions])
    return f"{function.__name__}.{sha256(facts.encode()).hexdigest()[:32]}"


def _facts(value: Any, seen: set[int]) -> Iterator[object]:
    """What the compiler sees of a value. Paths, lines, comments and docstrings are not among it."""
    if isinstance(value, FunctionType):
        yield value.__module__, value.__qualname__
        if id(value) not in seen and not value.__module__.startswith("numpy"):
            seen.add(id(value))
            yield from _code_facts(value.__code__, value, seen)
            cells = tuple(cell.cell_contents for cell in value.__closure__ or ())
            yield from _facts((cells, value.__defaults__), seen)
    elif isinstance(value, type):
        yield value.__module__, value.__qualname__, getattr(value, "_fields", None)
    elif isinstance(value, tuple):
        yield len(value), getattr(value, "_fields", None)
        for item in value:
            yield from _facts(item, seen)
    elif isinstance(value, np.ndarray):
        yield value.dtype, value.shape, value.tobytes()
    elif isinstance(value, ModuleType):
        yield value.__name__
    elif hasattr(value, "__wrapped__"):
        yield getattr(value, "allocates", None)
        yield from _facts(value.__wrapped__, seen)
    else:
        yield value


def _code_facts(code: CodeType, function: FunctionType, seen: set[int]) -> Iterator[object]:
    yield code.co_code, code.co_names, code.co_argcount
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _code_facts(constant, function, seen)
        else:
            yield None if constant is function.__doc__ else constant
    scopes = [function.__globals__]
    for name in code.co_names:
        for value in [scope[name] for scope in scopes if name in scope]:
            yield from _facts(value, seen)
            if isinstance(value, ModuleType) and not value.__name__.startswith("numpy"):
                scopes.append(vars(value))


def find(name: str) -> Path | None:
    """Also in a folder that cannot be written, such as one that an image was built with."""
    return next((folder / name for folder in _folders() if os.access(folder / name, os.R_OK)), None)


def store(name: str, content: bytes) -> None:
    """Readers see the whole file or none. A full disk only means compiling again next time."""
    if folder := writable_folder():
        draft = folder / f"{name}.{os.urandom(8).hex()}"
        with suppress(OSError):
            try:
                draft.write_bytes(content)
                draft.replace(folder / name)
            finally:
                draft.unlink(missing_ok=True)
            for other in folder.glob(f"{name.partition('.')[0]}.*"):
                if other.stat().st_mtime < time.time() - _SECONDS_KEPT:
                    other.unlink()


def writable_folder() -> Path | None:
    for folder in _folders():
        with suppress(OSError):
            folder.mkdir(0o700 if folder == _temporary_folder() else 0o777, True, exist_ok=True)
            if folder in _folders():  # another user may have made it meanwhile
                tempfile.TemporaryFile(dir=folder).close()
                return folder
    return None


def _folders() -> Iterator[Path]:
    """In order of preference."""
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        with suppress(OSError):
            Path(chosen, "patterngen").mkdir(parents=True, exist_ok=True)
        if os.path.isdir(Path(chosen, "patterngen")):  # noqa: PTH112 (it never raises)
            yield Path(chosen, "patterngen").absolute()
            return
    yield Path(__file__).parent / "__pycache__" / "compiled"
    with suppress(RuntimeError):  # there is no home
        variable = "LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME"
        yield Path(os.environ.get(variable) or Path.home() / ".cache", "patterngen")
    if folder := _temporary_folder():
        yield folder


def _temporary_folder() -> Path | None:
    """None if another user could have written to it, for its files are run."""
    try:
        if sys.platform == "win32":  # each user has their own
            return Path(tempfile.gettempdir(), "patterngen")
        folder = Path(tempfile.gettempdir(), f"patterngen-{os.getuid()}")
        if not os.path.lexists(folder):
            return folder
        status = folder.lstat()
    except OSError:
        return None
    return folder if status.st_uid == os.getuid() and not status.st_mode & 0o022 else None
