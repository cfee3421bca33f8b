"""pm4py as its own users call it, on every case."""

import pm4py
from pm4py.objects.log.obj import Event, EventLog, Trace

from patterngen import read_model


def event_log(log):
    traces = (variant.activities for variant in log.variants for _ in range(variant.count))
    return EventLog([Trace([Event({"concept:name": a}) for a in trace]) for trace in traces])


def split(log, **settings):
    return read_model(pm4py.discover_bpmn_split_miner(event_log(log), **settings))


def inductive(log, noise):
    return read_model(pm4py.discover_process_tree_inductive(event_log(log), noise))
