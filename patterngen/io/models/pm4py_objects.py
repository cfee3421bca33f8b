"""Taking pm4py's nets, diagrams and trees by their class names, without importing pm4py."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from patterngen.errors import InputError
from patterngen.io.models.bpmn.diagram import ONCE, PROCESS, Diagram, Flow, Kind, Node, Rounds
from patterngen.io.models.bpmn.origin import net_with_origin
from patterngen.io.models.completion import with_markings
from patterngen.io.models.names import Ids, choose, distinct_names
from patterngen.io.models.pnml.reading import special_arc
from patterngen.io.models.process_trees import Operator, TreeNode, net_of_tree
from patterngen.io.models.sizes import tokens
from patterngen.net import Net, Tokens, Transition

_OPERATORS: dict[str, Operator] = {
    "SEQUENCE": "sequence",
    "XOR": "xor",
    "PARALLEL": "and",
    "OR": "or",
    "INTERLEAVING": "interleaved",
    "LOOP": "loop",
}
_KINDS: dict[str, Kind] = {
    "Activity": "activity",
    "StartEvent": "start",
    "EndEvent": "end",
    "IntermediateThrowEvent": "throw",
    "IntermediateCatchEvent": "catch",
    "BoundaryEvent": "boundary",
    "ExclusiveGateway": "xor",
    "EventBasedGateway": "xor",
    "ParallelGateway": "and",
    "InclusiveGateway": "or",
}


def net_of_object(model: Any, pool: str | None = None) -> Net | None:
    """The net of one of pm4py's models, or None for anything else."""
    if isinstance(model, tuple | list) and 0 < len(model) <= 3 and _is(model[0], "PetriNet"):
        return _of_petri_net(*model)
    if _is(model, "PetriNet"):
        return _of_petri_net(model)
    if _is(model, "POWL"):
        raise InputError("POWL models are not supported. Use pm4py.convert_to_petri_net first.")
    if _is(model, "ProcessTree"):
        return _of_tree(model)
    return net_with_origin(_diagram(model, pool)) if _is(model, "BPMN") else None


def _classes(thing: object) -> list[str]:
    return [kind.__name__ for kind in type(thing).__mro__]


def _is(thing: object, name: str) -> bool:
    return name in _classes(thing)


def _of_petri_net(net: Any, initial: Any = None, final: Any = None) -> Net:
    # pm4py keeps nodes in sets, and lets them share a name.
    ids = Ids()
    places = {p: ids.new(str(p.name)) for p in sorted(net.places, key=lambda p: str(p.name))}

    def marking(counts: Any) -> Tokens:
        if not isinstance(counts, Mapping) or any(place not in places for place in counts):
            raise InputError("A marking or an arc refers to something that is no place of the net.")
        return tuple(sorted(tokens({places[place]: int(count) for place, count in counts.items()})))

    def arc_tokens(arcs: Any, end: str) -> Tokens:
        for arc in arcs:
            kind = arc.properties.get("arctype") or type(arc).__name__.lower().removesuffix("arc")
            if kind in ("reset", "inhibitor"):
                raise special_arc(kind, str(arc.source.name), str(arc.target.name))
        return tuple(sorted(t for arc in arcs for t in marking({getattr(arc, end): arc.weight})))

    transitions = tuple(
        Transition(
            ids.new(str(t.name)),
            _label(t.label),
            arc_tokens(t.in_arcs, "source"),
            arc_tokens(t.out_arcs, "target"),
        )
        for t in sorted(net.transitions, key=lambda t: (str(t.name), str(t.label)))
    )
    finals = tuple(
        marking(m or {}) for m in (final if isinstance(final, list | tuple) else [final])
    )
    return with_markings(Net(tuple(places.values()), transitions, marking(initial or {}), finals))


def _label(label: object) -> str | None:
    return None if label is None or label == "" else str(label)


def _of_tree(root: Any) -> Net:
    nodes: dict[str, TreeNode] = {}
    todo = [root]
    while todo:
        tree = todo.pop()
        if str(id(tree)) in nodes:
            continue
        name = tree.operator.name if tree.operator else None
        if tree.children and name not in _OPERATORS:
            raise InputError(f"The tree's operator {name} is not supported.")
        below = tuple(str(id(child)) for child in tree.children)
        nodes[str(id(tree))] = TreeNode(
            _OPERATORS.get(name or "", "leaf"), _label(tree.label), below
        )
        todo += tree.children
    return net_of_tree(nodes, str(id(root)))


def _diagram(model: Any, pool: str | None) -> Diagram:
    things = sorted(model.get_nodes(), key=lambda thing: str(thing.get_id()))
    boxes = {str(thing.get_id()) for thing in things if _is(thing, "SubProcess")}
    nodes = {node.id: node for thing in things if (node := _node(thing))}
    ends = [
        (str(flow.get_source().get_id()), str(flow.get_target().get_id()))
        for flow in model.get_flows()
        if not _is(flow, "MessageFlow") and not _is(flow, "Association")
    ]
    for key in (key for pair in ends for key in pair if key not in nodes):
        raise InputError(f"A sequence flow touches {key!r}, a kind of node that is not supported.")

    # A process's id tells pools apart only where each has its own start; miners set it loosely.
    starts = [n.scope for n in nodes.values() if n.kind == "start" and n.scope not in boxes]
    processes = list(dict.fromkeys(starts))
    if len(processes) > 1:
        titles = {t.process_ref: t.get_name() for t in things if _is(t, "Participant")}
        names = distinct_names(titles.get(process) or process for process in processes)
        del processes[choose(names, pool, "pool")]
        whole = Diagram(nodes, ())
        others = {node.id for process in processes for node in whole.inside(process)}
        nodes = {key: node for key, node in nodes.items() if key not in others}
    return Diagram(
        {key: n if n.scope in boxes else replace(n, scope=PROCESS) for key, n in nodes.items()},
        tuple(Flow(source, target) for source, target in sorted(ends) if source in nodes),
    )


def _node(thing: Any) -> Node | None:
    kind = next((_KINDS[name] for name in _classes(thing) if name in _KINDS), None)
    if kind is None:
        return None
    trigger = re.match("Terminate|Error|Cancel|", type(thing).__name__)
    return Node(
        str(thing.get_id()),
        kind,
        _label(thing.get_name()) or "",
        str(thing.get_process()),
        # Split Miner 2.0 marks a self-loop so.
        rounds=Rounds(1, None) if getattr(thing, "_sm_looped", False) else ONCE,
        trigger=trigger[0].lower() if trigger else "",
        attached=str(thing.get_activity()) if kind == "boundary" else "",
    )
