"""The quantitative evaluation: the patterns of the public logs, and the two miners' nets."""

from collections.abc import Iterator
from pathlib import Path

from patterngen.api import evaluate
from patterngen.discovery import Miner, discover
from patterngen.errors import InputError
from patterngen.io.logs.options import ReadOptions
from patterngen.io.logs.read import read_log
from patterngen.log import Log
from patterngen.measure import summarise
from patterngen.net import Net
from patterngen.paper import published
from patterngen.paper.tables import beside, table, two_decimals
from patterngen.patterns import find_patterns
from patterngen.progress import Progress
from patterngen.settings import Settings

_MINERS: dict[str, Miner] = {"split": "split-2018", "inductive": "inductive"}
"""By their names in `published`."""
_SECONDS_TO_MINE = 3600
"""A net that lacks activities would not compare with the paper's."""
_CONCURRENT = ("partial orders", "orders", "patterns", "weight")
_HEADERS = {
    "Repetitive patterns": ("log", "cases", "variants", "traces", "patterns", "weight"),
    "Concurrent patterns, global oracle": ("log", *_CONCURRENT),
    "Concurrent patterns, local oracle": ("log", *_CONCURRENT),
    "Split Miner against Inductive Miner": (
        "log",
        "miner",
        "repetitive",
        "concurrent, partial",
        "concurrent, interleavings",
        "generalization, partial",
        "generalization, interleavings",
    ),
}


def log_files(folder: Path) -> list[Path]:
    """The XES files in a folder, or in its `logs` folder if it has one."""
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder.")
    folder = folder / "logs" if (folder / "logs").is_dir() else folder
    files = sorted(p for p in folder.iterdir() if ".xes" in p.name.lower() and p.is_file())
    if not files:
        raise InputError(f"{folder} holds no XES file. The paper's logs are at data.4tu.nl.")
    return files


def public_log_tables(files: list[Path], budget: float, progress: Progress) -> Iterator[str]:
    """Four tables of those logs that the paper has, and a line on the others."""
    logs, left_out = {}, []
    for file in files:
        try:
            log = read_log(file, ReadOptions(lifecycle="all"), progress=progress)
        except InputError as error:
            left_out.append(f"Left out: {error}\n")
            continue
        if name := published.name_of(log):
            logs[name] = log
        else:
            left_out.append(f"Left out: {file.name} is none of the paper's public logs.\n")
    if logs:
        named = [(name, logs[name]) for name in published.LOGS if name in logs]
        statistics = zip(*(_statistics(*each, progress) for each in named), strict=True)
        nets = {name: _nets(log, progress) for name, log in named}
        breakdown = [
            row
            for name, log in named
            for row in _breakdown(name, log, nets[name], budget, progress)
        ]
        for (title, header), rows in zip(_HEADERS.items(), [*statistics, breakdown], strict=True):
            yield table(title, header, rows)
        for name, (split, _) in nets.items():
            yield from (f"{name}: {notice}\n" for notice in split.notices)
    yield from left_out


def _statistics(name: str, log: Log, progress: Progress) -> list[list[str]]:
    """The log's row in each of the three tables of patterns."""
    overall = find_patterns(log, Settings(), progress).counts()
    local = find_patterns(log, Settings(oracle="local"), progress).counts()
    ours = [*overall["repetitive"].values(), *overall["concurrent"].values()]
    ours += local["concurrent"].values()
    theirs = [f"{int(n):,}" if n.isdigit() else n for n in published.LOGS[name][2:]]
    cells = [beside(f"{a:,}", b) for a, b in zip(ours, theirs, strict=True)]
    size = f"{log.cases:,}", f"{len(log.variants):,}"
    return [[name, *size, *cells[:3]], [name, *cells[3:7]], [name, *cells[7:]]]


def _nets(log: Log, progress: Progress) -> list[Net]:
    return [discover(log, m, progress=progress, budget=_SECONDS_TO_MINE) for m in _MINERS.values()]


def _breakdown(
    name: str, log: Log, nets: list[Net], budget: float, progress: Progress
) -> Iterator[list[str]]:
    result = evaluate(log, nets, Settings(budget=budget), progress=progress)
    for miner, partial in zip(_MINERS, result.models, strict=True):
        both = partial, summarise(partial.score, "interleavings")
        values = [partial.repetitive, *(m.concurrent for m in both)]
        values += [m.generalization for m in both]
        mark = "" if partial.exact else "about "
        ours = [two_decimals(v) if v is None else mark + two_decimals(v) for v in values]
        yield [name, partial.name, *map(beside, ours, published.BREAKDOWN[f"{name}/{miner}"])]
