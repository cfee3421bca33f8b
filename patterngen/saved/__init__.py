"""The `.patterngen` file, which docs/workspace-file.md specifies.

A file of any released version must open whole for good. So every key is spelled out here, and none
is derived from a class: renaming a field cannot change the format.
"""

from patterngen.saved.archive import SUFFIX, is_saved
from patterngen.saved.contents import History, Provenance, Saved, SavedModel, usable
from patterngen.saved.manifest import read_saved, saved_bytes

__all__ = [
    "SUFFIX",
    "History",
    "Provenance",
    "Saved",
    "SavedModel",
    "is_saved",
    "read_saved",
    "saved_bytes",
    "usable",
]
