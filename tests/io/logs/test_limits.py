"""A file past a limit is refused by name, without first being taken in whole."""

import gzip
import io
import json
import subprocess
import sys
import zipfile

import pytest

from patterngen.errors import InputError
from patterngen.io import limits
from tests.io.logs.files import event, parquet, read, table, xes, xlsx, zipped
from tests.outside import ROOT

CAP_BYTES = 1 << 30
UNDER_A_CAP = f"""
import json, pathlib, resource, sys
import patterngen.io.logs.tables.read
from patterngen.errors import InputError
from patterngen.io.logs.read import read_log

used = int(pathlib.Path("/proc/self/statm").read_text().split()[5]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_DATA, (used + {CAP_BYTES},) * 2)
for path in pathlib.Path(sys.argv[1]).iterdir():
    try:
        read_log(path)
    except InputError as error:
        print(json.dumps([path.name, str(error)]), flush=True)
"""
TRACE = f"<trace>{event('a')}</trace>"
LAUGHS = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(10))


def bomb(start, unit, megabytes=4096):
    """Gzip members may follow each other, so one packed megabyte serves many times."""
    member = gzip.compress(unit.encode() * (limits.MB // len(unit)))
    return gzip.compress(start.encode()) + member * megabytes


def padded_workbook():
    archive = zipfile.ZipFile(io.BytesIO(xlsx(log=[["case", "activity"]])))
    parts = {name: archive.read(name) for name in archive.namelist()}
    return zipped(parts | {"xl/sharedStrings.xml": bytes(65 * limits.MB)})


def far_cell(book):
    book["log"]["XFD1048576"] = 1


BOMBS = {
    "gzip of traces": (lambda: bomb("<log>", TRACE + " " * 2000), "350 times its packed size"),
    "gzip of blanks": (lambda: bomb("<log>" + TRACE, " "), "limit of"),
    "gzip of empty rows": (lambda: bomb(table("1,a,"), " " * 999 + ",,\n"), "350 times"),
    "gzip of line ends": (lambda: bomb(table("1,a,"), "\n"), "limit of"),
    "gzip of one case": (lambda: bomb(table(), "1,a,\n"), "20,000 events per trace"),
    "gzip of one row": (lambda: bomb(table(), "a"), "4 MB per row"),
    "gzip of one cell": (lambda: bomb(table('1,"'), "a" * 99 + "\n"), "4 MB per row"),
    "gzip of one trace": (lambda: bomb("<log><trace>", "<event/>"), "per trace"),
    "gzip of one value": (lambda: bomb('<log><trace><string value="', "a"), "limit of"),
    "gzip in gzip": (lambda: gzip.compress(bomb("<log>", TRACE + " " * 2000)), "350 times"),
    "zip": (lambda: zipped({"log.csv": b"a,b\n" * 17 * limits.MB}), "350 times"),
    "workbook": (padded_workbook, "350 times"),
    "sheet": (lambda: xlsx(far_cell, log=[["case", "activity"]]), "cells per sheet"),
    "columns": (lambda: b"case,activity" + b",x" * 500_000, "16,384 columns"),
    "depth": (lambda: b"<log><trace>" + b"<list>" * 100_000, "256 levels"),
    "late depth": (lambda: bomb("<log>" + TRACE * 9000 + "<trace>", "<list>"), "256 levels"),
    "entities": (
        lambda: f'<!DOCTYPE log [<!ENTITY e0 "a">{LAUGHS}]><log a="&e10;"/>'.encode(),
        "entities",
    ),
}


@pytest.fixture(scope="module")
def refusals(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bombs")
    for name, (make, _) in BOMBS.items():
        (folder / name).write_bytes(make())
    command = [sys.executable, "-c", UNDER_A_CAP, folder]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stderr
    return dict(map(json.loads, done.stdout.splitlines()))


@pytest.mark.skipif(sys.platform != "linux", reason="the memory cap needs Linux")
@pytest.mark.parametrize("name", BOMBS)
def test_a_bomb_is_refused_under_a_memory_cap(name, refusals):
    assert BOMBS[name][1] in refusals[name]


def test_the_most_repetitive_log_is_no_bomb(monkeypatch):
    monkeypatch.setattr(limits, "PACKING_GRACE", 0)
    content = xes(*["a" * limits.TRACE_EVENTS] * 8).replace("\n", "").encode()
    packed = gzip.compress(content)
    assert len(content) > 300 * len(packed)
    assert read(packed).events == 8 * limits.TRACE_EVENTS


def test_an_entity_never_brings_in_a_file(tmp_path):
    other = tmp_path / "other.xml"
    other.write_text(event("secret"), encoding="utf-8")
    doctype = f'<!DOCTYPE log [<!ENTITY x SYSTEM "{other.as_uri()}">]><log>'
    with pytest.raises(InputError, match="entities"):
        read(xes(["&x;"]).replace("<log>", doctype))


@pytest.mark.parametrize(
    "make",
    [
        lambda n: xes("a" * n),
        lambda n: table(*["c0,a,"] * n),
        lambda n: parquet(case=["c0"] * n, activity=["a"] * n),
    ],
    ids=["xes", "csv", "parquet"],
)
def test_a_trace_may_be_as_long_as_the_limit_and_no_longer(make):
    assert read(make(limits.TRACE_EVENTS)).events == limits.TRACE_EVENTS
    with pytest.raises(InputError, match=r'Case "c0".*20,000 events per trace'):
        read(make(limits.TRACE_EVENTS + 1))


@pytest.mark.parametrize(
    ("limit", "cause"),
    [
        ("UPLOAD_BYTES", "per upload"),
        ("UNPACKED_BYTES", "unpacked"),
        ("TABLE_ROWS", "2 rows"),
        ("ACTIVITIES", "2 different activities"),
        ("OVERLAPPING_PAIRS", "2 pairs"),
    ],
)
def test_each_limit_is_named(limit, cause, monkeypatch):
    monkeypatch.setattr(limits, limit, 2)
    with pytest.raises(InputError, match=f"past the limit of .*{cause}"):
        read(table("1,a,2,9", "1,b,3,9", "1,c,4,9", header="case,activity,start,end"))


def test_archives_may_nest_only_so_deep():
    content = xes("a").encode()
    for _ in range(limits.PACKING_DEPTH + 1):
        content = gzip.compress(content)
    with pytest.raises(InputError, match="archives inside each other"):
        read(content)
