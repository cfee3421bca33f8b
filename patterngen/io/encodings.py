"""Finding a text file's encoding, and turning the file into UTF-8."""

import codecs
from collections.abc import Iterator

from patterngen.errors import Ambiguous
from patterngen.io.source import Opened

COMMON = ("utf-8", "cp1252", "cp1250", "cp1251", "cp1255", "cp850", "mac-roman", "cp932", "gbk")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


class WrongEncoding(Ambiguous):
    """A file holds bytes that its supposed encoding does not have."""

    def __init__(self, name: str, encoding: str, line: int, sample: bytes) -> None:
        message = f"{name} is not valid {encoding} at line {line:,}."
        super().__init__(f"{message} Save it as UTF-8, or set --encoding.", "encoding", COMMON)
        self.sample = sample


def marked_encoding(head: bytes) -> str | None:
    """The encoding that a byte-order mark gives away, or the zero bytes of UTF-16."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[0:400:2].count(0), head[1:400:2].count(0)
    if max(even, odd) > max(len(head[:400]) // 8, 8 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def as_utf8(file: Opened, encoding: str) -> Iterator[bytes]:
    """The content as UTF-8 with no byte-order mark."""
    decoder = codecs.getincrementaldecoder(encoding)()
    plain = codecs.lookup(encoding).name in ("utf-8", "cp1252")
    for index, chunk in enumerate(file.chunks()):
        if plain and chunk.isascii() and not decoder.getstate()[0]:
            yield chunk
            continue
        try:
            text = decoder.decode(chunk)
            yield (text if index else text.lstrip("\ufeff")).encode()
        except UnicodeError as error:
            before = sum(c.count(b"\n") for _, c in zip(range(index), file.chunks(), strict=False))
            line = before + chunk.count(b"\n", 0, getattr(error, "start", 0)) + 1
            raise WrongEncoding(file.name, encoding, line, chunk) from None
    if rest := decoder.getstate()[0]:
        line = sum(chunk.count(b"\n") for chunk in file.chunks()) + 1
        raise WrongEncoding(file.name, encoding, line, rest)
