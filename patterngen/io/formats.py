"""Knowing a file's format by its content."""

import re
from typing import Literal

from patterngen.errors import InputError
from patterngen.io.encodings import marked_encoding
from patterngen.io.source import ZIP, Opened, Source, opened
from patterngen.io.xml import root_name

MODEL_FORMATS = ("PNML", "BPMN", "PTML")
_ROOTS = {
    "log": "XES",
    "workflowlog": "MXML",
    "pnml": "PNML",
    "net": "PNML",
    "definitions": "BPMN",
    "ptml": "PTML",
}
_FOREIGN = {
    rb"%PDF-": "a PDF document",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": "a picture",
    rb"7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd|(?s:.{257})ustar[\0 ]": "an archive to unpack first",
    rb"SQLite format 3": "an SQLite database",
    rb"(\xef\xbb\xbf)?\s*(\[\s*)?\{\s*\"[^\"]*\"\s*:": "JSON",
    rb"version https://git-lfs": "a Git LFS pointer to a file that was not downloaded",
    rb"(\xef\xbb\xbf)?\s*<[?!]": "XML that is damaged or ends before its first element",
}


def format_of(file: Opened) -> str:
    """XES, MXML, CSV, XLSX (any workbook), Parquet, or one of `MODEL_FORMATS`."""
    head = file.head
    if head.startswith((*ZIP, b"\xd0\xcf\x11\xe0")):
        return "XLSX"
    if head.startswith(b"PAR1\x15"):
        return "Parquet"
    if root := root_name(file):
        if root.lower() in _ROOTS:
            return _ROOTS[root.lower()]
        kind = "a web page" if root.lower() == "html" else f"XML that starts with <{root}>"
        raise _foreign(file, kind)
    for magic, kind in _FOREIGN.items():
        if re.match(magic, head):
            raise _foreign(file, kind)
    # Zero bytes do not count: fixed-width exports pad with them.
    controls = len(re.findall(rb"[\x01-\x08\x0e-\x19]", head[:4096]))
    if controls > len(head[:4096]) // 50 and not marked_encoding(head):
        raise _foreign(file, "binary data of an unknown kind")
    return "CSV"


def kind_of(source: Source, *, name: str | None = None) -> Literal["log", "model"]:
    """Whether a file holds a log or a model."""
    with opened(source, name) as file:
        return "model" if format_of(file) in MODEL_FORMATS else "log"


def _foreign(file: Opened, kind: str) -> InputError:
    known = "Logs can be XES, MXML, CSV, XLSX, XLS, ODS or Parquet, and models PNML, BPMN or PTML."
    return InputError(f"{file.name} is {kind}. {known}")
