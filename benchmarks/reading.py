"""Reading XES, beside unpacking alone, r4pm's reader, and another checkout of patterngen.

    python -m benchmarks.reading DATA [RTFMP BPIC12 BPIC14_f] [--against FOLDER] [--cpu]

Each reader gets a new process per log, reads a small log first so that its code is loaded, and
then gives the best of three reads. r4pm (`pip install ".[bench]"`) builds a table of all
attributes, where patterngen keeps variants, case ids and overlaps.
"""

import argparse
import json
import subprocess
import sys
import time
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path

from benchmarks.measuring import floor, print_header, print_row

ROOT = Path(__file__).resolve().parent.parent
_OURS = "from patterngen import read_log as read"
_R4PM = "from r4pm.df import import_xes as read"
_TIMING = """
import gc, json, sys, time, timeit
clock, small, path = getattr(time, sys.argv[1]), sys.argv[2], sys.argv[3]
read(small)
print(json.dumps(min(timeit.repeat(lambda: read(path), gc.enable, clock, 3, 1))))
"""


def seconds(reader: str, folder: Path, path: Path, clock: Callable[[], float]) -> float:
    """In a process that imports from `folder`. SEPSIS is large enough to load the kernel."""
    arguments = [clock.__name__, str(path.with_name("SEPSIS.xes.gz")), str(path)]
    command = [sys.executable, "-c", reader + _TIMING, *arguments]
    done = subprocess.run(command, cwd=folder, check=True, stdout=subprocess.PIPE)
    return float(json.loads(done.stdout.splitlines()[-1]))


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("data", type=Path)
    parser.add_argument("logs", nargs="*", default=["RTFMP", "BPIC12", "BPIC14_f"])
    parser.add_argument("--against", type=Path, help="the folder of another checkout")
    parser.add_argument("--cpu", action="store_true", help="processor time, for a busy machine")
    arguments = parser.parse_args()
    clock = time.process_time if arguments.cpu else time.perf_counter
    readers = {"read": (_OURS, ROOT)}
    if find_spec("r4pm"):
        readers["r4pm"] = _R4PM, ROOT
    if arguments.against:
        readers["other checkout"] = _OURS, arguments.against
    print_header("log", "floor", *readers)
    rows = []
    for name in arguments.logs:
        path = arguments.data.resolve() / "logs" / f"{name}.xes.gz"
        least = min(floor(path, clock) for _ in range(3))
        rows.append([least, *(seconds(*reader, path, clock) for reader in readers.values())])
        print_row(name, *(f"{figure:.2f}" for figure in rows[-1]))
    totals = [sum(column) for column in zip(*rows, strict=True)]
    print_row("all, as a multiple of read", *(f"{total / totals[1]:.2f}" for total in totals))


if __name__ == "__main__":
    main()
