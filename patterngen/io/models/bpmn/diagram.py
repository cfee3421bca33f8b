"""One BPMN process, reduced to what decides the order of its activities."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, TypeVar

Kind = Literal["activity", "start", "end", "throw", "catch", "boundary", "xor", "and", "or"]
_Item = TypeVar("_Item")

PROCESS = ""
"""The scope of the nodes that are in no sub-process."""


@dataclass(frozen=True, slots=True)
class Rounds:
    """How often an activity runs each time it is reached."""

    least: int = 1
    most: int | None = 1


ONCE = Rounds()


@dataclass(frozen=True, slots=True)
class Node:
    id: str
    kind: Kind
    name: str = ""
    scope: str = PROCESS
    """The sub-process that holds it. An activity that is no node's scope is a task."""
    rounds: Rounds = ONCE
    trigger: str = ""
    """An event's type: terminate, error, link, timer and so on."""
    code: str = ""
    """Which error, escalation or link; "" for any."""
    attached: str = ""
    """The activity of a boundary event."""
    interrupts: bool = True
    ad_hoc: bool = False
    aside: bool = False
    """Whether it runs outside the flow: an event sub-process, or a compensation."""
    recorded: bool = False
    """Whether it is an event that counts as the activity of its name."""

    @property
    def is_named_event(self) -> bool:
        is_event = self.kind in ("start", "end", "throw", "catch", "boundary")
        return is_event and bool(self.name) and self.trigger != "link"

    @property
    def title(self) -> str:
        return " ".join(self.name.split()) or self.id


@dataclass(frozen=True, eq=False, slots=True)
class Flow:
    source: str
    target: str
    when: Literal["always", "condition", "default"] = "always"


@dataclass(frozen=True)
class Diagram:
    nodes: Mapping[str, Node]
    flows: tuple[Flow, ...]
    notices: tuple[str, ...] = ()

    @cached_property
    def incoming(self) -> Mapping[str, list[Flow]]:
        return _grouped((flow.target, flow) for flow in self.flows)

    @cached_property
    def outgoing(self) -> Mapping[str, list[Flow]]:
        return _grouped((flow.source, flow) for flow in self.flows)

    @cached_property
    def members(self) -> Mapping[str, list[Node]]:
        """The nodes directly in each scope."""
        return _grouped((node.scope, node) for node in self.nodes.values())

    @cached_property
    def boundaries(self) -> Mapping[str, list[Node]]:
        """The boundary events of each activity."""
        return _grouped((n.attached, n) for n in self.nodes.values() if n.kind == "boundary")

    def inside(self, scope: str) -> Iterator[Node]:
        """The nodes in a scope, at any depth."""
        for node in self.members[scope]:
            yield node
            yield from self.inside(node.id)

    def around(self, key: str) -> Iterator[str]:
        """The scopes that hold a node, innermost first."""
        while key != PROCESS:
            key = self.nodes[key].scope
            yield key

    def before(self, key: str) -> list[str]:
        node = self.nodes[key]
        return (
            [node.attached] if node.kind == "boundary" else [f.source for f in self.incoming[key]]
        )

    def after(self, key: str) -> list[str]:
        return [f.target for f in self.outgoing[key]] + [n.id for n in self.boundaries[key]]

    def optional(self, key: str) -> list[Flow]:
        """The flows of which a node's token takes some, as at an inclusive split."""
        flows, kind = self.outgoing[key], self.nodes[key].kind
        if kind in ("xor", "and") or len(flows) < 2:
            return []
        conditional = [flow for flow in flows if flow.when == "condition"]
        others = [flow for flow in flows if flow.when != "default"]
        # A default flow implies that the others have conditions, even if none is written.
        return others if kind == "or" or (not conditional and others != flows) else conditional

    def entries(self, scope: str) -> list[list[Node]]:
        """The ways in which a scope can start, each with the nodes that get a token."""
        free = [n for n in self.members[scope] if not self.before(n.id)]
        starts = [n for n in self.members[scope] if n.kind == "start"]
        if scope != PROCESS and self.nodes[scope].ad_hoc:
            return [[node] for node in free]
        if starts:
            return [[start, *(n for n in free if n.kind == "activity")] for start in starts]
        return [free] if free else []

    def catcher(self, event: Node) -> Node | None:
        """The nearest boundary event that catches what this event throws."""
        if event.kind in ("end", "throw") and event.trigger in ("error", "escalation", "cancel"):
            for scope in self.around(event.id):
                alike = [b for b in self.boundaries[scope] if b.trigger == event.trigger]
                exact = [b for b in alike if b.code == event.code]
                if found := exact or [b for b in alike if not b.code or not event.code]:
                    return found[0]
        return None


def _grouped(pairs: Iterable[tuple[str, _Item]]) -> Mapping[str, list[_Item]]:
    """The items by their key. Any other key has none."""
    groups = defaultdict(list)
    for key, item in pairs:
        groups[key].append(item)
    return groups
