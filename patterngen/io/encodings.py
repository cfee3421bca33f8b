"""Finding a text file's encoding, and turning the file into UTF-8."""

import codecs
import re
from collections.abc import Iterator
from itertools import islice

from patterngen.errors import Ambiguous
from patterngen.io.code_pages import likeliest_page
from patterngen.io.source import HEAD_BYTES, Opened
from patterngen.messages import Message, Option

COMMON = (
    *("utf-8", "cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256"),
    *("cp850", "mac-roman", "cp932", "gbk", "cp949", "cp950"),
)
_LATIN = ("cp1252", "cp1250", "cp850", "mac-roman")
_MISREAD = re.compile(r"[A-Za-z][^\0-\x7f\w\s’‘–—´·°][a-z]|[a-z][À-ÞŠŽŸŒƒ¹³¾ˆ][a-z]")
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
        self.problem = f"{name} is not valid {encoding} at line {line:,}. Save it as UTF-8"
        message = Message(self.problem, ", or set ", Option("encoding"), ".")
        super().__init__(message, "encoding", COMMON)
        self.encoding = encoding
        self.sample = sample


def is_encoding(name: str) -> bool:
    """Whether Python can decode text in the encoding of this name."""
    try:
        "a".encode(name)
        codecs.getincrementaldecoder(name)
    except (LookupError, ValueError):
        return False
    return True


def marked_encoding(head: bytes) -> str | None:
    """The encoding that a byte-order mark gives away, or the zero bytes of UTF-16."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[0:400:2].count(0), head[1:400:2].count(0)
    if max(even, odd) > max(len(head[:400]) // 8, 8 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def text_encoding(head: bytes) -> str:
    """The encoding of a text file that starts with `head`."""
    if marked := marked_encoding(head):
        return marked
    try:
        codecs.getincrementaldecoder("utf-8")().decode(head)
    except UnicodeDecodeError:
        return legacy_encoding(head)
    return "utf-8"


def legacy_encoding(sample: bytes) -> str:
    """The likely code page of text that is not valid UTF-8, or UTF-8 for UTF-8 with a flaw."""
    if _is_mostly_utf8(sample):
        return "utf-8"
    if _is_other_script(sample):
        return likeliest_page(sample)
    if re.search(rb"[a-z]\xc3[\x80-\xbf]", sample):  # Exports in two encodings, joined.
        return "utf-8"
    # Three Turkish letters stand where Icelandic has ð, ý and þ, but Turkish has no acutes.
    turkish = re.search(rb"[a-z][\xf0\xfd\xfe][a-z]", sample)
    if turkish and not re.search(rb"[\xe1\xe3\xe6\xe8\xe9\xed\xf3\xfa\x9a\x9e]", sample):
        return "cp1254"
    # A statistical guess is often wrong on a few accents. The right page puts letters in words.
    texts = {page: sample.decode(page, "replace") for page in _LATIN}
    usable = (page for page, text in texts.items() if "\ufffd" not in text)
    return min(usable, key=lambda page: len(_MISREAD.findall(texts[page])))


def _is_mostly_utf8(sample: bytes) -> bool:
    """Other scripts often form UTF-8 characters by chance, but seldom whole words of them."""
    runs = [run.decode(errors="replace") for run in re.findall(rb"[\x80-\xff]+", sample)]
    flaws = [run.count("\ufffd") for run in runs]
    return 2 * flaws.count(0) >= len(runs) or sum(map(len, runs)) >= 5 * sum(flaws)


def _is_other_script(sample: bytes) -> bool:
    """Whether most bytes beyond ASCII make up whole words, and are not accents within words."""
    inside = outside = 0
    for word in re.findall(rb"[\x40-\xff]+", sample):
        high = len(word) - len(word.decode("ascii", "ignore"))
        if high >= 3 and (2 * high > len(word) or re.search(rb"[\x80-\xff]{3}", word)):
            inside += high
        else:
            outside += high
    return inside > outside


def second_guess(file: Opened, error: WrongEncoding) -> str | None:
    """The code page of a file that passed for UTF-8 until `error`, unless it is UTF-8 in part."""
    if error.encoding != "utf-8" or marked_encoding(file.head):
        return None
    encoding = legacy_encoding(file.head + b"\n" + error.sample)
    return None if encoding == "utf-8" else encoding


def encoding_notice(encoding: str) -> str:
    return Message(
        f"Read the file as {encoding}. If names look garbled, set ", Option("encoding"), "."
    )


def as_utf8(file: Opened, encoding: str, size: int = HEAD_BYTES) -> Iterator[bytes]:
    """The content as UTF-8 with no byte-order mark."""
    decoder = codecs.getincrementaldecoder(encoding)()
    plain = codecs.lookup(encoding).name in ("utf-8", "cp1252")
    for index, chunk in enumerate(file.chunks(size)):
        if plain and chunk.isascii() and not decoder.getstate()[0]:
            yield chunk
            continue
        try:
            text = decoder.decode(chunk)
            yield (text if index else text.lstrip("\ufeff")).encode()
        except UnicodeError as error:
            before = sum(c.count(b"\n") for c in islice(file.chunks(size), index))
            line = before + chunk.count(b"\n", 0, getattr(error, "start", 0)) + 1
            raise WrongEncoding(file.name, encoding, line, chunk) from None
    if rest := decoder.getstate()[0]:
        line = sum(chunk.count(b"\n") for chunk in file.chunks()) + 1
        raise WrongEncoding(file.name, encoding, line, rest)
