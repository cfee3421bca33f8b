"""A damaged file ends in a log or a plain error, never in a traceback."""

import gzip
import io
import random
import zipfile
from datetime import datetime

import pytest

from patterngen.errors import InputError
from patterngen.io.logs.read import preview, read_log
from tests.io.logs.files import event, mxml, parquet, table, xes, xlsx, zipped

ROUNDS = 80
STEPS = [("a", "start", 1), ("b", "complete", 2), ("a", "complete", 3)]
MOMENTS = [datetime(2024, 1, 13, 9), datetime(2024, 1, 2, 9)]
XES = xes([event(*step) for step in STEPS], "aé").encode()
CSV = table(
    '1,"a, b",13.01.2024,9:00,2024-01-13T10:00:00+01:00',
    "1,é,14.01.2024,9:00,2024-01-14T10:00:00Z",
    header="case,activity,start date,start time,end",
).encode()
XLSX = xlsx(log=[["case", "activity", "time"], *([1, "a", moment] for moment in MOMENTS)])
SAMPLES = {
    "xes": XES,
    "mxml": mxml(STEPS).encode(),
    "csv": CSV,
    "utf-16": CSV.decode().encode("utf-16"),
    "xlsx": XLSX,
    "parquet": parquet(case=[1, 1], activity=["a", "b"], time=MOMENTS),
    "gzip": gzip.compress(XES, mtime=0),
    "zip": zipped({"log.csv": CSV}),
}
PIECES = [b'"', b"<", b">", b"&", b",", b";", b"\n", b"\r", b"\0", b"\xff", b"9" * 30, b"-", b" "]


def mutated(content, rng):
    a, b, c = sorted(rng.randrange(len(content)) for _ in range(3))
    other = rng.choice(list(SAMPLES.values()))
    return rng.choice(
        [
            content[:b],
            content[b:],
            content[:a] + content[b:],
            content[:a] + content[b:c] + content[a:b] + content[c:],
            content[:c] + content[b:],
            content[:b] + rng.choice(PIECES) + content[b:],
            content[:b] + rng.choice(PIECES) + content[b + 1 :],
            content[:b] + rng.randbytes(1) + content[b + 1 :],
            content[:b] + other[b:],
            rng.choice([b"\x1f\x8b", b"PK\x03\x04", b"PAR1\x15", b"BZh91AY&SY"]) + content,
        ]
    )


def outcome(content):
    try:
        preview(content)
        return read_log(content)
    except InputError as error:
        assert str(error).strip()
        return None


@pytest.mark.parametrize("kind", SAMPLES)
def test_mutated_files(kind):
    assert outcome(SAMPLES[kind])
    rng = random.Random(kind)
    for _ in range(ROUNDS):
        log = outcome(mutated(SAMPLES[kind], rng))
        assert log is None or log.events > 0


def test_workbooks_with_a_mutated_part():
    rng = random.Random(0)
    archive = zipfile.ZipFile(io.BytesIO(XLSX))
    parts = {name: archive.read(name) for name in archive.namelist()}
    names = [name for name in parts if name.startswith("xl/") and "theme" not in name]
    for _ in range(ROUNDS):
        name = rng.choice(names)
        log = outcome(zipped(parts | {name: mutated(parts[name], rng)}))
        assert log is None or log.events > 0


@pytest.mark.parametrize("kind", ["xes", "mxml", "xlsx", "parquet", "gzip", "zip"])
def test_a_file_that_is_cut_short_never_gives_a_result(kind):
    content = SAMPLES[kind].rstrip()
    for end in [*range(0, len(content), len(content) // 40), len(content) - 1]:
        assert outcome(content[:end]) is None
