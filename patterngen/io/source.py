"""Opening a file, bytes or a stream, and unpacking it by content within the limits."""

import bz2
import gzip
import io
import lzma
import os
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import IO, cast

from patterngen.errors import InputError
from patterngen.io import limits

Source = str | os.PathLike[str] | bytes | IO[bytes]

HEAD_BYTES = 1 << 18
ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_DAMAGE = (OSError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, ValueError)
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_SUFFIXES = re.compile(
    r"(\.(gz|gzip|zip|bz2|xz|xes|mxml|xml|csv|tsv|txt|xls[xmb]?|ods|parquet|a?pnml|bpmn2?|ptml))+$",
    re.IGNORECASE,
)
_NOT_DATA = re.compile(
    r"(^|/)(__MACOSX/|\.|~\$|(readme|licen[cs]e|thumbs\.db|desktop\.ini)[^/]*$)"
    r"|(/|\.(md|pdf|html?|docx?|png|jpe?g|json))$",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Opened:
    """The unpacked content of a source. It can be read any number of times, one at a time."""

    name: str
    """The file's name, for messages."""
    head: bytes
    """The first `HEAD_BYTES` of the content."""
    stream: IO[bytes]
    outer: IO[bytes]
    outer_size: int
    notices: tuple[str, ...] = ()

    @property
    def stem(self) -> str:
        """The name without the endings of formats and packings."""
        return _SUFFIXES.sub("", self.name) or self.name

    def share(self) -> float:
        """How much of the file has been read."""
        return min(1.0, self.outer.tell() / self.outer_size)

    def chunks(self, size: int = HEAD_BYTES) -> Iterator[bytes]:
        """The content from its start."""
        total = 0
        with _unpacking(self.name):
            self.stream.seek(0)
            while chunk := self.stream.read(size):
                total += len(chunk)
                check_unpacked(self.name, total, self.outer.tell())
                yield chunk

    def read(self, limit: int = limits.MODEL_BYTES) -> bytes:
        """The whole content, which may be `limit` bytes long."""
        content = io.BytesIO()
        for chunk in self.chunks():
            content.write(chunk)
            if content.tell() > limit:
                size = limits.size_text(limit)
                raise limits.past_limit(self.name, f"{size} for a file of its kind")
        return content.getvalue()


@contextmanager
def opened(source: Source, name: str | None = None) -> Iterator[Opened]:
    """Open `source` and take off its gzip, bzip2, xz and zip layers. A workbook stays whole."""
    with ExitStack() as stack:
        name = name or _name_of(source)
        stream = outer = _stream_of(source, name, stack)
        size = outer.seek(0, os.SEEK_END)
        check_unpacked(name, size, size)
        notices: list[str] = []
        for _ in range(limits.PACKING_DEPTH + 1):
            with _unpacking(name):
                stream.seek(0)
                head = stream.read(HEAD_BYTES)
                stream.seek(0)
                if head.startswith(ZIP):
                    if stream is not outer:  # A zip is read from its end, so measure it first.
                        packed = Opened(name, head, stream, outer, size)
                        stream = io.BytesIO(packed.read(limits.WORKBOOK_BYTES))
                    inner = _zip_member(stream, name, notices)
                else:
                    inner = _decompressed(stream, head)
            if inner is None:
                break
            stream = stack.enter_context(inner)
        else:
            raise limits.past_limit(name, f"{limits.PACKING_DEPTH} archives inside each other")
        if len(head) < HEAD_BYTES and not head.strip(b" \t\r\n\xef\xbb\xbf\xff\xfe\0"):
            raise InputError(f"{name} is empty.")
        yield Opened(name, head, stream, outer, size, tuple(notices))


def check_unpacked(name: str, unpacked: int, packed: int) -> None:
    """Refuse content that is too large, or that grew more than any real file does."""
    if unpacked > limits.UNPACKED_BYTES:
        raise limits.past_limit(name, f"{limits.size_text(limits.UNPACKED_BYTES)} unpacked")
    if unpacked > max(limits.PACKING_GRACE, packed * limits.PACKING_RATIO):
        limit = f"{limits.PACKING_RATIO} times its packed size. If you trust it, unpack it first"
        raise limits.past_limit(name, limit)


def _name_of(source: Source) -> str:
    path = source if isinstance(source, str | os.PathLike) else getattr(source, "name", None)
    return (Path(path).name or str(path)) if isinstance(path, str | os.PathLike) else "upload"


def _stream_of(source: Source, name: str, stack: ExitStack) -> IO[bytes]:
    """A seekable stream. One that the caller opened is left open."""
    if isinstance(source, str | os.PathLike):
        stream: IO[bytes] = stack.enter_context(_open_path(Path(source)))
    elif isinstance(source, bytes | bytearray | memoryview):
        stream = io.BytesIO(source)
    elif isinstance(source, io.StringIO):  # The mark overrules an XML declaration's encoding.
        stream = io.BytesIO(source.getvalue().encode("utf-8-sig", "backslashreplace"))
    elif isinstance(source, io.TextIOBase) or not hasattr(source, "read"):
        kind = type(source).__name__
        raise InputError(f"Cannot read this {kind}: give a path, bytes or a file opened as binary.")
    else:
        stream = source
    if not stream.seekable():
        stream = io.BytesIO(stream.read(limits.UPLOAD_BYTES + 1))
    if isinstance(stream, io.BytesIO) and stream.seek(0, os.SEEK_END) > limits.UPLOAD_BYTES:
        raise limits.past_limit(name, f"{limits.size_text(limits.UPLOAD_BYTES)} per upload")
    return stream


def _open_path(path: Path) -> IO[bytes]:
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder, not a file.")
        return path.open("rb")
    except FileNotFoundError:
        raise InputError(f"{path} does not exist.") from None
    except OSError as error:
        raise InputError(f"{path} cannot be opened: {error.strerror}.") from None


def _decompressed(stream: IO[bytes], head: bytes) -> IO[bytes] | None:
    if head.startswith(b"\x1f\x8b"):
        return cast(IO[bytes], gzip.GzipFile(fileobj=stream, mode="rb"))
    if re.match(rb"BZh[1-9]1AY&SY", head):
        return bz2.BZ2File(stream)
    if head.startswith(b"\xfd7zXZ\0"):
        return lzma.LZMAFile(stream)
    return None


def _zip_member(stream: IO[bytes], name: str, notices: list[str]) -> IO[bytes] | None:
    """The one data file in a zip archive, or None for a workbook."""
    try:
        archive = zipfile.ZipFile(stream)
        if _WORKBOOK_PARTS.intersection(archive.namelist()):
            return None
        if "patterngen.json" in archive.namelist():
            raise InputError(
                f"{name} is a saved workspace, not a log or a model. "
                "Open it on the Data page, or with `patterngen score`."
            )
        if "[Content_Types].xml" in archive.namelist():
            raise InputError(f"{name} is an Office document, but not a workbook.")
        members = [m for m in archive.infolist() if not _NOT_DATA.search(m.filename)]
        if len(members) > 1:
            members = [m for m in members if _SUFFIXES.search(m.filename)] or members
            # A data set's description often comes along as DATA.xml or a .txt file.
            members = [m for m in members if not m.filename.endswith((".xml", ".txt"))] or members
            notices.append(f"Read {members[0].filename} from {name}, and none of its other files.")
        if not members:
            raise InputError(f"{name} is a zip archive with no log or model in it.")
        if len(members) > 1:
            names = ", ".join(PurePosixPath(m.filename).name for m in members[:5])
            raise InputError(f"{name} holds several files ({names}). Unpack it and choose one.")
        if members[0].flag_bits & 1:
            raise InputError(f"{name} is protected by a password. Unpack it first.")
        check_unpacked(name, members[0].file_size, members[0].compress_size)
        return archive.open(members[0])
    except NotImplementedError:
        raise InputError(f"{name} uses a rare zip method. Unpack it first.") from None


@contextmanager
def _unpacking(name: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except EOFError:
        raise InputError(f"{name} ends early: it was cut short. Nothing was read.") from None
    except _DAMAGE as error:
        raise InputError(f"{name} is damaged or cut short, and cannot be read ({error}).") from None
