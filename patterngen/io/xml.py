"""Safe XML parsing with plain errors: no entities are expanded and nothing is fetched."""

import codecs
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from lxml import etree

from patterngen.errors import InputError
from patterngen.io import limits
from patterngen.io.encodings import WrongEncoding, as_utf8, is_encoding, marked_encoding
from patterngen.io.source import HEAD_BYTES, Opened

Element = etree._Element

SAFE: dict[str, Any] = {
    "encoding": "utf-8",
    # With False, lxml passes over an undeclared entity. Declaring one is refused beforehand.
    "resolve_entities": "internal",
    "no_network": True,
    "load_dtd": False,
    "remove_comments": True,
    "remove_pis": True,
    "collect_ids": False,
}
"""Options for a parser that is fed by `xml_chunks`."""

_DECLARED = re.compile(rb"\s*<\?xml[^>]*?encoding\s*=\s*[\"']([\w.:-]+)")
_PROLOG = re.compile(
    r"(?:\s+|<\?.*?\?>|<!--.*?-->|"
    r"""<!DOCTYPE(?:[^\[>"']|"[^"]*"|'[^']*')*+(?:\[.*?\]\s*)?>)*+"""
    r"(?:<(?:[\w.-]+:)?([^\W\d][\w.-]*)(?:[\s/>]|$))?",
    re.DOTALL,
)


def root_name(file: Opened) -> str | None:
    """The root element's name without its prefix, or None if the file does not start as XML."""
    return _prolog(file)[1]


def local_name(element: Element) -> str:
    """An element's name without its namespace."""
    return str(element.tag).rpartition("}")[2]


def parse_xml(file: Opened) -> Element:
    """The root of a whole document of up to `MODEL_BYTES`."""
    file.read(limits.MODEL_BYTES)
    parser = etree.XMLParser(**SAFE)
    try:
        with plain_errors(file):
            for chunk in xml_chunks(file):
                parser.feed(chunk)
    except WrongEncoding as error:  # A model has no option for its encoding.
        raise InputError(f"{error.problem}.") from None
    with plain_errors(file, at_end=True):
        return parser.close()


def stream_elements(file: Opened, name: str, encoding: str | None) -> Iterator[Element]:
    """Each element of this name once it is whole. It is emptied when the next is asked for."""
    parser = etree.XMLPullParser(tag=f"{{*}}{name}", remove_blank_text=True, **SAFE)
    size = tags = 0
    for chunk in xml_chunks(file, encoding):
        with plain_errors(file):
            parser.feed(chunk)
        size, tags = size + len(chunk), tags + chunk.count(b"<")
        for _, element in parser.read_events():
            assert isinstance(element, Element)
            yield element
            element.clear()
            size = tags = 0
            parent = element.getparent()
            while parent is not None and element.getprevious() is not None:
                del parent[0]
        _check_trace_size(file, size, tags)
    with plain_errors(file, at_end=True):
        parser.close()


def _check_trace_size(file: Opened, size: int, tags: int) -> None:
    if size > limits.TRACE_BYTES or tags > limits.TRACE_TAGS:
        limit = f"{limits.size_text(limits.TRACE_BYTES)} or {limits.TRACE_TAGS:,} XML tags"
        raise limits.past_limit(file.name, f"{limit} and {limits.TRACE_EVENTS:,} events per trace")


def xml_chunks(
    file: Opened, encoding: str | None = None, size: int = HEAD_BYTES
) -> Iterator[bytes]:
    """The document in UTF-8, whatever it declares, from its first `<`."""
    prolog = _prolog(file)
    if prolog[1] is None:
        raise InputError(f"{file.name} is not XML, or ends before its first element.")
    if "<!DOCTYPE" in prolog[0] and re.search("<!(ENTITY|ATTLIST)", prolog.string):
        raise InputError(f"{file.name} declares XML entities or defaults, which are not expanded.")
    chunks = as_utf8(file, marked_encoding(file.head) or encoding or _declared_encoding(file), size)
    yield next(chunks).lstrip()
    yield from chunks


@contextmanager
def plain_errors(file: Opened, *, at_end: bool = False) -> Iterator[None]:
    """Turn lxml's errors into `InputError`. `at_end` says that the whole file has been fed."""
    try:
        yield
    except etree.XMLSyntaxError as error:
        cause = re.sub(r",? line \d+, column \d+.*", "", error.msg, flags=re.DOTALL).strip()
        if "depth" in cause:
            raise limits.past_limit(file.name, f"{limits.XML_DEPTH} levels of XML") from None
        if re.search("XML_PARSE_HUGE|too long|[Hh]uge", cause):
            raise limits.past_limit(file.name, "10 MB for one XML value") from None
        if at_end and "Extra content" not in cause:
            raise InputError(
                f"{file.name} ends early, at line {error.lineno}: it was cut short. "
                "Nothing was read."
            ) from None
        raise InputError(
            f"{file.name} is not well-formed XML at line {error.lineno}: {cause}."
        ) from None


def _prolog(file: Opened) -> re.Match[str]:
    text = file.head.decode(marked_encoding(file.head) or "latin-1", "replace")
    match = _PROLOG.match(text)
    assert match  # Every part of the pattern is optional.
    return match


def _declared_encoding(file: Opened) -> str:
    declared = _DECLARED.match(file.head)
    name = declared[1].decode() if declared else "utf-8"
    if not is_encoding(name):
        raise InputError(f"{file.name} declares the unknown encoding {name}.")
    name = codecs.lookup(name).name
    # .NET declares UTF-16 in files that it then saves as UTF-8.
    return "utf-8" if name.startswith(("utf-16", "utf-32", "ascii")) else name
