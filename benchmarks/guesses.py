"""What the search for the best model spends on one net, beside a full score of the same net.

    python -m benchmarks.guesses DATA [LOG_NAME...]

The nets are the sound ones among 600 random moves from the net that a short search finds. "alone"
guesses each in full. "after the net before" is what the search does: it gives a net up once it is
seen to be worse, by the earlier net's losses.
"""

import argparse
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from random import Random
from time import process_time
from typing import Any

import patterngen
from benchmarks.measuring import print_header, print_row
from patterngen import measure
from patterngen.patterns import find_patterns
from patterngen.recommendation import recommend
from patterngen.recommendation.aim import aim_of
from patterngen.recommendation.annealing import chain_from
from patterngen.recommendation.guessing.guesser import Guesser
from patterngen.recommendation.moves import neighbour
from patterngen.recommendation.moves.position import Position
from patterngen.recommendation.sketch import net_from

LOGS = "SEPSIS RTFMP BPIC13_i BPIC15_2f"
_MOVES, _TRIES = 600, 10_000


def milliseconds(work: Callable[[Any], object], items: Sequence[Any]) -> float:
    began = process_time()
    for item in items:
        work(item)
    return 1000 * (process_time() - began) / len(items)


def report(path: Path) -> None:
    log, settings = patterngen.read_log(path), patterngen.Settings()
    net = recommend(log, [], settings, budget=600, most_tries=_TRIES).net
    patterns = find_patterns(log, settings)
    score = partial(measure.score, patterns, excess=False, solid=False)
    aim = aim_of(log, [measure.summarise(score(net), settings.matching)])
    guesser = Guesser(patterns, log.activities, aim, 0)
    chain = chain_from(net, guesser, aim, 0)
    assert chain is not None
    at, guess = (
        Position(chain.now, guesser, Random(0)),
        partial(guesser.guess, room=chain.room, aim=aim),
    )
    guesses = filter(None, map(guess, {neighbour(at) for _ in range(_MOVES)} - {chain.now.sketch}))
    sketches = [one.sketch for one in guesses]
    full = milliseconds(lambda sketch: score(net_from(sketch, log.activities)), sketches)
    alone = milliseconds(guess, sketches)
    after = milliseconds(partial(guess, least=chain.now.worth(aim), near=chain.now), sketches)
    print_row(log.name, *(f"{ms:.2f}" for ms in (full, alone, after)), f"{full / after:.0f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("names", nargs="*", default=LOGS.split())
    arguments = parser.parse_args()
    print_header("log", "full score, ms", "guess alone", "after the net before", "ratio")
    for name in arguments.names:
        report(arguments.data / "logs" / f"{name}.xes.gz")


if __name__ == "__main__":
    main()
