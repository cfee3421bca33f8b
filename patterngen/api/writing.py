"""Saving a model."""

from os import PathLike
from pathlib import Path
from typing import Any

from patterngen.io.models.pnml.writing import pnml_of
from patterngen.io.models.read import read_model


def write_model(model: Any, path: str | PathLike[str]) -> None:
    """Save a model as PNML."""
    Path(path).write_bytes(pnml_of(read_model(model)))
