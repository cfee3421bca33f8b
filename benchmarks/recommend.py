"""How good a recommended model is on cases that it has not seen.

    python -m benchmarks.recommend DATA [LOG_NAME...] [--seed N] [--budget SECONDS] [--save FOLDER]

Each log's cases are split in half at random. `recommend` gets one half, and so do both miners; all
three nets are scored on the other. `closed` is the share of the gap between the better default's
overall figure and 1 that the recommended net closes. With `--save`, the nets and the other halves
are kept for `benchmarks.outside_judge`.
"""

import argparse
import json
from pathlib import Path
from statistics import fmean
from time import perf_counter, process_time

import patterngen
from benchmarks.measuring import print_header, print_row
from patterngen import measure
from patterngen.discovery import MINERS
from patterngen.net import duplicates_in
from patterngen.recommendation.checking import split

LOGS = "SEPSIS RTFMP receipt BPIC13_cp BPIC13_i BPIC15_1f BPIC15_2f BPIC15_3f BPIC15_4f"


def closed_on(name: str, arguments: argparse.Namespace) -> float:
    log = patterngen.read_log(arguments.data / "logs" / f"{name}.xes.gz")
    seen, unseen = split(log, 0.5, arguments.seed)
    began, processor = perf_counter(), process_time()
    best = patterngen.recommend(seen, budget=arguments.budget)
    seconds = f"{perf_counter() - began:.0f} ({process_time() - processor:.0f})"
    nets = {miner: patterngen.discover(seen, miner) for miner in MINERS} | {"best": best.net}
    *defaults, own = patterngen.evaluate(unseen, nets).models
    rival = max(defaults, key=lambda model: model.overall or 0)
    better = rival.overall or 0
    closed = ((own.overall or 0) - better) / (1 - better)
    figures = (own.generalization, own.fitness, own.precision)
    print_row(
        name,
        *(f"{model.overall:.3f}" for model in (*defaults, own)),
        f"{closed:.0%}",
        ", ".join(f"{figure:.2f}" for figure in figures),
        f"{(own.fitness or 0) - (rival.fitness or 0):+.3f}",
        f"{own.excess:.3f} ({rival.excess:.3f})",
        f"{best.net.size} ({', '.join(str(model.score.net.size) for model in defaults)})",
        "fell back" if best.fell_back else duplicates_in(best.net),
        seconds,
    )
    if arguments.save:
        for key, net in nets.items():
            patterngen.write_model(net, arguments.save / f"{name}_{key}.pnml")
        variants = [(variant.activities, variant.count) for variant in unseen.variants]
        record = {"unseen": variants, **best.to_dict()}
        (arguments.save / f"{name}.json").write_text(json.dumps(record), encoding="utf-8")
    return closed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("names", nargs="*", default=LOGS.split())
    parser.add_argument("--seed", type=int, default=0, help="of the split in half")
    parser.add_argument("--budget", type=float, default=60)
    parser.add_argument("--save", type=Path)
    arguments = parser.parse_args()
    if arguments.save:
        arguments.save.mkdir(parents=True, exist_ok=True)
    measure.warm_up()
    titles = "generalization, fitness, precision", "fitness gained", "excess (default)"
    costs = "size (defaults)", "repeated steps", "s (processor)"
    print_header("log", *MINERS.values(), "recommended", "closed", *titles, *costs)
    shares = [closed_on(name, arguments) for name in arguments.names]
    print(f"\nClosed on average: {fmean(shares):.1%}; at least: {min(shares):.1%}")


if __name__ == "__main__":
    main()
