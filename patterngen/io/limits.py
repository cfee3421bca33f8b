"""How large an input may be. Each limit is well above the largest public logs and models."""

from patterngen.errors import InputError

MB = 1 << 20
GB = 1 << 30

UPLOAD_BYTES = 2 * GB
"""A file that arrives as bytes or a stream; a file on disk is held to `UNPACKED_BYTES`."""
UNPACKED_BYTES = 32 * GB
PACKING_RATIO = 350
"""Gzip and zip cannot shrink XES events more than 344 times, even if all are the same."""
PACKING_GRACE = 64 * MB
"""Unpacked bytes up to which any ratio passes."""
PACKING_DEPTH = 3
MODEL_BYTES = 32 * MB
WORKBOOK_BYTES = 1 * GB
"""A workbook's unpacked size; unlike a log in another format, a sheet is held in memory."""
WORKBOOK_MEMORY = 4 * GB
"""For reading XLS, XLSB or ODS, whose sheets cannot be measured beforehand."""
SHEET_CELLS = 30_000_000
ROW_BYTES = 4 * MB
TRACE_BYTES = 32 * MB
"""One XML trace, or whatever stands before it."""
TRACE_TAGS = 500_000
XML_DEPTH = 256
"""libxml2's own limit."""
TRACE_EVENTS = 20_000
TABLE_ROWS = 100_000_000
TABLE_COLUMNS = 16_384
ACTIVITIES = 20_000
"""Each lifecycle transition of an activity counts as one."""
OVERLAPPING_PAIRS = 1_000_000
NET_NODES = 20_000
"""Places and transitions together."""


def size_text(size: int) -> str:
    return f"{size / GB:g} GB" if size >= GB else f"{size / MB:g} MB"


def past_limit(subject: str, limit: str) -> InputError:
    """The refusal of `subject` for passing `limit`, such as "20,000 nodes per net"."""
    return InputError(f"{subject} is past the limit of {limit}.")
