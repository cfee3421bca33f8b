"""Binding a net to a log: which labels are silent, and which activity each of the others names."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from enum import Enum

from patterngen.log import Log
from patterngen.messages import abridged
from patterngen.net import Net

_LIFECYCLE = re.compile(
    r"(.+?)\s*(?:\+|\\n|(\())\s*(|complete|start|schedule|assign|reassign|suspend|resume"
    r"|withdraw|autoskip|manualskip|ate_abort|pi_abort|abort_activity|abort_case)\s*(?(2)\)\s*)",
    re.IGNORECASE | re.DOTALL,
)
"""`name+stage`, `name\\nstage` or `name (stage)`. The groups are the name, `(` and the stage."""
_ROUTING = re.compile(
    r"""
      (tau|τ|ε|skip|silent|invisible|hidden|\$invisible\$) ([ _.-]?\d+)*
    | (t|tr|trans|transition|n|inv|hid|loop|init_loop) ([ _.-]?\d+)+ (_op_\d+)?
    | (tau|τ) [ _-]? (split|join|start|end|from\ tree) ([ _.-]?\d+)*
    | (and|x?or) [ _-]? (split|join) ([ _.-]?\d+)*
    | (exclusive|parallel|inclusive)? gateway _ [0-9a-z]+
    | (sid-|node_|id|sfl_)? [0-9a-f]{8} (-[0-9a-f]{4}){3} -[0-9a-f]{12}   # An id for a name
    | (decision|merge|fork|join) \.s\d+ \. \S+      # IBM WebSphere's gateways
    | \[(start|end)\] \+? (complete)? | artificial\ ?(start|end)(task)? (\+complete)? | [▶■]
    """,
    re.IGNORECASE | re.VERBOSE,
)
"""The names that tools give to transitions which stand for no activity."""


class _Reading(Enum):
    """What became of a label, as the notice that says so."""

    ROUTING = "Taken as silent, because they look like routing and the log lacks them: {}."
    LEFT_OUT = "Taken as silent, because the log has no start or other lifecycle events: {}."
    ENDING = "Matched to the log's activities without their lifecycle ending: {}."
    MATCHED = "Matched to activities that the log spells differently: {}."
    AMBIGUOUS = "Not matched, because other names differ from them only in case or spacing: {}."
    ABSENT = "In the model but not in the log: {}. Map each to an activity or mark it silent."


@dataclass(frozen=True)
class Mismatch:
    """The names that only one of a bound net and its log has, sorted."""

    only_in_model: tuple[str, ...]
    only_in_log: tuple[str, ...]


def mismatch(net: Net, log: Log) -> Mismatch:
    labels, activities = set(net.labels), set(log.activities)
    return Mismatch(tuple(sorted(labels - activities)), tuple(sorted(activities - labels)))


def bind(net: Net, log: Log, mapping: Mapping[str, str | None] | None = None) -> Net:
    """The net with each label settled against the log, and notices of what was assumed.

    `mapping` gives a label its activity, or None to make it silent. Labels that the net lacks
    are passed over, so that one mapping can serve several nets.
    """
    known = _Spellings(log.activities)
    net = _with_recorded_events(net, known, mapping or {})
    chosen = {label: mapping[label] for label in net.labels if mapping and label in mapping}
    labels, activities = set(net.labels), set(log.activities)
    numbered = _numbered_tasks(net, log)
    settled: dict[str | None, str | None] = {None: None}
    readings = defaultdict(list)
    for label in net.labels:
        if label in chosen or label in activities or label in net.literal:
            settled[label] = chosen.get(label, label)
        else:
            settled[label], reading = _settle(label, labels, known, log.keeps_starts)
            if reading is _Reading.ROUTING and label in numbered:
                settled[label], reading = label, _Reading.ABSENT
                chosen[label] = label  # So that it stays visible in a saved net too.
            matched = f" as {settled[label]!r}" if reading is _Reading.MATCHED else ""
            readings[reading].append(f"{label!r}{matched}")

    notices = [r.value.format(abridged(readings[r])) for r in _Reading if readings[r]]
    if activities.isdisjoint(settled.values()):
        notices.insert(0, _nothing_shared(log))
    return replace(
        net,
        transitions=tuple(replace(t, label=settled[t.label]) for t in net.transitions),
        notices=tuple(dict.fromkeys([*net.notices, *notices])),
        literal=net.literal | {name for name in chosen.values() if name is not None},
    )


def _spaced(name: str) -> str:
    """The name with one space for each run of white space, and for ProM's written `\\n`."""
    visible = re.sub("[\u00ad\u200b\ufeff]", "", unicodedata.normalize("NFC", name))
    return " ".join(visible.replace("\\n", " ").split())


def _folded(name: str) -> str:
    return _spaced(name).casefold()


def _grouped(names: Iterable[str], key: Callable[[str], str]) -> dict[str, list[str]]:
    groups = defaultdict(list)
    for name in names:
        groups[key(name)].append(name)
    return groups


class _Spellings:
    """A log's activities, by ever looser spellings."""

    def __init__(self, activities: tuple[str, ...]) -> None:
        self._levels = [(key, _grouped(activities, key)) for key in (str, _spaced, _folded)]

    def find(self, *spellings: str) -> list[str]:
        """The activities that come closest to one of the spellings."""
        found = (groups.get(key(s)) for key, groups in self._levels for s in spellings)
        return next(filter(None, found), [])


def _with_recorded_events(net: Net, known: _Spellings, mapping: Mapping[str, str | None]) -> Net:
    """Make activities of the BPMN events that the log has, or that the mapping gives one.

    An event with the name of a task stays silent, since the task stands for that activity.
    """
    if net.origin is None:
        return net
    taken = {_folded(label) for label in net.labels}

    def is_recorded(name: str) -> bool:
        if name in mapping:
            return mapping[name] is not None and name not in net.labels
        return _folded(name) not in taken and bool(known.find(name, f"{name}+complete"))

    names = list(filter(is_recorded, net.origin.silent_events(net)))
    if not names:
        return net
    new = net.origin.with_events(net, names)
    if shown := [repr(name) for name in names if name in new.labels]:
        notice = f"Events count as activities, because the log records them: {abridged(shown)}."
        return replace(new, notices=(*new.notices, notice))
    return net


def _numbered_tasks(net: Net, log: Log) -> set[str]:
    """A diagram's tasks that differ from an activity only by a number, as `t4` does from `t3`.

    BPMN routes with gateways, so these are activities that the log happens to lack.
    """

    def stem(name: str) -> str:
        return re.sub(r"\d+$", "0", _folded(name))

    stems = set(map(stem, log.activities)) if net.origin else set()
    return {label for label in net.labels if stem(label) in stems}


def _settle(
    label: str, labels: set[str], known: _Spellings, keeps_starts: bool
) -> tuple[str | None, _Reading]:
    """Read one of the net's `labels` that the log does not have as it stands."""
    ending = _LIFECYCLE.fullmatch(label)
    name, stage = (ending[1], ending[3].lower() or "complete") if ending else (label, "complete")
    found = known.find(label, f"{name}+{stage}")
    if ending and ending[2] and not known.find(name):  # "Job (start)" may be a name of its own.
        ending, name, stage = None, label, "complete"
    if not found and stage != "complete" and not keeps_starts:
        return None, _Reading.LEFT_OUT
    found = found or known.find(name)
    if not found:
        routing = _ROUTING.fullmatch(_spaced(label))
        return (None, _Reading.ROUTING) if routing else (label, _Reading.ABSENT)
    # A net with both `a` and `A` tells them apart, even if this log has only one of them.
    told_apart = not ending and found[0] in labels and _spaced(found[0]) != _spaced(label)
    if len(found) > 1 or told_apart:
        return label, _Reading.AMBIGUOUS
    return found[0], _Reading.ENDING if found[0] == name else _Reading.MATCHED


def _nothing_shared(log: Log) -> str:
    example = f" The log has names such as {log.activities[0]!r}." if log.activities else ""
    return (
        "Warning: the model shares no label with the log, so its score says nothing. "
        f"Check that they belong together, or map the labels.{example}"
    )
