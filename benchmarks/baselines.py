"""The three baseline measures on every pair of `expected.json`.

    python -m benchmarks.baselines DATA [--budget 10] [--only KEY...]

DATA is the folder with `logs/`, `models/` and `expected.json`. Times are processor seconds and
leave out reading the files. It exits with 1 if negative events did not finish on some pair.
"""

import argparse
import json
from pathlib import Path
from time import process_time

from patterngen import ReadOptions, read_log, read_model
from patterngen.baselines import MEASURES, baselines
from patterngen.baselines.measures import outcome
from patterngen.binding import bind
from patterngen.paper.examples import GENERATING, ORIGINAL_LOG
from patterngen.progress import no_progress


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--budget", type=float, default=10)
    parser.add_argument("--only", nargs="+", choices=[measure.key for measure in MEASURES])
    arguments = parser.parse_args()
    measures = [m for m in MEASURES if not arguments.only or m.key in arguments.only]
    baselines(ORIGINAL_LOG, GENERATING)
    print("| model |", *(f"{measure.title} | s |" for measure in measures))
    print("|---" * (1 + 2 * len(measures)) + "|")
    unfinished = False
    for entry in json.loads((arguments.data / "expected.json").read_text(encoding="utf-8")):
        options = ReadOptions(lifecycle=entry["options"][1]) if entry["options"] else ReadOptions()
        log = read_log(arguments.data / entry["file"], options)
        for path in entry["models"]:
            net = bind(read_model(arguments.data / path), log)
            cells = []
            for measure in measures:
                start = process_time()
                value = outcome(measure, log, net, arguments.budget, no_progress)
                shown = value if isinstance(value, str) else f"{value:.4f}"
                cells.append(f"{shown} | {process_time() - start:.1f} |")
                unfinished |= measure.key == "negative_events" and isinstance(value, str)
            print(f"| {net.name} |", *cells, flush=True)
    return int(unfinished)


if __name__ == "__main__":
    raise SystemExit(main())
