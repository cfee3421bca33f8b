"""The diagram of any net, with the same complete runs.

A place becomes an exclusive gateway, and a transition a parallel join, its task if it has a label,
and a parallel split. A token in the diagram chooses its transition as it enters the place. Every
run of the net has the right choices, and a wrong one never lets the diagram finish, so the
languages are equal. Only where the net is not free-choice can a choice be wrong.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from patterngen.errors import InputError
from patterngen.io import limits
from patterngen.io.models.bpmn.picture.gateway_graph import GatewayGraph, Vertex, can_get_stuck
from patterngen.io.models.bpmn.picture.shapes import Connector, Picture, Shape
from patterngen.io.models.names import Ids, name_list
from patterngen.io.models.reduction import outline
from patterngen.io.models.token_game import WORK, piles_up, reach, steps_of
from patterngen.net import Net, Tokens, Transition

_NO_RUN = "The net has no complete run, so no BPMN diagram stands for it."
_ID_STEMS = {"task": "Activity", "start": "Event", "end": "Event"}


def made_picture(net: Net) -> Picture:
    """A picture without coordinates, of tasks, one start, one end and plain gateways."""
    if net.size > limits.NET_NODES:
        raise limits.past_limit("A diagram", f"{limits.NET_NODES:,} places, transitions and arcs")
    closed = _useful(_closed(net))
    graph = _graph(closed, with_tasks=True)
    own = {*net.places, *(t.id for t in net.transitions)}
    order = _from_start(next(iter(graph.vertices)))
    ids = {v: f"{_ID_STEMS.get(v.kind, 'Gateway')}_{n}" for n, v in enumerate(order, 1)}
    shapes = tuple(
        Shape(ids[v], v.kind, v.activity or "", activity=v.activity, parts=frozenset(v.parts & own))
        for v in order
    )
    connectors = tuple(
        Connector(f"Flow_{n}", ids[e.source], ids[e.target], parts=frozenset(e.parts & own))
        for n, e in enumerate((edge for v in order for edge in v.outgoing), 1)
    )
    return Picture(shapes, connectors, _notices(net, closed))


def _closed(net: Net) -> Net:
    """The net from one start place to one end place, which only a complete run fills.

    A diagram is done when no token is left. Where that could be too early or too often, a further
    token runs from the start to the end, and each transition without inputs borrows it.
    """
    ids = Ids([*net.places, *(t.id for t in net.transitions)])
    start, end, running = ids.new("start"), ids.new("end"), ids.new("running")
    merge = _end_merge(net)
    guard = () if _has_arcs_throughout(net) and (merge or _ends_once(net)) else (running,)
    opening = Transition(ids.new("open"), None, (start,), net.initial + guard)
    closing = [Transition(ids.new("close"), None, f + guard, (end,)) for f in net.finals]
    body = (
        replace(t, outputs=t.outputs or (end,))
        if t.inputs
        else replace(t, inputs=guard, outputs=t.outputs + guard)
        for t in net.transitions
        if guard or t is not merge
    )
    places = (start, *net.places, *guard, end)
    return Net(places, (opening, *body, *closing), (start,), ((end,),))


def _has_arcs_throughout(net: Net) -> bool:
    """Whether a run always has a token, and each token comes from another."""
    return all((net.initial, *net.finals, *(t.inputs and t.outputs for t in net.transitions)))


def _end_merge(net: Net) -> Transition | None:
    """The silent step that makes one token of two in the only final place, as an end event does."""
    if len(net.finals) != 1 or len(final := net.finals[0]) != 1:
        return None
    merges = (t for t in net.transitions if (t.inputs, t.outputs) == (final * 2, final))
    return next((t for t in merges if t.label is None), None)


def _ends_once(net: Net) -> bool:
    """Whether it is shown that a run with all its tokens in final places is in a final marking."""
    finals = {tuple(sorted(final)) for final in net.finals}
    ends = set[str]().union(*finals)
    found = reach(steps_of(outline(net)), net.initial, work=WORK // 3, until=piles_up)
    if found.complete and finals.isdisjoint(found.markings):
        raise InputError(_NO_RUN)
    return found.complete and all(m in finals for m in found.markings if ends.issuperset(m))


def _useful(net: Net) -> Net:
    """Without the transitions that by their arcs alone are on no complete run.

    A gateway with no way in or out would make or swallow the tokens that the net cannot.
    """
    kept, known = net.transitions, -1
    while known != (known := len(kept)):
        forward = _enabled([(t.inputs, t.outputs) for t in kept], net.initial)
        backward = _enabled([(t.outputs, t.inputs) for t in kept], net.finals[0])
        kept = tuple(kept[number] for number in sorted(forward & backward))
    if not kept:
        raise InputError(_NO_RUN)
    return replace(net, transitions=kept)


def _enabled(arcs: Sequence[tuple[Tokens, Tokens]], marked: Tokens) -> set[int]:
    """The positions of the transitions that could fire if no token were ever used up."""
    lacking = [len(set(inputs)) for inputs, _ in arcs]
    takers = defaultdict(list)
    for number, (inputs, _) in enumerate(arcs):
        for place in set(inputs):
            takers[place].append(number)
    waiting = list(marked)
    while waiting:
        for number in takers.pop(waiting.pop(), ()):
            lacking[number] -= 1
            if not lacking[number]:
                waiting += arcs[number][1]
    return {number for number, count in enumerate(lacking) if not count}


def _graph(net: Net, *, with_tasks: bool) -> GatewayGraph:
    """Transitions with the same inputs share their join, and likewise their split."""
    graph = GatewayGraph()
    start = graph.add("start")
    used = {place for t in net.transitions for place in t.inputs + t.outputs}
    places = {place: graph.add("xor", place) for place in net.places if place in used}
    graph.connect(start, places[net.initial[0]])
    joins: dict[Tokens, Vertex] = {}
    splits: dict[Tokens, Vertex] = {}
    for t in net.transitions:
        inputs, outputs = tuple(sorted(t.inputs)), tuple(sorted(t.outputs))
        if inputs not in joins:
            join, joins[inputs] = graph.add("and"), graph.add("xor")
            graph.connect(join, joins[inputs])
            for place in t.inputs:
                graph.connect(places[place], join)
        if outputs not in splits:
            splits[outputs], split = graph.add("xor"), graph.add("and")
            graph.connect(splits[outputs], split)
            for place in t.outputs:
                graph.connect(split, places[place])
        is_task = with_tasks and t.label is not None
        step = graph.add("task" if is_task else "and", t.id, activity=t.label)
        graph.connect(joins[inputs], step)
        graph.connect(step, splits[outputs])
    graph.connect(places[net.finals[0][0]], graph.add("end"))
    graph.simplify()
    return graph


def _from_start(start: Vertex) -> list[Vertex]:
    order, seen = [start], {start}
    for vertex in order:
        for after in (edge.target for edge in vertex.outgoing):
            if after not in seen:
                seen.add(after)
                order.append(after)
    return order


def _notices(net: Net, closed: Net) -> tuple[str, ...]:
    notices = []
    shown = {t.id for t in closed.transitions}
    if lost := [t.label for t in net.transitions if t.label and t.id not in shown]:
        notices.append(f"Left out of the diagram, as no complete run has them: {name_list(lost)}.")
    if can_get_stuck(_graph(closed, with_tasks=False)):
        notices.append(
            "The diagram's complete runs are the net's, but other runs get stuck at a parallel "
            "join. A gateway chooses without knowing what other branches do."
        )
    return tuple(notices)
