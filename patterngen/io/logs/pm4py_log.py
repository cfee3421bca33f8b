"""pm4py's EventLog, taken by its shape so that pm4py need not be imported."""

from collections.abc import Iterator
from typing import Any

from patterngen.io.logs import Pulse
from patterngen.io.logs.options import ReadOptions
from patterngen.io.logs.traces import NAME, Case, LogHeader, TraceReader, sample_of
from patterngen.log import Log


def is_event_log(source: object) -> bool:
    return any(kind.__name__ == "EventLog" for kind in type(source).__mro__)


def read_event_log(log: Any, options: ReadOptions, name: str, pulse: Pulse) -> Log:
    reader = TraceReader(event_log_header(log), options, name, pulse)
    return reader.read(_traces(log), name)


def event_log_header(log: Any) -> LogHeader:
    defaults = _texts(log.omni_present.get("event", {}))
    return LogHeader(sample_of(_traces(log)), log.classifiers, defaults)


def _traces(log: Any) -> Iterator[Case]:
    for trace in log:
        yield Case(_texts(trace.attributes).get(NAME), [_texts(event) for event in trace])


def _texts(attributes: Any) -> dict[str, str]:
    texts = {}
    for key, value in attributes.items():
        if isinstance(value, dict):  # An attribute with others nested in it.
            value = value.get("value")
        if isinstance(value, str) or str(value) not in ("None", "nan", "NaT", "<NA>"):
            texts[key] = str(value).encode(errors="backslashreplace").decode()
    return texts
