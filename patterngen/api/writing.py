"""Saving a model, in the format that its name asks for."""

from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from patterngen.alignment import TooManyMarkings, Unbounded, automaton_of
from patterngen.errors import InputError
from patterngen.io.models.bpmn.writing import bpmn_of
from patterngen.io.models.pnml.writing import pnml_of
from patterngen.io.models.read import read_model
from patterngen.net import Net
from patterngen.repair.language import includes


class ModelFile(NamedTuple):
    content: bytes
    notices: tuple[str, ...] = ()


def write_model(model: Any, path: str | PathLike[str]) -> None:
    """Save a model: as BPMN 2.0 if the name ends in `.bpmn`, and otherwise as PNML."""
    Path(path).write_bytes(model_file(read_model(model), Path(path).suffix).content)


def model_file(net: Net, suffix: str) -> ModelFile:
    """A BPMN file is read back, and refused unless it has the net's language."""
    if suffix.lower() != ".bpmn":
        return ModelFile(pnml_of(net))
    try:
        content, notices = bpmn_of(net)
        same = _same_language(net, read_model(content, name="The diagram"))
        if same is False:
            raise InputError("The diagram that was found does not have the same runs.")
    except InputError as error:
        problem = f"{net.name} cannot be written as BPMN. {error} PNML can hold it."
        raise InputError(problem) from None
    if same is None:
        unchecked = "The model has too many states to compare the BPMN file with it run by run."
        notices = (*notices, unchecked)
    return ModelFile(content, notices)


def _same_language(one: Net, other: Net) -> bool | None:
    """None if it is too much work to tell."""
    if one == other:
        return True
    try:
        first, second = automaton_of(one), automaton_of(other)
    except (TooManyMarkings, Unbounded):
        return None
    both = includes(first, second), includes(second, first)
    return False if False in both else None if None in both else True
