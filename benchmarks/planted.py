"""Whether findings name a planted fault, edits mend it, and the true model is left alone.

    python -m benchmarks.planted [--first SEED] [--logs N] [--parallel N] [--misses]

Each seed draws a process of 10 to 22 activities, 1,000 cases with 2% noise, and one fault of each
kind that the process has room for.
"""

import argparse
from collections import defaultdict
from collections.abc import Iterator
from math import inf
from random import Random

from benchmarks.measuring import print_header, print_row
from benchmarks.planted_faults import (
    TOO_LOOSE,
    TOO_TIGHT,
    Fault,
    faults_in,
    net_of_process,
    played,
    random_process,
    widest_parallel,
)
from patterngen import Settings
from patterngen.measure.results import ModelResult
from patterngen.patterns import find_patterns
from patterngen.repair import improve
from patterngen.repair.language import fingerprint

_FINDING_KINDS = {
    "no loop": {"repetitive"},
    "in sequence": {"concurrent"},
    "repeatable": {"repeat"},
    "optional": {"skip"},
    "in parallel": {"skip", "after"},
}


def outcomes(seed: int, widest: float = inf) -> Iterator[tuple[str, str, bool]]:
    """Each check, the model that it is about, and whether it held."""
    draw, settings = Random(seed), Settings()
    while widest_parallel(process := random_process(draw)) > widest:
        pass
    patterns, true = find_patterns(played(process, draw), settings), net_of_process(process)
    results = [improve(patterns, true, settings, direction=way) for way in ("widen", "tighten")]
    untouched, tight = not any(r.edits for r in results), results[0].before.excess == 0
    yield "no excess", "true", tight
    yield "no edit in either direction", "true", untouched
    yield "no excess and no edit", "true", untouched and tight
    faults = list(faults_in(process))
    for kind in (*TOO_TIGHT, *TOO_LOOSE):
        if own := [fault for fault in faults if fault.kind == kind]:
            fault = draw.choice(own)
            result = improve(patterns, net_of_process(fault.process), settings, direction="tighten")
            yield "the first finding names the fault", kind, names(result.before, fault)
            if kind in TOO_LOOSE:
                yield "no excess after tightening", kind, result.after.excess == 0
                restored = fingerprint(result.net) == fingerprint(true)
                yield "the true model's runs after tightening", kind, restored


def names(model: ModelResult, fault: Fault) -> bool:
    """Whether the first finding on the fault's side is of its kind, and about its activities."""
    kinds = _FINDING_KINDS[fault.kind]
    if fault.kind in TOO_LOOSE:
        excess = model.excess_findings[:1]
        return any(f.kind in kinds and f.activity in fault.activities for f in excess)
    solid = [finding for finding in model.findings if finding.loss > 0 and not finding.thin]
    if not solid or solid[0].kind not in kinds:
        return False
    named = set(solid[0].activities)  # A piece also holds the steps of branches beside the fault.
    return len(named & fault.activities) >= min(len(named), 2)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=2000)
    parser.add_argument("--logs", type=int, default=100)
    parser.add_argument("--parallel", type=int, default=inf, help="most activities in such a block")
    parser.add_argument("--misses", action="store_true", help="list the checks that fail")
    arguments = parser.parse_args()
    held: dict[str, dict[str, list[bool]]] = defaultdict(lambda: defaultdict(list))
    for seed in range(arguments.first, arguments.first + arguments.logs):
        for check, model, holds in outcomes(seed, arguments.parallel):
            held[check][model].append(holds)
            if arguments.misses and not holds:
                print(f"seed {seed}, {model}: {check}", flush=True)
    models = ("true", *TOO_TIGHT, *TOO_LOOSE)
    print_header("check", *models, "all")
    for check, by_model in held.items():
        cells = [f"{sum(own)} of {len(own)}" if (own := by_model[m]) else "" for m in models]
        everything = [holds for own in by_model.values() for holds in own]
        print_row(check, *cells, f"{sum(everything) / len(everything):.0%}")


if __name__ == "__main__":
    main()
