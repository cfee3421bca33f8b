"""Compiling in other processes, one per core, so that this one stays free to work.

Every worker gets every order, and takes those that no other has claimed. The results go to the
cache, where whoever needs them finds them. Workers finish their orders even if the command that
gave them is over, so the next one finds its kernels; they end by themselves once they are idle.
"""

import gc
import os
import pickle
import subprocess
import sys
import threading
import time
from collections import deque
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

from patterngen.kernels import cache

MOST_WORKERS = 4
"""Each takes about 300 MB, and translates the common callees for itself."""
_IDLE_SECONDS = 2.0
_CLAIM_SECONDS = 120
"""An older claim is that of a worker that was killed."""

_lock = threading.Lock()
_workers: list[subprocess.Popen[bytes]] = []
_ordered: set[str] = set()


class Order(NamedTuple):
    file_name: str
    module: str
    kernel: str
    signature: bytes
    """Pickled apart, so that a worker can take orders while it still imports Numba."""
    light: bool = False
    """Whether the kernel is mostly quick enough as it is written, so that others go first."""


def place(order: Order, *, urgent: bool = False) -> None:
    """Has no effect where no process can be started, or no folder written."""
    with _lock:
        if order.file_name in _ordered and not urgent:
            return
        _ordered.add(order.file_name)
        _dismiss_ended()
        with suppress(OSError):
            folder = None if getattr(sys, "frozen", False) else cache.writable_folder()
            while folder and sys.executable and len(_workers) < min(cores(), MOST_WORKERS):
                _workers.append(_start())
        for worker in _workers:
            assert worker.stdin is not None
            with suppress(OSError):
                worker.stdin.write(pickle.dumps((tuple(order), urgent)))
                worker.stdin.flush()


def at_work() -> bool:
    with _lock:
        _dismiss_ended()
        return bool(_workers)


def share_done() -> float:
    """Of all that this process has ordered."""
    with _lock:
        return sum(cache.find(name) is not None for name in _ordered) / max(len(_ordered), 1)


def _dismiss_ended() -> None:
    for worker in [worker for worker in _workers if worker.poll() is not None]:
        _workers.remove(worker)
        with suppress(OSError):
            worker.communicate()


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _start() -> subprocess.Popen[bytes]:
    apart: dict[str, Any] = {"process_group": 0}  # out of the reach of Ctrl-C
    if sys.platform == "win32":
        apart = {"creationflags": subprocess.CREATE_NO_WINDOW | subprocess.IDLE_PRIORITY_CLASS}
    return subprocess.Popen(
        [sys.executable, "-P", "-c", f"import {__name__} as workers; workers.serve()"],
        cwd=Path(sys.executable).anchor,  # ours may be deleted while they work
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        env=os.environ | _paths(),
        **apart,
    )


def _paths() -> dict[str, str]:
    """Those that a worker must share with this process, whatever folder it runs in."""
    paths = {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}
    for name in filter(os.environ.get, ("NUMBA_CACHE_DIR", "XDG_CACHE_HOME")):
        paths[name] = str(Path(os.environ[name]).absolute())
    return paths


def serve() -> None:
    """A worker's life."""
    if sys.platform != "win32":
        os.nice(12)  # the user waits for the uncompiled work, not for this
    gc.set_threshold(100_000)  # compiling makes many objects, and collecting them takes a tenth
    heavy, light = deque[Order](), deque[Order]()
    threading.Thread(target=_listen, args=(heavy, light), daemon=True).start()
    import_module("patterngen.kernels.compiler").start_without_blas()
    last_busy = time.monotonic()
    while (orders := heavy or light) or time.monotonic() < last_busy + _IDLE_SECONDS:
        if orders:
            with suppress(Exception):  # whoever needs the kernel compiles it, and sees the error
                _fill(orders.popleft())
            last_busy = time.monotonic()
        else:
            time.sleep(0.02)
    os._exit(0)  # the listener still holds standard input


def _listen(heavy: deque[Order], light: deque[Order]) -> None:
    with suppress(EOFError, pickle.UnpicklingError):
        while True:
            fields, urgent = pickle.load(sys.stdin.buffer)
            order = Order(*fields)
            if urgent:
                heavy.appendleft(order)
            else:
                (light if order.light else heavy).append(order)


def _fill(order: Order) -> None:
    folder = cache.writable_folder()
    assert folder is not None
    claim = folder / f"{order.file_name}.claim"
    with suppress(FileNotFoundError):
        if claim.stat().st_mtime < time.time() - _CLAIM_SECONDS:
            claim.unlink()
    claim.touch(exist_ok=False)
    try:
        if not cache.find(order.file_name):
            entry = getattr(import_module(order.module), order.kernel).entry
            entry.build(pickle.loads(order.signature))
    finally:
        claim.unlink()
