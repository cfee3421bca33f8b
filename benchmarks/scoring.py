"""Time per stage and peak memory on every public pair, beside two references from the same run.

    python -m benchmarks.scoring DATA [--cutoff 60] [--only NAME...]

DATA is the folder with `logs/`, `models/` and `expected.json`. The floor only unpacks the log.
"score" includes fitness and precision; "excess" is what that adds. The reference is the paper's
method: list the extended traces and all orders, and align each with r4pm (`pip install
".[bench]"`); `--cutoff 0` leaves it out. Then come the hard nets and the command's start. Exits
with 1 if a score differs from the expected one.
"""

import argparse
import subprocess
import sys
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise
from multiprocessing import TimeoutError
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import Any, NamedTuple
from unittest.mock import patch

from benchmarks.measuring import (
    Pair,
    apart,
    floor,
    pairs_in,
    peak_megabytes,
    print_header,
    print_row,
)
from patterngen import InputError, ReadOptions, Settings, read_log, read_model, write_model
from patterngen.binding import bind
from patterngen.locations import app_root

_ORDERS_LISTED = 100_000
_HARD = (("a42", "a42", 0.05), ("receipt", "receipt_sm", 0.05), ("BPIC12", "BPIC12_sm", 0.0))
_STARTS = 5


class Run(NamedTuple):
    read: float
    patterns: float
    automaton: float
    score: float
    excess: float
    peak: float
    model: dict[str, Any]

    @property
    def work(self) -> float:
        return self.patterns + self.automaton + self.score + self.excess


def ours(pair: Pair, settings: Settings) -> Run:
    from patterngen.alignment import automaton_of
    from patterngen.measure import scoring, summarise, warm_up
    from patterngen.measure.excess import excess_of
    from patterngen.patterns import find_patterns

    excess = 0.0

    def timed_excess(*arguments: Any) -> Any:
        nonlocal excess
        began = perf_counter()
        found = excess_of(*arguments)
        excess += perf_counter() - began
        return found

    warm_up()
    times = [perf_counter()]
    log = read_log(pair.log, ReadOptions(lifecycle=pair.lifecycle))
    net = bind(read_model(pair.model), log)
    times.append(perf_counter())
    patterns = find_patterns(log, settings)
    times.append(perf_counter())
    with suppress(InputError):
        automaton_of(net)
    times.append(perf_counter())
    with patch.object(scoring, "excess_of", timed_excess):
        model = summarise(scoring.score(patterns, net), settings.matching)
    times.append(perf_counter())
    read, finding, building, whole = (end - start for start, end in pairwise(times))
    figures = {key: getattr(model, key) for key in ("generalization", "interval", "coverage")}
    return Run(read, finding, building, whole - excess, excess, peak_megabytes(), figures)


def reference(pair: Pair, cutoff: float) -> float:
    """Only the calls of r4pm are timed, those too in which it reaches its limit of states."""
    from r4pm.bindings import align_trace
    from r4pm.petri_net import import_pnml

    with TemporaryDirectory() as folder:
        # r4pm refuses a net whose file leaves out the final marking.
        write_model(pair.model, f"{folder}/net.pnml")
        net, spent = import_pnml(f"{folder}/net.pnml"), 0.0
    for trace in _representatives(pair):
        began = perf_counter()
        try:
            align_trace(net, trace)
        except TypeError as error:  # how it reports every failure
            if "LimitReached" not in str(error):
                raise
        spent += perf_counter() - began
        if spent >= cutoff:
            return cutoff
    return spent


def _representatives(pair: Pair) -> Iterator[list[str]]:
    import numpy as np

    from patterngen.patterns.oracles import concurrency
    from patterngen.patterns.pieces import find_pieces
    from patterngen.patterns.repeats import find_repeats
    from patterngen.progress import no_progress
    from patterngen.words import trace_of

    log = read_log(pair.log, ReadOptions(lifecycle=pair.lifecycle))
    repeats, pieces = find_repeats(log), find_pieces(log, concurrency(log, Settings()), no_progress)
    for index in np.unique(repeats.holder_of, return_index=True)[1].tolist():
        yield list(trace_of(log, repeats.extended(index)[0]))
    for holder in range(len(pieces.members)):
        orders = pieces.list_orders(holder, _ORDERS_LISTED)
        if orders is None:  # the cut-off comes long before these run out
            orders = pieces.sample_orders(holder, _ORDERS_LISTED, np.random.default_rng(0))
        yield from (list(trace_of(log, order)) for order in orders)


def report_pairs(pairs: list[Pair], cutoff: float) -> bool:
    print_header(
        "model",
        "floor",
        "read",
        "patterns",
        "automaton",
        "score",
        "excess",
        "work / floor",
        "r4pm",
        "peak MB",
    )
    work, excess, others, right = 0.0, 0.0, 0.0, True
    for pair in pairs:
        least, run, other = apart(floor, pair.log), apart(ours, pair, Settings()), cutoff
        with suppress(TimeoutError):
            other = apart(reference, pair, cutoff, seconds=2 * cutoff + 30) if cutoff else 0
        work, excess, others = work + run.work, excess + run.excess, others + other
        if abs(run.model["generalization"] - pair.expected["partial"]["generalization"]) > 6e-7:
            print(f"{pair.model.stem} scores {run.model}, which is wrong.", file=sys.stderr)
            right = False
        seconds = (f"{value:.2f}" for value in (least, *run[:5], run.work / least))
        shown = f"{other:.1f}" if other < cutoff else f"over {cutoff:g}"
        print_row(pair.model.stem, *seconds, shown, f"{run.peak:.0f}")
    print(f"\nWork (patterns to excess): {work:.1f} s. Excess adds {excess / (work - excess):.0%}.")
    print(f"r4pm: {others:.0f} s, {others / work:.0f} times as long.\n")
    return right


def report_hard_nets(data: Path) -> None:
    print_header("model", "noise", "seconds", "peak MB", "generalization", "interval", "coverage")
    for log, model, noise in _HARD:
        lifecycle: Any = "all" if log == "BPIC12" else "auto"
        pair = Pair(data / f"logs/{log}.xes.gz", lifecycle, data / f"models/{model}.pnml", {})
        run = apart(ours, pair, Settings(noise=noise))
        score, interval, coverage = run.model.values()
        range_ = "exact" if interval is None else f"{interval[0]:.4f} to {interval[1]:.4f}"
        seconds, share = f"{run.read + run.work:.1f}", f"{1 if coverage is None else coverage:.1%}"
        print_row(model, noise, seconds, f"{run.peak:.0f}", f"{score:.6f}", range_, share)


def report_start() -> None:
    files = sorted((app_root() / "sample_data" / "running_example").iterdir(), reverse=True)
    times = []
    for _ in range(_STARTS):
        began = perf_counter()
        command = [sys.executable, "-m", "patterngen", "score", *map(str, files)]
        subprocess.run(command, check=True, capture_output=True)
        times.append(perf_counter() - began)
    print(f"\n`patterngen score` on the running example: {median(times):.2f} s (median).")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--cutoff", type=float, default=60)
    parser.add_argument("--only", nargs="+", metavar="NAME", help="models whose name starts so")
    arguments = parser.parse_args()
    prefixes = tuple(arguments.only or [""])
    pairs = [pair for pair in pairs_in(arguments.data) if pair.model.stem.startswith(prefixes)]
    right = report_pairs(pairs, arguments.cutoff)
    if not arguments.only:
        report_hard_nets(arguments.data)
        report_start()
    return 0 if right else 1


if __name__ == "__main__":
    sys.exit(main())
