"""pm4py's opinion of the nets that `benchmarks.recommend --save FOLDER` kept.

    python -m benchmarks.outside_judge FOLDER [--seconds 60]

The search optimises our own figure, so this gives alignment fitness and alignment precision as
pm4py defines and computes them, on the unseen half. A figure that takes longer is left out.
"""

import argparse
import json
import multiprocessing
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from benchmarks.measuring import apart, print_header, print_row

NETS = {"split": "Split Miner", "inductive": "Inductive Miner", "best": "recommended"}


def judged(record: Path, key: str, figure: str) -> float:
    import pm4py
    from pm4py.objects.log.obj import Event, EventLog, Trace

    pm4py.util.constants.SHOW_PROGRESS_BAR = False
    variants = json.loads(record.read_text(encoding="utf-8"))["unseen"]
    traces = [(Trace(Event({"concept:name": a}) for a in trace), n) for trace, n in variants]
    log = EventLog([trace for trace, count in traces for _ in range(count)])
    net = pm4py.read_pnml(str(record.with_name(f"{record.stem}_{key}.pnml")))
    if figure == "fitness":
        return float(pm4py.fitness_alignments(log, *net)["log_fitness"])
    return float(pm4py.precision_alignments(log, *net))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seconds", type=float, default=60)
    arguments = parser.parse_args()

    def cell(record: Path, key: str, figure: str) -> str:
        try:
            return f"{apart(judged, record, key, figure, seconds=arguments.seconds):.2f}"
        except multiprocessing.TimeoutError:
            return "-"

    print_header("log", *(f"{name}: fitness, precision" for name in NETS.values()))
    with ThreadPoolExecutor(multiprocessing.cpu_count()) as pool:
        for record in sorted(arguments.folder.glob("*.json")):
            jobs = [
                [pool.submit(cell, record, k, f) for f in ("fitness", "precision")] for k in NETS
            ]
            print_row(record.stem, *(", ".join(job.result() for job in pair) for pair in jobs))


if __name__ == "__main__":
    main()
