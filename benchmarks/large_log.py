"""Reading and scoring a generated log of ten times the largest public one, as XES and as CSV.

    python -m benchmarks.large_log [--events 2500000 25000000] [--folder DIR] [--no-score]

The floor for XES is unpacking the file; for CSV it is one pass of Python's `csv` module. Each
measurement runs in a process of its own. Peak memory is not reported on Windows.
"""

import argparse
import gzip
import json
import random
import sys
import tempfile
import time
from collections.abc import Iterator
from itertools import chain, count
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from lxml import etree

from benchmarks.measuring import apart, floor, peak_megabytes, print_header, print_row

EVENTS_PER_VARIANT = 100
CASES_PER_BLOCK = 5000
SEED = 7


class Node(NamedTuple):
    """An operator of a process tree, by its PTML name. A leaf is an activity, or "" for none."""

    operator: str
    children: tuple["Node | str", ...]
    chance: float = 0.0
    """Of a loop's next round, or of a choice's first branch."""


def seq(*children: Node | str) -> Node:
    return Node("sequence", children)


def par(*children: Node | str) -> Node:
    return Node("and", children)


def either(chance: float, first: Node | str, second: Node | str = "") -> Node:
    return Node("xor", (first, second), chance)


def loop(chance: float, body: Node | str, back: Node | str = "") -> Node:
    return Node("xorLoop", (body, back, ""), chance)


# A subsidy application. It is the simulated process and, less the noise, the model.
PROCESS = seq(
    "Receive application",
    "Register applicant",
    loop(0.6, seq("Check completeness", "Save draft"), seq("Request papers", "Receive papers")),
    par(
        seq("Open parcel file", loop(0.85, seq("Edit parcel", "Validate parcel")), "Close parcels"),
        either(0.3, seq("Plan inspection", "Inspect site", "Write report")),
    ),
    loop(
        0.6,
        seq(
            par("Check identity", "Check bank account", "Check entitlement"),
            loop(0.6, "Calculate amount"),
            "Review calculation",
        ),
        "Revise application",
    ),
    "Decide",
    either(
        0.9,
        seq("Approve", par("Notify applicant", loop(0.7, seq("Order payment", "Pay instalment")))),
        seq("Reject", either(0.4, seq("Receive objection", "Hear objection"))),
    ),
    "Archive",
)


def play(node: Node | str, rng: random.Random) -> list[str]:
    if isinstance(node, str):
        return [node] if node else []
    operator, children, chance = node
    if operator == "xor":
        return play(children[rng.random() >= chance], rng)
    if operator == "xorLoop":
        trace = play(children[0], rng)
        while rng.random() < chance:
            trace += play(children[1], rng) + play(children[0], rng)
        return trace
    parts = [play(child, rng) for child in children]
    if operator == "sequence":
        return list(chain.from_iterable(parts))
    turns = [turn for part in parts for turn in [iter(part)] * len(part)]
    rng.shuffle(turns)
    return list(map(next, turns))


def simulate(events: int) -> list[tuple[str, ...]]:
    """Cases with at least `events` events, and one variant per `EVENTS_PER_VARIANT` of those."""
    rng = random.Random(SEED)
    variants: dict[tuple[str, ...], None] = {}
    while len(variants) < max(1, events // EVENTS_PER_VARIANT):
        trace = play(PROCESS, rng)
        if rng.random() < 0.05:  # An event that was never recorded.
            del trace[rng.randrange(len(trace))]
        variants[tuple(trace)] = None
    cases = list(variants)
    common = sorted(cases, key=len)
    events -= sum(map(len, cases))
    while events > 0:
        cases.append(common[int(len(common) * rng.random() ** 3)])
        events -= len(cases[-1])
    rng.shuffle(cases)
    return cases


def ptml(tree: Node) -> bytes:
    root = etree.Element("ptml")
    body = etree.SubElement(root, "processTree", id="tree", name="model", root="n0")
    ids = (f"n{number}" for number in count())

    def add(node: Node | str, parent: str | None) -> None:
        own = next(ids)
        if isinstance(node, str):
            etree.SubElement(body, "manualTask" if node else "automaticTask", id=own, name=node)
        else:
            etree.SubElement(body, node.operator, id=own, name="")
        if parent:
            etree.SubElement(body, "parentsNode", id=f"to-{own}", sourceId=parent, targetId=own)
        for child in () if isinstance(node, str) else node.children:
            add(child, own)

    add(tree, None)
    return etree.tostring(root)


def blocks(cases: list[tuple[str, ...]]) -> Iterator[tuple[str, str]]:
    """Some cases at a time as XES and as CSV, whose rows are in order of time, not of case."""
    rng = np.random.default_rng(SEED)
    for first in range(0, len(cases), CASES_PER_BLOCK):
        some = cases[first : first + CASES_PER_BLOCK]
        lengths = np.array([len(trace) for trace in some])
        clock = np.cumsum(rng.integers(60_000, 40_000_000, lengths.sum()))
        begins = (first + np.arange(len(some))) * 180_000 - clock[np.cumsum(lengths) - lengths]
        moments = np.datetime64("2021-01-04", "ms") + clock + np.repeat(begins, lengths)
        details = zip(
            moments.astype(str).tolist(), rng.integers(1, 200, len(clock)).tolist(), strict=True
        )
        xes, rows = [], []
        for number, trace in enumerate(some, first):
            xes.append(f'\t<trace>\n\t\t<string key="concept:name" value="A{number}"/>\n')
            for activity, (moment, clerk) in zip(trace, details, strict=False):
                xes.append(
                    f'\t\t<event>\n\t\t\t<string key="concept:name" value="{activity}"/>\n'
                    '\t\t\t<string key="lifecycle:transition" value="complete"/>\n'
                    f'\t\t\t<string key="org:resource" value="Clerk {clerk}"/>\n'
                    f'\t\t\t<date key="time:timestamp" value="{moment}+01:00"/>\n\t\t</event>\n'
                )
                rows.append(f"A{number},{activity},complete,Clerk {clerk},{moment}+01:00\n")
            xes.append("\t</trace>\n")
        yield "".join(xes), "".join(map(rows.__getitem__, np.argsort(moments).tolist()))


def generate(stem: Path, events: int) -> dict[str, Any]:
    """Write the log in both formats and its model. Gives the counts that reading must find."""
    cases = simulate(events)
    stem.with_suffix(".ptml").write_bytes(ptml(PROCESS))
    with (
        gzip.open(stem.with_suffix(".xes.gz"), "wb", compresslevel=1) as xes,
        stem.with_suffix(".csv").open("wb") as table,
    ):
        xes.write(b'<?xml version="1.0" encoding="UTF-8"?>\n<log xes.version="1.0">\n')
        table.write(b"Case ID,Activity,Lifecycle,Resource,Timestamp\n")
        for traces, rows in blocks(cases):
            xes.write(traces.encode())
            table.write(rows.encode())
        xes.write(b"</log>\n")
    return {"cases": len(cases), "events": sum(map(len, cases)), "variants": len(set(cases))}


def read_and_score(path: Path, model: Path | None) -> dict[str, Any]:
    import patterngen
    from patterngen.io.logs.xes_scan import is_ready
    from patterngen.measure import warm_up

    while path.suffix == ".gz" and not is_ready():
        time.sleep(0.1)
    if model:
        warm_up()
    began = time.perf_counter()
    log = patterngen.read_log(path)
    figures: dict[str, Any] = {**log.counts(), "read": time.perf_counter() - began}
    if model:
        result = patterngen.evaluate(log, model).models[0]
        figures |= {"generalization": result.generalization, "exact": result.exact}
    return figures | {"total": time.perf_counter() - began, "peak": peak_megabytes()}


def report(folder: Path, events: int, score: bool) -> None:
    stem = folder / f"subsidies-{events}"
    counts = stem.with_suffix(".json")
    if not counts.exists():
        counts.write_text(json.dumps(apart(generate, stem, events)), encoding="utf-8")
    expected = json.loads(counts.read_text(encoding="utf-8"))
    for suffix in (".xes.gz", ".csv"):
        path = stem.with_suffix(suffix)
        got = apart(read_and_score, path, stem.with_suffix(".ptml") if score else None)
        got["floor"] = apart(floor, path)
        if any(got[key] != value for key, value in expected.items()):
            sys.exit(f"{path.name} was read as {got}, but holds {expected}.")
        scored = (
            f"{got['generalization']:.6f}{'' if got['exact'] else ' (estimate)'}" if score else ""
        )
        sizes = (f"{got[key]:,}" for key in ("events", "variants"))
        seconds = (f"{s:.1f}" for s in (got["floor"], got["read"], got["total"] - got["read"]))
        ratio = f"{got['total'] / got['floor']:.2f}"
        print_row(suffix, *sizes, *seconds, ratio, f"{got['peak']:,.0f}", scored)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("--events", type=int, nargs="+", default=[2_500_000, 25_000_000])
    parser.add_argument("--folder", type=Path, help="keep the generated files here, and reuse them")
    parser.add_argument("--no-score", action="store_true", help="only read")
    arguments = parser.parse_args()
    seconds = ("floor s", "read s", "score s", "total / floor")
    print_header("file", "events", "variants", *seconds, "peak MB", "generalization")
    with tempfile.TemporaryDirectory() as scratch:
        folder = (arguments.folder or Path(scratch)).resolve()
        folder.mkdir(parents=True, exist_ok=True)
        for events in arguments.events:
            report(folder, events, not arguments.no_score)


if __name__ == "__main__":
    main()
