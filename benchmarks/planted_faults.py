"""Random processes, logs played from them, and copies with one fault planted."""

from collections.abc import Iterator
from itertools import count, pairwise
from random import Random
from typing import Literal, NamedTuple

from patterngen.io.models.process_trees import Operator, TreeNode, net_of_tree
from patterngen.log import Log, log_of
from patterngen.net import Net

FaultKind = Literal["no loop", "in sequence", "repeatable", "optional", "in parallel"]
TOO_TIGHT: tuple[FaultKind, ...] = ("no loop", "in sequence")
TOO_LOOSE: tuple[FaultKind, ...] = ("repeatable", "optional", "in parallel")

_OPERATORS: dict[Operator, int] = {"sequence": 5, "xor": 2, "and": 2, "loop": 1}
"""With their odds."""
_AGAIN = 0.35
"""The chance of each further round of a loop."""


class Process(NamedTuple):
    operator: Operator
    children: tuple["Process", ...] = ()
    label: str | None = None

    @property
    def activities(self) -> frozenset[str]:
        own = frozenset([self.label] if self.label else [])
        return own.union(*(child.activities for child in self.children))


SKIP = Process("leaf")


class Fault(NamedTuple):
    kind: FaultKind
    activities: frozenset[str]
    process: Process


def random_process(draw: Random, least: int = 10, most: int = 22) -> Process:
    return _block(draw, [f"a{k:02}" for k in range(draw.randint(least, most))], "sequence", False)


def widest_parallel(process: Process) -> int:
    """The most activities in one parallel block."""
    own = len(process.activities) if process.operator == "and" else 0
    return max([own, *map(widest_parallel, process.children)])


def _block(draw: Random, labels: list[str], operator: Operator, looped: bool) -> Process:
    if operator == "loop":
        redo = len(labels) > 2 and draw.random() < 0.5
        body = _child(draw, labels[: len(labels) - redo], operator, True)
        return Process("loop", (body, Process("leaf", label=labels[-1]) if redo else SKIP))
    width = draw.randint(2, min(len(labels), 6 if operator == "sequence" else 3))
    cuts = [0, *sorted(draw.sample(range(1, len(labels)), width - 1)), len(labels)]
    children = (_child(draw, labels[a:b], operator, looped) for a, b in pairwise(cuts))
    return Process(operator, tuple(children))


def _child(draw: Random, labels: list[str], parent: Operator, looped: bool) -> Process:
    if len(labels) == 1:
        leaf, luck = Process("leaf", label=labels[0]), draw.random()
        if parent == "sequence" and luck < 0.1:
            return Process("xor", (leaf, SKIP))
        return Process("loop", (leaf, SKIP)) if luck > 0.92 and not looped else leaf
    # A loop holds no other, and a few activities at most, as in real processes.
    barred = {parent, "loop" if looped or len(labels) > 5 else parent}
    allowed = [operator for operator in _OPERATORS if operator not in barred]
    (operator,) = draw.choices(allowed, [_OPERATORS[operator] for operator in allowed])
    return _block(draw, labels, operator, looped)


def played(process: Process, draw: Random, cases: int = 1000, noise: float = 0.02) -> Log:
    """In a share of `noise` of the cases, two neighbours are swapped or an event is missing."""
    traces = [_play(process, draw) for _ in range(cases)]
    for trace in traces:
        if draw.random() < noise and len(trace) > 1:
            k = draw.randrange(len(trace) - 1)
            if draw.random() < 0.5:
                trace[k], trace[k + 1] = trace[k + 1], trace[k]
            else:
                del trace[draw.randrange(len(trace))]
    return log_of(traces)


def _play(process: Process, draw: Random) -> list[str]:
    operator, children, label = process
    if operator == "leaf":
        return [label] if label else []
    if operator == "xor":
        return _play(draw.choice(children), draw)
    if operator == "loop":
        trace = _play(children[0], draw)
        while draw.random() < _AGAIN:
            trace += _play(children[1], draw) + _play(children[0], draw)
        return trace
    parts = [_play(child, draw) for child in children]
    turns = [k for k, part in enumerate(parts) for _ in part]
    if operator == "and":
        draw.shuffle(turns)
    return [parts[k].pop(0) for k in turns]


def faults_in(process: Process, looped: bool = False) -> Iterator[Fault]:
    """Every fault that can be planted. A step within a loop is repeatable already."""
    operator, children, label = process
    if operator == "loop":
        yield Fault("no loop", process.activities, children[0])
    if operator == "and":
        yield Fault("in sequence", process.activities, Process("sequence", children))
    if label and not looped:
        yield Fault("repeatable", process.activities, Process("loop", (process, SKIP)))

    def with_child(start: int, stop: int, child: Process) -> Process:
        return Process(operator, (*children[:start], child, *children[stop:]))

    for k, child in enumerate(children):
        if child.label and operator in ("sequence", "and"):
            skippable = Process("xor", (child, SKIP))
            yield Fault("optional", child.activities, with_child(k, k + 1, skippable))
        if k and child.label and children[k - 1].label and operator == "sequence":
            both = Process("and", children[k - 1 : k + 1])
            yield Fault("in parallel", both.activities, with_child(k - 1, k + 1, both))
        for fault in faults_in(child, looped or operator == "loop"):
            yield fault._replace(process=with_child(k, k + 1, fault.process))


def net_of_process(process: Process) -> Net:
    nodes: dict[str, TreeNode] = {}
    keys = map(str, count())

    def enter(node: Process) -> str:
        key = next(keys)
        nodes[key] = TreeNode(node.operator, node.label, tuple(map(enter, node.children)))
        return key

    return net_of_tree(nodes, enter(process))
