"""A quick way through XES as nearly every tool writes it, which builds no XML tree.

A second thread unpacks the file and cuts it into pieces of whole traces, and a kernel checks each
piece and finds its values (xes_scan.py). libxml2 checks what stands before and after the traces.
Anything that these do not account for raises `NotPlain`, so the general reader words every refusal
of XML, and both give the same log.
"""

import re
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import chain
from uuid import uuid4

import numpy as np
from lxml import etree
from numpy.lib.stride_tricks import sliding_window_view

from patterngen.io import limits
from patterngen.io.logs.times.parsing import TEXT_BYTES, Texts, as_texts
from patterngen.io.logs.traces import NAME, TraceReader
from patterngen.io.logs.variant_counts import Coder
from patterngen.io.logs.xes_scan import scan
from patterngen.io.source import Opened
from patterngen.io.xml import SAFE, xml_chunks
from patterngen.kernels import Codes

_PIECE_BYTES = limits.MB
_SMALL_FILE, _SMALL_PIECE = 60 * limits.MB, limits.MB // 4
"""Large pieces are quicker, but reading holds ten times their size."""
_LONGEST = 4 * limits.MB
"""Longer traces go to the general reader, which holds them to the limits."""
_END = b"</trace>"
_ESCAPES = b"&\t\r\n"
"""What makes a value mean something else than it says."""
_REFERENCE = re.compile(rb"&(?!(?:amp|lt|gt|quot|apos);)[^;&<]{0,12};?")


class NotPlain(Exception):
    """The file needs the general reader."""


def add_plain_traces(file: Opened, size: int, encoding: str | None, reader: TraceReader) -> None:
    """`size` is about that of the text."""
    keys = reader.keys
    wanted = list(dict.fromkeys((*keys.kind, keys.time, keys.start or keys.time, NAME)))
    if any(re.search("[&<>\"'\t\r\n]", key) for key in wanted):
        raise NotPlain
    kind_columns = [wanted.index(key) for key in keys.kind]
    codes: Coder[tuple[bytes | None, ...]] = Coder(lambda raw: reader.code(tuple(map(_text, raw))))
    piece_bytes = min(_SMALL_PIECE, _PIECE_BYTES) if size < _SMALL_FILE else _PIECE_BYTES
    pieces = _pieces(file, encoding, piece_bytes)
    with ThreadPoolExecutor(1, "unpacking") as thread:
        coming = thread.submit(next, pieces, b"")
        while text := coming.result():
            coming = thread.submit(next, pieces, b"")
            found = scan(text, wanted, len(set(keys.kind)), wanted.index(NAME))
            if found is None:
                raise NotPlain
            _check_characters(text)
            kinds = np.empty(len(found.twins), np.uint16)
            firsts = np.flatnonzero(found.twins == np.arange(len(kinds)))
            columns = (_values(text, found.values[firsts, column]) for column in kind_columns)
            kinds[firsts] = [codes[kind] for kind in zip(*columns, strict=True)]
            reader.add(
                _ids(text, found.ids),
                found.lengths.astype(np.int64),
                kinds[found.twins],
                _times(text, found.values[:, wanted.index(keys.time)]),
                _times(text, found.values[:, wanted.index(keys.start)]) if keys.start else None,
            )


def _pieces(file: Opened, encoding: str | None, piece_bytes: int) -> Iterator[bytes]:
    """The text from the first `<trace>` to the last `</trace>`, cut after some of those."""
    chunks = xml_chunks(file, encoding, piece_bytes)
    header = b""
    for chunk in chunks:
        before, start, after = chunk.partition(b"<trace>")
        header += before
        if start or len(header) > limits.TRACE_BYTES:
            break
    if not start:
        raise NotPlain
    rest = b""
    for chunk in chain([start + after], chunks):
        if (last := chunk.rfind(_END)) >= 0:
            yield rest + memoryview(chunk)[: last + len(_END)]
            rest = chunk[last + len(_END) :]
        else:
            rest += chunk
        if len(rest) > _LONGEST:
            raise NotPlain
    # The last closing tag may have been cut in two by the chunks.
    traces, end, rest = rest.rpartition(_END)
    if end:
        yield traces + end
    _check_frame(header, rest)


def _check_frame(header: bytes, footer: bytes) -> None:
    """Make sure that the traces stand directly in a well-formed log, which holds no others."""
    mark = uuid4().hex
    root = _parsed(b'%s<trace id="%s"/>%s' % (header, mark.encode(), footer))
    found = [(e.get("id"), e.getparent()) for e in root.iter("{*}trace", "{*}event")]
    if found != [(mark, root)] or footer.count(b"<") > limits.TRACE_TAGS // 2:
        raise NotPlain


def _check_characters(text: bytes) -> None:
    """What the kernel leaves: references, and the two characters of Unicode that XML forbids."""
    if b"&" in text:
        _parsed(b'<a v="%s"/>' % b" ".join(set(_REFERENCE.findall(text))))
    if b"\xef" in text and (b"\xef\xbf\xbe" in text or b"\xef\xbf\xbf" in text):
        raise NotPlain


def _values(text: bytes, spans: Codes) -> list[bytes | None]:
    return [text[start:end] if start >= 0 else None for start, end in spans.tolist()]


def _ids(text: bytes, spans: Codes) -> list[str | None]:
    ids = [text[start:end] for start, end in zip(*spans.T.tolist(), strict=True)]
    joined = b"<".join(ids)
    return list(map(_text, ids)) if _is_escaped(joined) else [*joined.decode().split("<")]


def _times(text: bytes, spans: Codes) -> Texts:
    """The values as an array of one width, without a Python object for each."""
    starts, sizes = spans[:, 0], spans[:, 1] - spans[:, 0]
    width = int(sizes.max(initial=1))
    if width <= TEXT_BYTES:
        content = np.frombuffer(text, np.uint8)
        if starts.max(initial=0) + width > len(text):
            content = np.pad(content, (0, width))
        rows = sliding_window_view(content, width)[starts]
        if (sizes < width).any():
            rows[np.arange(width) >= sizes[:, None]] = 0
        if not _is_escaped(cells := rows.tobytes()):
            return np.frombuffer(cells, f"S{width}")
    return as_texts((_text(value) or "").encode() for value in _values(text, spans))


def _is_escaped(values: bytes) -> bool:
    return any(byte in values for byte in _ESCAPES)


def _text(value: bytes | None) -> str | None:
    if value is None:
        return None
    return _parsed(b'<a v="%s"/>' % value).get("v") if _is_escaped(value) else value.decode()


def _parsed(document: bytes) -> etree._Element:
    try:
        return etree.fromstring(document, etree.XMLParser(**SAFE))
    except etree.XMLSyntaxError:
        raise NotPlain from None
