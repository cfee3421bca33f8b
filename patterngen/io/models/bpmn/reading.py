"""Reading one process of a BPMN 2.0 file as a diagram."""

import json
import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from patterngen.errors import InputError
from patterngen.io.models.bpmn.diagram import ONCE, PROCESS, Diagram, Flow, Kind, Node, Rounds
from patterngen.io.models.names import choose, distinct_names, name_list, one_line
from patterngen.io.models.sizes import check_size
from patterngen.io.models.xml_elements import attribute, children, xml_safe
from patterngen.io.xml import Element, local_name

OUR_NAMESPACE = "urn:patterngen"
EXACT_NAME = f"{{{OUR_NAMESPACE}}}label"
"""Where our writer keeps, as JSON, a label that a name would not give back."""

_SUB_PROCESSES = ("subprocess", "transaction", "adhocsubprocess")
_KINDS: dict[str, Kind] = {
    **dict.fromkeys(_SUB_PROCESSES, "activity"),
    "callactivity": "activity",
    "startevent": "start",
    "endevent": "end",
    "intermediatethrowevent": "throw",
    "implicitthrowevent": "throw",
    "intermediatecatchevent": "catch",
    "boundaryevent": "boundary",
    "exclusivegateway": "xor",
    "eventbasedgateway": "xor",
    "parallelgateway": "and",
    "inclusivegateway": "or",
    "complexgateway": "or",
}
_MOST_ROUNDS = 20

_COMPLEX = "Complex gateways are read as inclusive ones, without their conditions: {}."
_CALLS = "Call activities count as single activities, without the process they call: {}."
_INSTANCES = "Multi-instance activities run their instances one after another: {}."
_UNCOUNTED = f"Loops of more than {_MOST_ROUNDS} rounds may run any number of times: {{}}."
_AD_HOC = "In ad-hoc sub-processes the activities run one at a time, in any order and number: {}."
_QUANTITY = "Start and completion quantities are taken as 1: {}."
_MESSAGES = "Message flows do not order the activities of one pool, and are ignored: {}."


def pool_names(root: Element) -> tuple[str, ...]:
    pools = {
        reference(p, "processRef"): attribute(p, "name")
        for p in _in_collaborations(root, "participant")
    }
    return distinct_names(
        pools.get(attribute(p, "id")) or attribute(p, "name") or attribute(p, "id") or "process"
        for p in _processes(root)
    )


def chosen_process(root: Element, pool: str | None) -> Element:
    """The only process that is not empty, or that of the named pool."""
    if not _processes(root) and children(root, "choreography"):
        raise InputError("It holds a choreography, which is not supported, and no process.")
    return _processes(root)[choose(pool_names(root), pool, "pool with activities")]


def read_diagram(root: Element, pool: str | None = None) -> Diagram:
    elements = list(_contents(chosen_process(root, pool), PROCESS))
    check_size(len(elements) // 2)  # About half of them are flows.
    reader = _NodeReader(root)
    nodes: dict[str, Node] = {}
    for element, scope in elements:
        if kind := _kind(element):
            node = reader.node(element, kind, scope)
            if node.id in nodes:
                raise InputError(f"Two nodes have the id {node.id!r}.")
            nodes[node.id] = node
    flows = _flows([element for element, _ in elements], nodes)
    for message in _in_collaborations(root, "messageflow"):
        ends = (reference(message, end) for end in ("sourceRef", "targetRef"))
        reader.notes[_MESSAGES] += [nodes[end].title for end in ends if end in nodes]
    notices = (notice.format(name_list(names)) for notice, names in reader.notes.items() if names)
    return Diagram(nodes, flows, tuple(notices))


def _in_collaborations(root: Element, name: str) -> list[Element]:
    return [found for part in children(root, "collaboration") for found in children(part, name)]


def _processes(root: Element) -> list[Element]:
    """The processes to choose from: those with activities, and not only called by another."""
    drawn = [p for p in children(root, "process") if any(map(_kind, p))]
    full = [p for p in drawn if any(_kind(e) == "activity" for e in p)] or drawn
    called = {reference(call, "calledElement") for call in root.iter("{*}callActivity")}
    called -= {reference(pool, "processRef") for pool in _in_collaborations(root, "participant")}
    return [p for p in full if attribute(p, "id") not in called] or full


def _contents(parent: Element, scope: str) -> Iterator[tuple[Element, str]]:
    for element in parent:
        yield element, scope
        if local_name(element).lower() in _SUB_PROCESSES:
            yield from _contents(element, attribute(element, "id"))


def _kind(element: Element) -> Kind | None:
    tag = local_name(element).lower()
    return "activity" if tag.endswith("task") else _KINDS.get(tag)


def reference(element: Element, name: str) -> str:
    """A reference to an id, without the namespace prefix that it may carry."""
    prefix, _, key = attribute(element, name).partition(":")
    return key if key and prefix in element.nsmap else attribute(element, name)


def _name(element: Element) -> str:
    name = one_line(attribute(element, "name"))
    kept = attribute(element, EXACT_NAME)
    with suppress(ValueError):
        if kept.startswith('"') and one_line(xml_safe(exact := json.loads(kept))) == name:
            return str(exact)
    return name


def _flag(element: Element, name: str, default: bool = False) -> bool:
    return (attribute(element, name).lower() or str(default).lower()) in ("true", "1")


def _number(text: str | None) -> int:
    """A whole number that is written out, or else 0."""
    found = re.fullmatch(r"\s*(?:=|[$#]\{)?\s*([0-9]{1,18})\s*\}?\s*", text or "")
    return int(found[1]) if found else 0


def _flows(elements: list[Element], nodes: dict[str, Node]) -> tuple[Flow, ...]:
    defaults = {attribute(e, "id"): reference(e, "default") for e in elements}
    tags = {attribute(e, "id"): local_name(e) for e in elements if attribute(e, "id")}
    flows = {}
    for number, element in enumerate(elements):
        if local_name(element).lower() != "sequenceflow":
            continue
        key = attribute(element, "id")
        source, target = reference(element, "sourceRef"), reference(element, "targetRef")
        if not source or not target:
            attached = nodes[source or target].title if (source or target) in nodes else key
            raise InputError(f"A sequence flow at {attached!r} has a loose end. Join or delete it.")
        for end in (source, target):
            if end not in nodes:
                what = f"a <{tags[end]}>, which is not supported" if end in tags else "no node"
                raise InputError(f"The sequence flow {key!r} touches {end!r}, and that is {what}.")
        flow = Flow(source, target)
        if key and key == defaults[source]:
            flow = Flow(source, target, "default")
        elif children(element, "conditionexpression"):
            flow = Flow(source, target, "condition")
        flows[key or number, source, target] = flow
    return tuple(flows.values())


class _NodeReader:
    """Reads nodes, and notes the names of those it reads under an assumption."""

    def __init__(self, root: Element) -> None:
        self.notes: dict[str, list[str]] = defaultdict(list)
        self.top_level = {attribute(e, "id"): e for e in root}
        self.drawn_processes = {attribute(p, "id") for p in children(root, "process") if len(p)}

    def node(self, element: Element, kind: Kind, scope: str) -> Node:
        tag = local_name(element).lower()
        if not attribute(element, "id"):
            raise InputError(f"The <{local_name(element)}> at line {element.sourceline} has no id.")
        if tag == "eventbasedgateway" and attribute(element, "eventGatewayType") == "Parallel":
            kind = "and"
        node = Node(attribute(element, "id"), kind, _name(element), scope)
        quantities = (_number(element.get(q)) for q in ("startQuantity", "completionQuantity"))
        for notice, applies in (
            (_COMPLEX, tag == "complexgateway"),
            (_AD_HOC, tag == "adhocsubprocess"),
            (
                _CALLS,
                tag == "callactivity"
                and reference(element, "calledElement") in self.drawn_processes,
            ),
            (_QUANTITY, max(quantities) > 1),
        ):
            if applies:
                self.notes[notice].append(node.title)
        if kind != "activity":
            return self._event(element, node)
        ad_hoc = tag == "adhocsubprocess" and any(map(_kind, element))
        aside = _flag(element, "triggeredByEvent") or _flag(element, "isForCompensation")
        rounds = Rounds(0, None) if ad_hoc else self._rounds(element, node.title)
        return replace(node, rounds=rounds, ad_hoc=ad_hoc, aside=aside)

    def _rounds(self, element: Element, title: str) -> Rounds:
        rounds = ONCE
        for loop in children(element, "standardloopcharacteristics"):
            most = _number(loop.get("loopMaximum")) or None
            rounds = Rounds(0 if _flag(loop, "testBefore") else 1, most)
        for loop in children(element, "multiinstanceloopcharacteristics"):
            count = max((_number(c.text) for c in children(loop, "loopcardinality")), default=0)
            fixed = count and not children(loop, "completioncondition")
            rounds = Rounds(count if fixed else 1, count or None)
            self.notes[_INSTANCES].append(title)
        if rounds.most is not None and rounds.most > _MOST_ROUNDS:
            self.notes[_UNCOUNTED].append(title)
            return Rounds(min(rounds.least, 1), None)
        return rounds

    def _event(self, element: Element, node: Node) -> Node:
        named = ((ref.text or "").strip() for ref in children(element, "eventdefinitionref"))
        triggers = {
            local_name(e).lower().removesuffix("eventdefinition"): e
            for e in (*element, *(self.top_level[key] for key in named if key in self.top_level))
            if local_name(e).lower().endswith("eventdefinition")
        }
        deciding = ("terminate", "error", "cancel", "escalation", "link", "compensate")
        trigger = next((t for t in (*deciding, *triggers) if t in triggers), "")
        code = ""
        if trigger == "link":
            code = attribute(triggers[trigger], "name")
        elif trigger:
            code = reference(triggers[trigger], f"{trigger}Ref")
        return replace(
            node,
            trigger=trigger,
            code=code,
            attached=reference(element, "attachedToRef"),
            interrupts=_flag(element, "cancelActivity", True),
            aside=node.kind == "boundary" and trigger == "compensate",
        )
