"""Both miners on every log of a folder, beside plain pm4py on the same cases.

    python -m benchmarks.discovery DATA [LOG_NAME...]

DATA is the folder with `logs/`. Times are processor seconds and leave out reading the log. pm4py
gets a DataFrame, as `pm4py.read_xes` gives one, and is timed up to its diagram or tree; ours
includes making, checking and, if need be, mending the net. No budget cuts it short.
"""

import argparse
from collections.abc import Callable
from functools import partial
from pathlib import Path
from time import process_time
from typing import Any

import numpy as np
import pandas as pd

from benchmarks.measuring import print_header, print_row
from patterngen import Log, ReadOptions, discover, read_log
from patterngen.discovery import MINERS, NOISE
from patterngen.paper.examples import ORIGINAL_LOG


def frame_of(log: Log) -> pd.DataFrame:
    traces = [v.activities for v in log.variants for _ in range(v.count)]
    return pd.DataFrame(
        {
            "case:concept:name": [str(case) for case, trace in enumerate(traces) for _ in trace],
            "concept:name": [activity for trace in traces for activity in trace],
            "time:timestamp": pd.to_datetime(np.arange(log.events), unit="s", utc=True),
        }
    )


def seconds(work: Callable[[], Any]) -> float:
    start = process_time()
    work()
    return process_time() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("names", nargs="*")
    arguments = parser.parse_args()
    for miner in MINERS:
        discover(ORIGINAL_LOG, miner)
    import pm4py  # already loaded by now, and so without its banner

    plain = {
        "split": pm4py.discover_bpmn_split_miner,
        "inductive": partial(pm4py.discover_process_tree_inductive, noise_threshold=NOISE),
    }
    print_header("log", "miner", "ours, s", "pm4py, s", "ratio")
    for file in sorted((arguments.data / "logs").iterdir()):
        name = file.name.partition(".")[0]
        if arguments.names and name not in arguments.names:
            continue
        log = read_log(file, ReadOptions(lifecycle="all"))
        frame = frame_of(log)
        for miner, title in MINERS.items():
            ours = seconds(partial(discover, log, miner, budget=3600))
            theirs = seconds(partial(plain[miner], frame))
            print_row(name, title, f"{ours:.2f}", f"{theirs:.2f}", f"{theirs / ours:.1f}")


if __name__ == "__main__":
    main()
