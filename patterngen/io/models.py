"""Reading a process model from any source."""

from dataclasses import replace
from typing import Any

from patterngen.io.pnml import net_names, read_pnml
from patterngen.io.source import Source, opened
from patterngen.io.xml import parse_xml
from patterngen.net import Net


def read_model(source: Any, *, name: str | None = None, pool: str | None = None) -> Net:
    """Read a PNML file."""
    if isinstance(source, Net):
        return replace(source, name=name) if name else source
    with opened(source, name) as file:
        return replace(read_pnml(parse_xml(file), pool), name=file.stem)


def pools_of(source: Source) -> tuple[str, ...]:
    with opened(source) as file:
        return net_names(parse_xml(file))
