"""What the benchmarks share: the public pairs, the floor, memory, and a process per measurement."""

import csv
import gzip
import json
import multiprocessing
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from patterngen.io.logs.options import Lifecycle

_Figures = TypeVar("_Figures")


class Pair(NamedTuple):
    log: Path
    lifecycle: Lifecycle
    model: Path
    expected: dict[str, Any]


def pairs_in(data: Path) -> Iterator[Pair]:
    """The logs and models that `expected.json` lists."""
    for entry in json.loads((data / "expected.json").read_text(encoding="utf-8")):
        lifecycle: Lifecycle = "all" if "all" in entry["options"] else "auto"
        for model, expected in entry["models"].items():
            yield Pair(data / entry["file"], lifecycle, data / model, expected)


def floor(path: Path, clock: Callable[[], float] = time.perf_counter) -> float:
    """Seconds to unpack XES and do nothing with it, or for one pass of `csv.reader`."""
    began = clock()
    if path.suffix == ".csv":
        with path.open(encoding="utf-8", newline="") as file:
            for _ in csv.reader(file):
                pass
    else:
        with gzip.open(path) as stream:
            while stream.read(1 << 18):
                pass
    return clock() - began


def peak_megabytes() -> float:
    """Of this process; not known on Windows."""
    if sys.platform == "win32":
        return float("nan")
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (1 << 20 if sys.platform == "darwin" else 1 << 10)


def apart(
    work: Callable[..., _Figures], *arguments: object, seconds: float | None = None
) -> _Figures:
    """Run in a new process. Raises `multiprocessing.TimeoutError` after `seconds`."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply_async(work, arguments).get(seconds)


def print_row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_header(*titles: str) -> None:
    print_row(*titles)
    print("|---" * len(titles) + "|")
