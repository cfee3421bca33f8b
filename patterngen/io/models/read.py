"""Reading a process model from any source."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

from patterngen.errors import InputError, blaming
from patterngen.io.formats import format_of
from patterngen.io.models.bpmn.origin import read_bpmn
from patterngen.io.models.bpmn.reading import pool_names
from patterngen.io.models.pm4py_objects import net_of_object
from patterngen.io.models.pnml.reading import net_names, read_pnml
from patterngen.io.models.process_trees import read_ptml, tree_names
from patterngen.io.models.sizes import check_size
from patterngen.io.source import Opened, Source, opened
from patterngen.io.xml import Element, parse_xml
from patterngen.net import Net


class _Format(NamedTuple):
    read: Callable[[Element, str | None], Net]
    pools: Callable[[Element], tuple[str, ...]]


_FORMATS = {
    "PNML": _Format(read_pnml, net_names),
    "BPMN": _Format(read_bpmn, pool_names),
    "PTML": _Format(read_ptml, tree_names),
}


def read_model(source: Any, *, name: str | None = None, pool: str | None = None) -> Net:
    """Read a PNML, BPMN or PTML file, or take one of pm4py's models, as a Petri net.

    `source` is a path, bytes, a binary stream, a `Net`, or pm4py's `(net, initial, final)`,
    `PetriNet`, `BPMN` or `ProcessTree`. `pool` chooses among a file's pools, nets or trees.
    """
    net = source if isinstance(source, Net) else net_of_object(source, pool)
    if net is not None:
        return replace(_within_limit(net), name=name or net.name)
    with opened(source, name) as file:
        read, root = _format(file).read, parse_xml(file)
    with blaming(file.name):
        net = _within_limit(read(root, pool))
    return replace(net, name=file.stem, notices=file.notices + net.notices)


def pools_of(source: Source) -> tuple[str, ...]:
    """The choices for `pool`, or nothing where a file holds a single model."""
    with opened(source) as file:
        names = _format(file).pools(parse_xml(file))
    return names if len(names) > 1 else ()


def _format(file: Opened) -> _Format:
    found = format_of(file)
    if found not in _FORMATS:
        what = "plain text or a table" if found == "CSV" else f"an event log ({found})"
        raise InputError(f"{file.name} is {what}, not a model. Models can be PNML, BPMN or PTML.")
    return _FORMATS[found]


def _within_limit(net: Net) -> Net:
    check_size(len(net.places) + len(net.transitions))
    return net
