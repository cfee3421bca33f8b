"""XES (IEEE 1849), in any form that XML allows."""

from collections.abc import Iterator
from contextlib import suppress

from patterngen.errors import InputError
from patterngen.io.logs import Pulse
from patterngen.io.logs.options import ReadOptions
from patterngen.io.logs.traces import NAME, Case, LogHeader, TraceReader, sample_of, split_keys
from patterngen.io.logs.xes_plain import NotPlain, plain_traces
from patterngen.io.source import Opened
from patterngen.io.xml import Element, local_name, stream_elements
from patterngen.log import Log
from patterngen.messages import counted


def read_xes(file: Opened, options: ReadOptions, pulse: Pulse) -> Log:
    header = xes_header(file, options)
    with suppress(NotPlain):
        reader = TraceReader(header, options, file.name, pulse)
        return reader.read(plain_traces(file, options.encoding, reader), file.stem)
    reader = TraceReader(header, options, file.name, pulse)
    return reader.read(reader.coded(_traces(file, options, reader.notices)), file.stem)


def xes_header(file: Opened, options: ReadOptions) -> LogHeader:
    first = next(stream_elements(file, "trace", options.encoding), None)
    if first is None:
        if b"<objects" in file.head or b"<object-types" in file.head or b'"object"' in file.head:
            raise InputError(f"{file.name} is an object-centric log. Flatten it to one case type.")
        raise InputError(f"{file.name} has no traces, and so no events.")
    root = first.getroottree().getroot()
    defaults = {
        key: value
        for block in root.iterchildren("{*}global")
        if block.get("scope", "event") == "event"
        for key, value in _attributes(block).items()
    }
    declared = {
        classifier.get("name") or classifier.get("keys", ""): classifier.get("keys", "")
        for classifier in root.iterchildren("{*}classifier")
        if classifier.get("scope", "event") == "event"
    }
    sample = sample_of(_traces(file, options, []))
    known = {*LogHeader(sample).keys, *defaults}
    return LogHeader(sample, {n: split_keys(keys, known) for n, keys in declared.items()}, defaults)


def _traces(file: Opened, options: ReadOptions, notices: list[str]) -> Iterator[Case]:
    loose = 0
    trace = None
    for trace in stream_elements(file, "trace", options.encoding):
        parent = trace.getparent()
        if parent is None or parent.getparent() is not None:
            raise InputError(f"{file.name} is not valid XES: a trace is inside another element.")
        loose += sum(local_name(other) == "event" for other in trace.itersiblings(preceding=True))
        events = [_attributes(event) for event in trace.iterchildren("{*}event")]
        yield Case(_attributes(trace).get(NAME), events)
    if trace is not None:
        loose += sum(local_name(other) == "event" for other in trace.itersiblings())
    if loose:
        notices.append(f"Left out {counted(loose, 'event')} outside any trace.")


def _attributes(element: Element) -> dict[str, str]:
    """An element's own attributes; those nested in them describe something else."""
    return {
        key: value
        for child in element
        if (key := child.get("key")) is not None and (value := child.get("value")) is not None
    }
