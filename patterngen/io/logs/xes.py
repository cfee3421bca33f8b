"""XES (IEEE 1849), in any form that XML allows."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain

from patterngen.errors import InputError
from patterngen.io.limits import MB
from patterngen.io.logs import Pulse
from patterngen.io.logs.options import ReadOptions
from patterngen.io.logs.traces import NAME, Case, LogHeader, TraceReader, sample_of, split_keys
from patterngen.io.logs.xes_plain import NotPlain, add_plain_traces
from patterngen.io.logs.xes_scan import is_ready
from patterngen.io.source import Opened
from patterngen.io.xml import Element, stream_elements
from patterngen.kernels import dispatch
from patterngen.log import Log
from patterngen.messages import counted

_USUAL_PACKING = 25
_WORTH_LOADING, _WORTH_COMPILING = 2 * MB, 40 * MB


def read_xes(file: Opened, options: ReadOptions, pulse: Pulse) -> Log:
    header = xes_header(file, options)
    size = file.outer_size * (1 if file.stream is file.outer else _USUAL_PACKING)
    if _is_worth_a_kernel(size):
        with suppress(NotPlain):
            reader = TraceReader(header, options, file.name, pulse)
            add_plain_traces(file, size, options.encoding, reader)
            return reader.log(file.stem)
    reader = TraceReader(header, options, file.name, pulse)
    elements = stream_elements(file, "trace", options.encoding)
    return reader.read(_cases(elements, file.name, reader.notices), file.stem)


def _is_worth_a_kernel(size: int) -> bool:
    """A small file is read before the kernel is loaded, and a larger one before it is compiled."""
    can_wait = size > _WORTH_COMPILING and dispatch.COMPILE != "never"
    return can_wait or (size > _WORTH_LOADING and is_ready())


def xes_header(file: Opened, options: ReadOptions) -> LogHeader:
    elements = stream_elements(file, "trace", options.encoding)
    first = next(elements, None)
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
    sample = sample_of(_cases(chain([first], elements), file.name, []))
    known = {*LogHeader(sample).keys, *defaults}
    return LogHeader(sample, {n: split_keys(keys, known) for n, keys in declared.items()}, defaults)


def _cases(elements: Iterable[Element], name: str, notices: list[str]) -> Iterator[Case]:
    loose = 0
    trace = None
    for trace in elements:
        parent = trace.getparent()
        if parent is None or parent.getparent() is not None:
            raise InputError(f"{name} is not valid XES: a trace is inside another element.")
        loose += len(list(trace.itersiblings("{*}event", preceding=True)))
        events = [_attributes(event) for event in trace.iterchildren("{*}event")]
        yield Case(_attributes(trace).get(NAME), events)
    if trace is not None:
        loose += len(list(trace.itersiblings("{*}event")))
    if loose:
        notices.append(f"Left out {counted(loose, 'event')} outside any trace.")


def _attributes(element: Element) -> dict[str, str]:
    """An element's own attributes; those nested in them describe something else."""
    return {
        key: value
        for child in element
        if (key := child.get("key")) is not None and (value := child.get("value")) is not None
    }
