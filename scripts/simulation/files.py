"""Logs as XES and CSV."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime

from lxml import etree

from patterngen.log import Log
from simulation.claims import Work

Event = Mapping[str, str | datetime]

_EXTENSIONS = {
    "concept": "Concept",
    "lifecycle": "Lifecycle",
    "org": "Organizational",
    "time": "Time",
}


def xes_of_log(log: Log) -> bytes:
    traces = (v.activities for v in log.variants for _ in range(v.count))
    cases = {
        str(number): [{"concept:name": activity} for activity in trace]
        for number, trace in enumerate(traces, 1)
    }
    return _xes(log.name, cases, ["concept"])


def xes_of_work(name: str, cases: Mapping[str, Sequence[Work]]) -> bytes:
    return _xes(name, {case: _events(done) for case, done in cases.items()}, _EXTENSIONS)


def csv_of_work(cases: Mapping[str, Sequence[Work]]) -> bytes:
    text = io.StringIO()
    table = csv.writer(text, lineterminator="\n")
    table.writerow(["Case ID", "Activity", "Start Timestamp", "Complete Timestamp", "Role"])
    for case, done in cases.items():
        for work in done:
            times = (f"{time:%Y-%m-%d %H:%M:%S}" for time in (work.start, work.end))
            table.writerow([case, work.activity, *times, work.team])
    return text.getvalue().encode("utf-8")


def _events(done: Sequence[Work]) -> list[Event]:
    steps = [(work.start, "start", work) for work in done]
    steps += [(work.end, "complete", work) for work in done]
    return [
        {
            "concept:name": work.activity,
            "lifecycle:transition": stage,
            "org:role": work.team,
            "time:timestamp": time,
        }
        for time, stage, work in sorted(steps, key=lambda step: step[0])
    ]


def _xes(name: str, cases: Mapping[str, Sequence[Event]], prefixes: Iterable[str]) -> bytes:
    root = etree.Element("log", {"xes.version": "1.0"})
    for prefix in prefixes:
        uri = f"http://www.xes-standard.org/{prefix}.xesext"
        etree.SubElement(root, "extension", name=_EXTENSIONS[prefix], prefix=prefix, uri=uri)
    etree.SubElement(root, "string", key="concept:name", value=name)
    for case, events in cases.items():
        trace = etree.SubElement(root, "trace")
        etree.SubElement(trace, "string", key="concept:name", value=case)
        for event in events:
            element = etree.SubElement(trace, "event")
            for key, value in event.items():
                if isinstance(value, datetime):
                    etree.SubElement(element, "date", key=key, value=value.isoformat())
                else:
                    etree.SubElement(element, "string", key=key, value=value)
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", pretty_print=True)
