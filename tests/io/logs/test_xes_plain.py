"""The quick XES reader against the general one: the same log, or the same refusal."""

import gzip
import random
import threading
from collections import Counter

import pytest

from patterngen.errors import Cancelled, InputError
from patterngen.io.logs import xes as xes_module
from patterngen.io.logs import xes_plain
from patterngen.io.logs.read import read_log
from tests.io.logs.files import event, read, xes

NESTED = '<string key="x" value="y"><string key="concept:name" value="z"/></string>'
EXTRAS = [
    "",
    '<int key="n" value="1" />',
    '<string key="concept:name" value="f"/>',
    '<string key="concept:name" value=""/>',
    f'<string key="concept:name" value="g">\r\n{NESTED}</string>',
    f'<list key="concept:name"><values>{NESTED}{NESTED}</values></list>',
    '<container key="c"></container><list key="l"/>',
    '<string key="R&amp;D" value="a > b, &#x41;&#233; &quot;"/>',
    '<date key="time:timestamp" value="2024-01-01T10:03:00&#43;01:00"/>',
    '<date key="time:timestamp" value="soon"/>',
    '<date key="start_timestamp" value="2024-01-01T09:00:30Z"/>',
]
HEADERS = ["", '<global><string key="concept:name" value="d"/></global>', "<!-- an export -->"]
SPLINTERS = [
    *"<>/&\"' =\t\n\0\x0b\x7fa:é\ufffe\uffff\ufffd",
    *("<event>", "</event>", "<event/>", "<trace>", "</trace>", "<trace/>", "</log>", "<log>"),
    *("<!--", "-->", "<!-- </trace> -->", "<![CDATA[", "]]>", "<?pi?>", "<x:event/>", "<a/>"),
    *("&#0;", "&#9;", "&#xD800;", "&#x110000;", "&#58;", "&#000000000000065;", "&nbsp;", "&amp"),
    *(' key="k"', ' value="v"', ' xmlns="n"', '<string key="concept:name" value="late"/>'),
]


def random_log(rng, cases):
    def random_event():
        name = rng.choice(["a", "b", "c & d", "é\te", " a", None])
        transition, minute = rng.choice(["start", "complete", None]), rng.choice([1, 5, 9, None])
        return event(name, transition, minute, rng.choice(EXTRAS))

    def random_case():
        return [random_event() for _ in range(rng.randrange(6))] + [rng.choice(EXTRAS)]

    return xes(*(random_case() for _ in range(cases)), header=rng.choice(HEADERS))


def damaged(text, rng, start):
    at = rng.randrange(start, len(text))
    if rng.random() < 0.5:  # Between two tags, where most insertions leave XML.
        at = text.rfind(">", 0, at) + 1
    end = rng.choice([at, at, at, at + 1, at + rng.randrange(40), len(text)])
    return text[:at] + rng.choice(["", rng.choice(SPLINTERS), rng.choice(SPLINTERS)]) + text[end:]


def outcome(text, **options):
    try:
        log = read(text, **options)
    except InputError as error:
        return str(error)
    variants = [(v.activities, v.all_case_ids(), v.overlaps) for v in log.variants]
    return variants, log.overlaps, log.notices


@pytest.fixture
def compared(monkeypatch):
    """Reads both ways, and says which reader the quick way ended in."""
    general_reads = []
    general = xes_module.TraceReader.read
    monkeypatch.setattr(
        xes_module.TraceReader, "read", lambda *given: general_reads.append(1) or general(*given)
    )

    def compare(text, **options):
        monkeypatch.setattr(xes_module, "_is_worth_a_kernel", lambda _: False)
        expected = outcome(text, **options)
        monkeypatch.setattr(xes_module, "_is_worth_a_kernel", lambda _: True)
        general_reads.clear()
        assert outcome(text, **options) == expected, text[-3000:]
        return "refused" if isinstance(expected, str) else "general" if general_reads else "quick"

    return compare


@pytest.mark.parametrize("piece", [997, 1 << 21])
@pytest.mark.parametrize("options", [{}, {"classifier": "lifecycle:transition concept:name"}])
def test_a_plain_log_is_read_the_quick_way(compared, monkeypatch, piece, options):
    monkeypatch.setattr(xes_plain, "_PIECE_BYTES", piece)
    text = random_log(random.Random(piece), 300)
    assert compared(text, **options) == "quick" and read(text, **options).overlaps
    assert compared(text.replace("UTF-8", "UTF-16").encode("utf-16"), **options) == "quick"


@pytest.mark.parametrize("seed", range(3))
def test_a_damaged_log_gives_the_same_log_or_refusal(compared, monkeypatch, seed):
    # Else libxml2 would meet the damage while it reads the header, before either reader starts.
    monkeypatch.setattr(xes_module, "xes_header", lambda *_: xes_module.LogHeader([]))
    rng = random.Random(seed)
    ends = Counter()
    for _ in range(400):
        monkeypatch.setattr(xes_plain, "_PIECE_BYTES", rng.choice([700, 1 << 21]))
        ends[compared(damaged(random_log(rng, 3), rng, 40), start="start_timestamp")] += 1
    assert min(ends[end] for end in ("quick", "general", "refused")) > 10


def test_a_flaw_far_into_a_large_log_is_found(compared):
    cases = ["abc"] * 3000
    flawed = xes(*cases, [event("a", more='<string key="x" value="R&D"/>')], "a")
    for content in (flawed, xes(*cases)[:-9], gzip.compress(xes(*cases).encode())[:-20]):
        assert compared(content) == "refused"
    assert "not well-formed" in outcome(flawed)
    assert compared(xes(*cases, "é").encode("cp1252")) == "quick"


def test_a_cancelled_read_leaves_no_thread():
    calls = []

    def cancel(stage, share):
        calls.append(share)
        if len(calls) == 2:
            raise Cancelled

    with pytest.raises(Cancelled):
        read_log(xes(*["abcdefgh" * 10] * 1500).encode(), progress=cancel)
    assert not any(thread.name.startswith("unpacking") for thread in threading.enumerate())
