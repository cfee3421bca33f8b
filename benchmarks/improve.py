"""What the best ideas win back on each public net, and how soon the first idea comes.

    python -m benchmarks.improve DATA [MODEL_NAME...]

DATA is the folder with `expected.json`; a name is a model's file without its ending. Times are
processor seconds and leave out reading the log and loading the kernels. `first idea` includes
finding the patterns and scoring the net.
"""

import argparse
from pathlib import Path
from time import process_time

from benchmarks.measuring import Pair, pairs_in, print_header, print_row
from patterngen import ReadOptions, Settings, measure, read_log, read_model
from patterngen.binding import bind
from patterngen.patterns import find_patterns
from patterngen.repair import advise, improve

_FIGURES = ("generalization", "fitness", "precision")


def row_of(pair: Pair) -> list[object]:
    log, settings = read_log(pair.log, ReadOptions(lifecycle=pair.lifecycle)), Settings()
    net = bind(read_model(pair.model), log)
    began = process_time()
    patterns = find_patterns(log, settings)
    model = measure.summarise(measure.score(patterns, net), settings.matching)
    found = any(advice.ideas for advice in advise(model, settings.matching))
    first = process_time()
    result = improve(patterns, net, settings)
    seconds = process_time() - first
    before, after = result.before, result.after
    lost = 1 - before.generalization
    return [
        pair.model.stem,
        *(f"{getattr(before, key):.3f} → {getattr(after, key):.3f}" for key in _FIGURES),
        f"{net.size} → {result.net.size}",
        len(result.edits),
        f"{(after.generalization - before.generalization) / lost:.1%}" if lost else "-",
        f"{first - began:.1f}" if found else "-",
        f"{seconds:.1f}",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("names", nargs="*")
    arguments = parser.parse_args()
    pairs = {pair.model.stem: pair for pair in pairs_in(arguments.data)}
    if unknown := set(arguments.names) - pairs.keys():
        parser.error(f"expected.json lists no net named {', '.join(sorted(unknown))}")
    measure.warm_up()
    print_header(
        "net", *_FIGURES, "size", "edits", "loss won back", "first idea, s", "all edits, s"
    )
    for name in arguments.names or pairs:
        print_row(*row_of(pairs[name]))


if __name__ == "__main__":
    main()
