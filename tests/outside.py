"""Public logs and models, which are not part of the project."""

import json
import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
DATA = Path(os.environ.get("PATTERNGEN_DATA", ROOT.parent / "shared" / "data"))

needs_data = pytest.mark.skipif(
    not DATA.is_dir(), reason="no public logs and models: set PATTERNGEN_DATA to their folder"
)


def expected(path, absent):
    """The parsed JSON file under DATA, or `absent` so that tests are collected and then skipped."""
    file = DATA / path
    return json.loads(file.read_text(encoding="utf-8")) if file.is_file() else absent
