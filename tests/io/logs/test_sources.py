import bz2
import gzip
import io
import lzma

import pytest

from patterngen.errors import Cancelled, InputError
from patterngen.io.formats import kind_of
from patterngen.io.logs.options import ReadOptions
from patterngen.io.logs.read import preview, read_log
from tests.io.logs.files import mxml, notices, parquet, read, table, traces, xes, xlsx, zipped

XES = xes("ab").encode()
CSV = table("1,a,", "1,b,").encode()
PACKINGS = {
    "none": bytes,
    "gzip": gzip.compress,
    "gzip twice": lambda content: gzip.compress(gzip.compress(content)),
    "bzip2": bz2.compress,
    "xz": lzma.compress,
    "zip": lambda content: zipped({"log.xes": content}),
    "gzip in zip": lambda content: zipped({"log.xes.gz": gzip.compress(content)}),
    "mac": lambda c: zipped({"d/": "", "__MACOSX/d/._log": "x", "d/.DS_Store": "x", "d/log": c}),
    "data set": lambda c: zipped({"DATA.xml": "<a/>", "README.txt": "x", "log.csv": c}),
}


@pytest.mark.parametrize("packing", PACKINGS)
@pytest.mark.parametrize("content", [XES, CSV], ids=["xes", "csv"])
def test_format_and_packing_are_known_by_content(content, packing, tmp_path):
    path = tmp_path / "orders.v2.xlsx.gz"
    path.write_bytes(PACKINGS[packing](content))
    log = read_log(path)
    assert (log.name, log.variants[0].activities) == ("orders.v2", ("a", "b"))
    assert kind_of(path) == "log"


def test_a_zip_of_several_files_says_which_was_read_or_asks():
    assert "Read log.csv from" in notices(PACKINGS["data set"](CSV))
    with pytest.raises(InputError, match=r"several files \(a.csv, b.xes\)"):
        read(zipped({"a.csv": CSV, "b.xes": XES}))


@pytest.mark.parametrize("text", [xes("é").replace("UTF-8", "ISO-8859-1"), table("1,é,")])
def test_text_in_memory_needs_no_encoding(text):
    assert read_log(io.StringIO(text)).activities == ("é",)


def test_a_stream_is_left_open_and_can_be_read_again():
    stream = io.BytesIO(gzip.compress(XES))
    assert preview(stream).rows == (("c0", "a"), ("c0", "b"))
    assert traces(stream) == traces(stream) == {"a b": 1}


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (b"", "is empty"),
        (gzip.compress(b"\n"), "is empty"),
        (gzip.compress(XES)[:-9], "ends early"),
        (zipped({"log": XES})[:-9], "damaged or cut short"),
        (zipped({}), "no log or model"),
        (b"<pnml/>", "PNML model, not an event log"),
        (b"<!DOCTYPE html><html></html>", "a web page"),
        (b'{"ocel:events": {}}', "JSON"),
        (b"%PDF-1.7", "PDF"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "Save it as XLSX"),
        (bytes(range(256)), "binary data"),
        (io.TextIOWrapper(io.BytesIO(CSV), "utf-8"), "opened as binary"),
        (42, "Cannot read"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_log_is_named(source, cause):
    with pytest.raises(InputError, match=cause):
        read_log(source)


def test_a_wrong_path_is_named(tmp_path):
    with pytest.raises(InputError, match="is a folder"):
        read_log(tmp_path)
    with pytest.raises(InputError, match=r"gone\.xes does not exist"):
        read_log(tmp_path / "gone.xes")


def test_models_are_told_from_logs():
    assert kind_of(b'<b:definitions xmlns:b="u"/>') == kind_of(gzip.compress(b"<ptml/>")) == "model"


@pytest.mark.parametrize("option", [{"lifecycle": "x"}, {"separator": "ab"}, {"encoding": "hex"}])
def test_a_wrong_option_is_refused(option):
    with pytest.raises(InputError, match=next(iter(option))):
        ReadOptions(**option)


@pytest.mark.parametrize("kind", ["xes", "mxml", "csv", "xlsx", "parquet"])
def test_reading_can_be_cancelled_at_every_report(kind):
    content = {
        "xes": XES,
        "mxml": mxml([("a", "complete", 1)]).encode(),
        "csv": CSV,
        "xlsx": xlsx(log=[["case", "activity"], [1, "a"]]),
        "parquet": parquet(case=[1], activity=["a"]),
    }[kind]
    shares = []
    read_log(content, progress=lambda _, share: shares.append(share))
    assert len(shares) > 1
    assert all(0 <= share <= 1 for share in shares)
    for calls in range(len(shares)):
        left = iter(range(calls))

        def cancel(stage, share, left=left):
            if next(left, None) is None:
                raise Cancelled

        with pytest.raises(Cancelled):
            read_log(content, progress=cancel)
