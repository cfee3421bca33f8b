"""Reading an event log from any source."""

from typing import Any

from lxml import etree

from patterngen.io.options import ReadOptions
from patterngen.io.source import opened
from patterngen.io.xml import SAFE, xml_chunks
from patterngen.log import Log, log_of
from patterngen.progress import Progress, no_progress

_DEFAULTS = ReadOptions()


def read_log(
    source: Any,
    options: ReadOptions = _DEFAULTS,
    *,
    name: str | None = None,
    progress: Progress = no_progress,
) -> Log:
    """Read an XES log."""
    if isinstance(source, Log):
        return source
    traces = []
    with opened(source, name) as file:
        parser = etree.XMLPullParser(tag="{*}trace", **SAFE)
        for chunk in xml_chunks(file):
            progress("Reading the log", file.share())
            parser.feed(chunk)
            for _, trace in parser.read_events():
                events = [
                    {a.get("key"): a.get("value") for a in e}
                    for e in trace.iterchildren("{*}event")
                ]
                dropped = () if options.lifecycle == "all" else ("start", "schedule", "assign")
                traces.append(
                    [
                        e["concept:name"]
                        for e in events
                        if e.get("lifecycle:transition", "").lower() not in dropped
                    ]
                )
                trace.clear()
        parser.close()
        return log_of(traces, file.stem)
