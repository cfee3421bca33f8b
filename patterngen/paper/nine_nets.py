"""The qualitative evaluation: nine nets against two small logs, by every measure."""

from collections.abc import Iterator
from dataclasses import replace

from patterngen.api import evaluate
from patterngen.baselines import baselines, ranks
from patterngen.log import Log
from patterngen.measure import summarise
from patterngen.paper import published
from patterngen.paper.examples import NINE_NETS
from patterngen.paper.tables import NOTHING, beside, table, two_decimals
from patterngen.progress import Progress
from patterngen.settings import Matching, Settings

_UNFILTERED = Settings(noise=0, occurrence=0, balance=1)
_MATCHINGS: tuple[Matching, ...] = ("partial", "interleavings")
_BASELINES = ("anti_alignments", "negative_events", "token_based")
_HEADER = (
    "net",
    "anti-alignments",
    "negative events",
    "partial, global",
    "partial, local",
    "interleavings, global",
    "interleavings, local",
    "token-based",
)


def nine_net_tables(log: Log, budget: float, progress: Progress) -> Iterator[str]:
    """The values, then the ranks."""
    settings = _UNFILTERED, replace(_UNFILTERED, oracle="local")
    results = [evaluate(log, NINE_NETS, each, progress=progress) for each in settings]
    ours: list[list[float | None]] = [
        [summarise(model.score, matching).generalization for model in result.models]
        for matching in _MATCHINGS
        for result in results
    ]
    others = [baselines(log, net, budget=budget, progress=progress) for net in NINE_NETS]
    anti, negative, tokens = ([values[key] for values in others] for key in _BASELINES)
    columns = [anti, negative, *ours, tokens]

    values = [["t/out" if v is None else two_decimals(v) for v in column] for column in columns]
    places = [[str(rank or NOTHING) for rank in ranks(column)] for column in columns]
    theirs = published.NINE_NETS[log.name]
    half = len(theirs[0]) // 2
    yield _table(f"{log.name}: generalization", values, [row[:half] for row in theirs])
    yield _table(f"{log.name}: ranks", places, [row[half:] for row in theirs])


def _table(title: str, columns: list[list[str]], theirs: list[list[str]]) -> str:
    """The last column is not in the paper."""
    rows = zip(NINE_NETS, zip(*columns, strict=True), theirs, strict=True)
    return table(title, _HEADER, ([n.name, *map(beside, a, b), a[-1]] for n, a, b in rows))
