import importlib
import sys
from itertools import count
from textwrap import dedent

import pytest

_HEADER = """
from typing import NamedTuple
import numpy as np
from patterngen.kernels import inner_kernel, kernel
"""


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Writes modules to a new folder and imports the last. All such installs share a new cache."""
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    numbers, names = count(), set()

    def write(**sources):
        folder = tmp_path / f"install{next(numbers)}"
        folder.mkdir()
        monkeypatch.syspath_prepend(folder)
        for name, source in sources.items():
            (folder / f"{name}.py").write_text(_HEADER + dedent(source))
            sys.modules.pop(name, None)
            names.add(name)
        return importlib.import_module(name)

    yield write
    for name in names:
        sys.modules.pop(name, None)
