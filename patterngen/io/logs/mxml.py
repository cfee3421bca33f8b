"""MXML, the format of ProM 5 and of simulators such as BIMP."""

from collections.abc import Iterator

from patterngen.io.logs import Pulse
from patterngen.io.logs.options import ReadOptions
from patterngen.io.logs.traces import (
    NAME,
    TIME,
    TRANSITION,
    Case,
    LogHeader,
    TraceReader,
    sample_of,
)
from patterngen.io.source import Opened
from patterngen.io.xml import Element, local_name, stream_elements
from patterngen.log import Log
from patterngen.messages import listed

_KEYS = {
    "workflowmodelelement": NAME,
    "eventtype": TRANSITION,
    "timestamp": TIME,
    "originator": "org:resource",
}


def read_mxml(file: Opened, options: ReadOptions, pulse: Pulse) -> Log:
    reader = TraceReader(mxml_header(file, options), options, file.name, pulse)
    return reader.read(_traces(file, options, reader.notices), file.stem)


def mxml_header(file: Opened, options: ReadOptions) -> LogHeader:
    return LogHeader(sample_of(_traces(file, options, [])))


def _traces(file: Opened, options: ReadOptions, notices: list[str]) -> Iterator[Case]:
    processes: dict[str, None] = {}
    for instance in stream_elements(file, "ProcessInstance", options.encoding):
        if (process := instance.getparent()) is not None:
            processes[process.get("id", "")] = None
        entries = instance.iterchildren("{*}AuditTrailEntry")
        yield Case(instance.get("id"), [_event(entry) for entry in entries])
    if len(processes) > 1:
        notices.append(f"Read the cases of several processes as one log: {listed(processes)}.")


def _event(entry: Element) -> dict[str, str]:
    data: dict[str, str] = {}
    own = {}
    for child in entry:
        tag = local_name(child).lower()
        if tag in _KEYS:
            own[_KEYS[tag]] = child.get("unknowntype") or (child.text or "").strip()
        elif tag == "data":
            data |= {item.get("name", ""): (item.text or "").strip() for item in child}
    return data | own
