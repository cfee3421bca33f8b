"""The three baseline measures on every pair of `expected.json`.

    python -m benchmarks.baselines DATA [--budget 10] [--only KEY...]

DATA is the folder with `logs/`, `models/` and `expected.json`. Times are processor seconds and
leave out reading the files. It exits with 1 if negative events did not finish on some pair.
"""

import argparse
from functools import lru_cache
from pathlib import Path
from time import process_time

from benchmarks.measuring import pairs_in, print_header, print_row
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
    print_header("model", *(title for measure in measures for title in (measure.title, "s")))
    unfinished = False
    read = lru_cache(maxsize=1)(read_log)  # A log's pairs follow each other.
    for pair in pairs_in(arguments.data):
        log = read(pair.log, ReadOptions(lifecycle=pair.lifecycle))
        net = bind(read_model(pair.model), log)
        cells = []
        for measure in measures:
            start = process_time()
            value = outcome(measure, log, net, arguments.budget, no_progress)
            shown = value if isinstance(value, str) else f"{value:.4f}"
            cells += [shown, f"{process_time() - start:.1f}"]
            unfinished |= measure.key == "negative_events" and isinstance(value, str)
        print_row(net.name, *cells)
    return int(unfinished)


if __name__ == "__main__":
    raise SystemExit(main())
