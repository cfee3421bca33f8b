"""A quick way through XES as nearly every tool writes it, which builds no XML tree.

Plain XES has, after its header, only traces and events with attributes of the form
`<type key="..." value="...">`, nested a few levels at most. libxml2 still checks every byte. One
regular expression picks out the values, and anything it does not account for raises `NotPlain`.
"""

import re
from collections.abc import Iterator, Sequence

from lxml import etree

from patterngen.io.logs.traces import NAME, CodedCase, TraceReader
from patterngen.io.logs.variant_counts import Coder
from patterngen.io.source import Opened
from patterngen.io.xml import SAFE, plain_errors, xml_chunks

_TYPE = rb"(?:string|date|int|float|boolean|id|long|double|list|container|values)"
_NESTING = 4
_ESCAPED_KEY = re.compile(rb'key="[^"]*&#')
_NEEDS_PARSING = re.compile(rb"[&\t\r\n]")
_LONGEST = 8 << 20
"""Longer traces go to the general reader, which holds them to the limits."""
_END = re.compile(rb"\s*</log>[^<]*(?:<!--[^<]*)*")


class NotPlain(Exception):
    """The file needs the general reader."""


class _NoTree:
    """A parser target that wants nothing, so that the parser only checks."""

    def close(self) -> None:
        return None


def plain_traces(file: Opened, encoding: str | None, reader: TraceReader) -> Iterator[CodedCase]:
    keys = reader.keys
    wanted = list(dict.fromkeys((*keys.kind, keys.time, keys.start or keys.time)))
    if any(re.search("[&<>\"'\t\r\n]", key) for key in wanted):
        raise NotPlain
    opening = re.compile(rb"\s*+<trace>\s*+%s" % _attributes([NAME]))
    event = re.compile(rb"<event>\s*+%s</event>\s*+" % _attributes(wanted))
    kinds: Coder[tuple[bytes | None, ...]] = Coder(lambda raw: reader.code(tuple(map(_text, raw))))
    # Splitting gives what stands before each event, then that event's values.
    step = len(wanted) + 1
    columns = {key: slice(index, None, step) for index, key in enumerate(wanted, 1)}
    kind_columns = [columns[key] for key in keys.kind]
    for text in _trace_texts(file, encoding):
        head = opening.match(text)
        if head is None:
            raise NotPlain
        parts = event.split(text[head.end() :])
        if any(parts[::step]):
            raise NotPlain
        yield CodedCase(
            _text(head[1]),
            list(map(kinds.__getitem__, zip(*map(parts.__getitem__, kind_columns), strict=True))),
            parts[columns[keys.time]],
            parts[columns[keys.start]] if keys.start else (),
        )


def _attributes(keys: Sequence[str]) -> bytes:
    """A pattern for a run of attributes, with a group for the value of each key."""
    known = b"".join(b'%s" value="([^"]*+)|' % re.escape(key.encode()) for key in keys)
    ending = rb"(?:/>|>\s*+</%s>)" % _TYPE
    for _ in range(_NESTING):
        inner = rb'<%s(?: key="[^"]*+"(?: value="[^"]*+")?+)?+ ?%s\s*+' % (_TYPE, ending)
        ending = rb"(?:/>|>\s*+(?:%s)*+</%s>)" % (inner, _TYPE)
    other = rb'[^"]*+(?:" value="[^"]*+)?+'
    return rb'(?:<%s key="(?>%s%s)" ?%s\s*+)*' % (_TYPE, known, other, ending)


def _trace_texts(file: Opened, encoding: str | None) -> Iterator[bytes]:
    """Each trace up to its closing tag, once libxml2 has checked it."""
    checker = etree.XMLParser(target=_NoTree(), **SAFE)  # type: ignore[arg-type]
    rest = b""
    in_header = True
    for chunk in xml_chunks(file, encoding):
        with plain_errors(file):
            checker.feed(chunk)
        text = rest + chunk
        if in_header and (start := text.find(b"<trace>")) >= 0:
            _check_header(text[:start])
            text, in_header = text[start:], False
        if (in_header and b"trace>" in text) or (b"&" in text and _ESCAPED_KEY.search(text)):
            raise NotPlain
        *traces, rest = text.split(b"</trace>")
        if len(rest) > _LONGEST:
            raise NotPlain
        yield from traces
    with plain_errors(file, at_end=True):
        checker.close()
    if in_header or not _END.fullmatch(rest):
        raise NotPlain


def _check_header(header: bytes) -> None:
    """Make sure that the first `<trace>` is the log's own child, and that no event precedes it."""
    try:
        root = etree.fromstring(header + b"</log>", etree.XMLParser(**SAFE))
    except etree.XMLSyntaxError:
        raise NotPlain from None
    if next(root.iter("{*}trace", "{*}event"), None) is not None:
        raise NotPlain


def _text(value: bytes | None) -> str | None:
    if value is None:
        return None
    if not _NEEDS_PARSING.search(value):
        return value.decode()
    try:
        return etree.fromstring(b'<a v="%s"/>' % value, etree.XMLParser(**SAFE)).get("v")
    except etree.XMLSyntaxError:
        raise NotPlain from None
