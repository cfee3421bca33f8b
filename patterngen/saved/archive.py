"""The zip archive: knowing it, packing it, and unpacking it in memory within the limits."""

import io
import json
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from patterngen.errors import InputError
from patterngen.io import limits
from patterngen.io.source import check_unpacked
from patterngen.saved.values import Value

SUFFIX = ".patterngen"
MANIFEST = "patterngen.json"

_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError)


def is_saved(source: Path | bytes, name: str) -> bool:
    """Whether it is a saved workspace, or by its name a damaged one."""
    if name.lower().endswith(SUFFIX):
        return True
    if isinstance(source, Path) and not source.is_file():
        return False  # A pipe can be read only once.
    try:
        with zipfile.ZipFile(io.BytesIO(source) if isinstance(source, bytes) else source) as file:
            return MANIFEST in file.namelist()
    except _DAMAGE:
        return False


def content_of(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(limits.WORKBOOK_BYTES + 1)
    except FileNotFoundError:
        raise InputError(f"{path} does not exist.") from None
    except OSError as error:
        raise InputError(f"{path} cannot be opened: {error.strerror}.") from None
    if len(data) > limits.WORKBOOK_BYTES:
        raise limits.past_limit(path.name, limits.size_text(limits.WORKBOOK_BYTES))
    return data


def json_bytes(document: Any, indent: int | None = None) -> bytes:
    separators = None if indent else (",", ":")
    return json.dumps(document, indent=indent, separators=separators, allow_nan=False).encode()


def packed(members: Mapping[str, bytes]) -> bytes:
    """With no dates, so that the same workspace gives the same file."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as file:
        for name, data in members.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o644 << 16
            file.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return content.getvalue()


class Archive:
    """A member counts toward the limits each time that it is read."""

    def __init__(self, data: bytes) -> None:
        with _unpacking("It is no zip archive, or was cut short"):
            self._file = zipfile.ZipFile(io.BytesIO(data))
        self._packed, self._unpacked = len(data), 0

    def read(self, name: str, limit: int = limits.MODEL_BYTES) -> bytes:
        try:
            member = self._file.getinfo(name)
        except KeyError:
            raise InputError(f"It lacks {name}.") from None
        if member.flag_bits & 1 or member.compress_type not in _METHODS:
            raise InputError(f"{name} is encrypted, or packed by a rare method.")
        self._unpacked += member.file_size
        if member.file_size > limit:
            raise limits.past_limit(name, limits.size_text(limit))
        if self._unpacked > limits.WORKBOOK_BYTES:
            raise limits.past_limit("It", f"{limits.size_text(limits.WORKBOOK_BYTES)} unpacked")
        check_unpacked("It", self._unpacked, self._packed)
        with _unpacking(f"{name} cannot be unpacked"), self._file.open(member) as stream:
            # No more than the size that was checked; one byte further is the checksum's turn.
            return stream.read(member.file_size + 1)

    def json(self, name: str, limit: int = limits.MODEL_BYTES) -> Value:
        content = self.read(name, limit)
        try:
            return Value(json.loads(content), name)
        except (ValueError, RecursionError):
            raise InputError(f"{name} is not valid JSON.") from None


@contextmanager
def _unpacking(fault: str) -> Iterator[None]:
    try:
        yield
    except _DAMAGE:
        raise InputError(f"{fault}.") from None
