"""What the best ideas do for each public net.

    python -m benchmarks.improve DATA [MODEL_NAME...] [--direction widen|tighten|both]

`widen` shows the loss won back and how soon the first idea comes, and `tighten` the excess cut.
`both` edits on a random half of the cases, and shows the figures on the other half.

DATA is the folder with `expected.json`; a name is a model's file without its ending. Times are
processor seconds and leave out reading the log and loading the kernels. `first idea` includes
finding the patterns and scoring the net.
"""

import argparse
from pathlib import Path
from time import process_time

from benchmarks.measuring import pairs_in, print_header, print_row
from patterngen import ReadOptions, Settings, measure, read_log, read_model
from patterngen.binding import bind
from patterngen.log import Log
from patterngen.measure.results import ModelResult
from patterngen.net import Net
from patterngen.patterns import PatternSet, find_patterns
from patterngen.recommendation.checking import split
from patterngen.repair import advise, improve

_SETTINGS = Settings()
_FIGURES = ("generalization", "fitness", "precision")

Row = dict[str, object]


def widened(log: Log, net: Net) -> Row:
    began = process_time()
    patterns = find_patterns(log, _SETTINGS)
    found = any(advice.ideas for advice in advise(_scored(patterns, net), _SETTINGS.matching))
    first = process_time()
    result = improve(patterns, net, _SETTINGS)
    seconds = process_time() - first
    before, after = result.before, result.after
    lost = 1 - before.generalization
    return _changes(before, after, *_FIGURES) | {
        "edits": len(result.edits),
        "loss won back": f"{1 - (1 - after.generalization) / lost:.1%}" if lost else "-",
        "first idea, s": f"{first - began:.1f}" if found else "-",
        "all edits, s": f"{seconds:.1f}",
    }


def tightened(log: Log, net: Net) -> Row:
    began = process_time()
    result = improve(find_patterns(log, _SETTINGS), net, _SETTINGS, direction="tighten")
    seconds, before, after = process_time() - began, result.before, result.after
    return _changes(before, after, "excess", *_FIGURES) | {
        "edits": len(result.edits),
        "excess cut": f"{1 - (after.excess or 0) / before.excess:.0%}" if before.excess else "-",
        "s": f"{seconds:.1f}",
    }


def held_out(log: Log, net: Net) -> Row:
    seen, unseen = (find_patterns(half, _SETTINGS) for half in split(log, 0.5, 0))
    began = process_time()
    result = improve(seen, net, _SETTINGS, direction="both")
    seconds, tightening = process_time() - began, sum(edit.tightens for edit in result.edits)
    return _changes(_scored(unseen, net), _scored(unseen, result.net), "overall", *_FIGURES) | {
        "edits that widen": len(result.edits) - tightening,
        "that tighten": tightening,
        "s": f"{seconds:.1f}",
    }


def _scored(patterns: PatternSet, net: Net) -> ModelResult:
    return measure.summarise(measure.score(patterns, net), _SETTINGS.matching)


def _changes(before: ModelResult, after: ModelResult, *figures: str) -> Row:
    row: Row = {key: f"{getattr(before, key):.3f} → {getattr(after, key):.3f}" for key in figures}
    return row | {"size": f"{before.score.net.size} → {after.score.net.size}"}


_ROWS = {"widen": widened, "tighten": tightened, "both": held_out}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("names", nargs="*")
    parser.add_argument("--direction", choices=_ROWS, default="widen")
    arguments = parser.parse_args()
    pairs = {pair.model.stem: pair for pair in pairs_in(arguments.data)}
    if unknown := set(arguments.names) - pairs.keys():
        parser.error(f"expected.json lists no net named {', '.join(sorted(unknown))}")
    measure.warm_up()
    for number, name in enumerate(arguments.names or pairs):
        log = read_log(pairs[name].log, ReadOptions(lifecycle=pairs[name].lifecycle))
        row = _ROWS[arguments.direction](log, bind(read_model(pairs[name].model), log))
        if not number:
            print_header("net", *row)
        print_row(name, *row.values())


if __name__ == "__main__":
    main()
