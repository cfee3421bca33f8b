"""Reading PNML as ProM 5 and 6, pm4py, WoPeD, PIPE and Yasper write it."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace

from patterngen.errors import InputError
from patterngen.io.models.completion import with_capacities, with_markings
from patterngen.io.models.names import Ids, choose, distinct_names, name_list, one_line
from patterngen.io.models.pnml import fields
from patterngen.io.models.sizes import check_size, check_tokens, tokens
from patterngen.io.models.xml_elements import attribute, children
from patterngen.io.xml import Element, local_name
from patterngen.net import Net, Tokens, Transition

_TWO_WAY = ("read", "test", "biflow", "bidirectional")


@dataclass
class _Parts:
    """The elements of a net, from all its pages."""

    places: dict[str, Element] = field(default_factory=dict)
    transitions: dict[str, Element] = field(default_factory=dict)
    references: dict[str, str] = field(default_factory=dict)
    """Per reference node, the id that it refers to."""
    arcs: list[Element] = field(default_factory=list)
    left_out: set[str] = field(default_factory=set)
    """Data stores, and transitions that a page refines. Their arcs are passed over."""
    notices: list[str] = field(default_factory=list)

    def title(self, node: str) -> str:
        element = self.places[node] if node in self.places else self.transitions[node]
        return one_line(fields.field(element, "name")) or node

    def resolve(self, node: str) -> str:
        """The node that a chain of reference nodes stands for."""
        chain: list[str] = []
        while node in self.references:
            if len(chain) > len(self.references):
                raise InputError(f"The reference node {node!r} refers to itself.")
            chain.append(node)
            node = self.references[node]
        self.references.update(dict.fromkeys(chain, node))
        return node


def net_names(root: Element) -> tuple[str, ...]:
    nets = _nets(root)
    return distinct_names(fields.field(n, "name") or attribute(n, "id") or "net" for n in nets)


def read_pnml(root: Element, pool: str | None = None) -> Net:
    """The net of a PNML document; `pool` names one where there are several."""
    element = _nets(root)[choose(net_names(root), pool, "net with places or transitions")]
    fields.refuse_colours(element)
    parts = _Parts()
    _collect(element, parts)
    _leave_out_stores(parts)
    ids = Ids([*parts.places, *parts.transitions])
    transitions, literal = _transitions(parts, ids)
    net = Net(
        places=tuple(parts.places),
        transitions=transitions,
        initial=_marking(parts, "initialmarking"),
        finals=(*_final_markings(element, parts), _marking(parts, "finalmarking")),
        notices=(*parts.notices, *_ignored_limits(parts)),
        literal=literal,
    )
    names = _place_names(parts, ids)
    ends = [names[place] for place in _end_places(element, parts)]
    emits = any(fields.is_set(node, "emitor") for node in parts.transitions.values())
    net = with_markings(_renamed(net, names), ends, emits=emits)
    capacities = {
        names[key]: fields.count_of(fields.field(node, "capacity"), f"The capacity of {key!r}", 0)
        for key, node in parts.places.items()
    }
    return with_capacities(net, capacities)


def _nets(root: Element) -> list[Element]:
    nets = [root] if local_name(root).lower() == "net" else children(root, "net", "module")
    return [net for net in nets if _contains_any(net, "{*}place", "{*}transition")]


def _contains_any(element: Element, *tags: str) -> bool:
    return next(element.iter(*tags), None) is not None


def _collect(page: Element, parts: _Parts, shared: frozenset[str] = frozenset()) -> None:
    """Add a page's nodes. A WoPeD sub-process repeats some `shared` places of the pages above."""
    for node in children(page, "place", "transition", "referenceplace", "referencetransition"):
        kind, key = local_name(node).lower(), attribute(node, "id")
        if kind == "place" and key in shared:
            continue
        if not key:
            raise InputError(f"The {kind} at line {node.sourceline} has no id.")
        if key in parts.places or key in parts.transitions or key in parts.references:
            raise InputError(f"Two nodes have the id {key!r}, so their arcs cannot be told apart.")
        if kind.startswith("reference"):
            parts.references[key] = attribute(node, "ref")
        else:
            (parts.places if kind == "place" else parts.transitions)[key] = node
    check_size(len(parts.places) + len(parts.transitions) + len(parts.references))
    for instance in children(page, "instance"):
        raise InputError(f"The module instance {attribute(instance, 'id')!r} is not supported.")
    parts.arcs += [node for node in page if local_name(node).lower().endswith("arc")]
    for inner in children(page, "page", "net"):
        key = attribute(inner, "id")
        refined = key in parts.transitions and fields.is_set(parts.transitions[key], "subprocess")
        if refined and _contains_any(inner, "{*}transition"):
            parts.left_out.add(key)
        _collect(inner, parts, frozenset(parts.places) if refined else shared)


def _leave_out_stores(parts: _Parts) -> None:
    """Yasper's data stores hold no tokens."""
    if stores := [key for key, node in parts.places.items() if fields.kind_of(node) == "store"]:
        parts.left_out.update(stores)
        for key in stores:
            del parts.places[key]
        parts.notices.append(f"Data stores are left out: {name_list(stores)}.")


def _arcs(parts: _Parts) -> tuple[dict[str, Counter[str]], dict[str, Counter[str]]]:
    """Per transition, the weights of its inputs and of its outputs."""
    inputs: dict[str, Counter[str]] = defaultdict(Counter)
    outputs: dict[str, Counter[str]] = defaultdict(Counter)
    arc_ids: dict[tuple[str, str], set[str]] = defaultdict(set)
    doubled = []
    for arc in parts.arcs:
        source, target = (parts.resolve(attribute(arc, end)) for end in ("source", "target"))
        if source in parts.left_out or target in parts.left_out:
            continue
        what = f"the arc from {source!r} to {target!r}"
        for end in (source, target):
            if end not in parts.places and end not in parts.transitions:
                raise InputError(f"The net has no node {end!r} for {what}.")
        if (source in parts.places) == (target in parts.places):
            raise InputError(f"An arc must join a place and a transition, but {what} does not.")
        kind = fields.arc_kind(arc)
        if kind and kind not in _TWO_WAY:
            raise special_arc(kind, parts.title(source), parts.title(target))
        if attribute(arc, "id") in arc_ids[source, target]:
            continue
        if arc_ids[source, target]:
            doubled.append(f"{source} to {target}")
        arc_ids[source, target].add(attribute(arc, "id"))
        place, transition = (source, target) if source in parts.places else (target, source)
        text = fields.field(arc, "inscription") or arc.get("weight", "")
        weight = fields.count_of(text, f"The weight of {what}", 1)
        if kind in _TWO_WAY or place == source:
            inputs[transition][place] += weight
        if kind in _TWO_WAY or place == target:
            outputs[transition][place] += weight
    check_tokens(*inputs.values(), *outputs.values())
    if doubled:
        parts.notices.append(
            f"Arcs that are drawn twice add up their weights: {name_list(doubled)}."
        )
    return inputs, outputs


def special_arc(kind: str, source: str, target: str) -> InputError:
    return InputError(
        f"The {kind} arc from {source!r} to {target!r} cannot be scored: "
        "the measure is defined for nets with ordinary arcs."
    )


def _transitions(parts: _Parts, ids: Ids) -> tuple[tuple[Transition, ...], frozenset[str]]:
    inputs, outputs = _arcs(parts)
    nodes = {key: node for key, node in parts.transitions.items() if key not in parts.left_out}
    labels, literal = _labels(nodes, parts.notices)
    # WoPeD saves a task that both joins and splits as two named halves around a centre place.
    centres = {
        key
        for key, node in parts.places.items()
        if key.startswith("CENTER_PLACE_") or fields.tool_fields(node, "operator")
    }
    transitions: list[Transition] = []
    for key, node in nodes.items():
        second_half = not centres.isdisjoint(inputs[key]) and fields.tool_fields(node, "operator")
        label = None if second_half else labels.get(key)
        if fields.kind_of(node) == "xor":  # Yasper's choice takes one input to one output.
            check_size(len(transitions) + len(inputs[key]) * len(outputs[key]))
            for one in [tokens({p: n}) for p, n in inputs[key].items()] or [()]:
                for other in [tokens({p: n}) for p, n in outputs[key].items()] or [()]:
                    transitions.append(Transition(ids.new(key), label, one, other))
        else:
            transitions.append(Transition(key, label, tokens(inputs[key]), tokens(outputs[key])))
    return tuple(transitions), literal


def _labels(nodes: dict[str, Element], notices: list[str]) -> tuple[dict[str, str], frozenset[str]]:
    """The visible transitions' labels, and those among them that are literal."""
    has_log_events = any(fields.tool_fields(node, "logevent") for node in nodes.values())
    visible = {key: node for key, node in nodes.items() if not fields.is_silent(node)}
    names = {key: fields.name_of(node, has_log_events) for key, node in visible.items()}
    exact = {key: kept for key, node in visible.items() if (kept := fields.exact_label(node))}
    if visible and not exact and not any(names.values()):
        notices.append("No transition has a name, so their ids are taken as labels.")
        names = {key: key for key in visible}
    labels = {key: one_line(name) for key, name in names.items() if name}
    labels.update({key: label for key, (label, _) in exact.items()})
    return labels, frozenset(label for label, literal in exact.values() if literal)


def _marking(parts: _Parts, tag: str) -> Tokens:
    counts: Counter[str] = Counter()
    for key, node in parts.places.items():
        text = fields.field(node, tag) or node.get(tag.replace("marking", "Marking"), "")
        counts[key] = fields.count_of(text, f"The marking of {key!r}", 0)
    return tokens(counts)


def _final_markings(net: Element, parts: _Parts) -> list[Tokens]:
    finals = []
    for group in net.iter("{*}finalmarkings", "{*}finalMarkings"):
        for marking in children(group, "marking"):
            counts: Counter[str] = Counter()
            for entry in children(marking, "place"):
                key = parts.resolve(attribute(entry, "idref"))
                count = fields.count_of(fields.text_of(entry), f"The final marking of {key!r}", 1)
                if count and key not in parts.places:
                    raise InputError(f"The final marking names {key!r}, which is not a place.")
                counts[key] += count
            finals.append(counts)
    check_tokens(*finals)
    return list(map(tokens, finals))


def _end_places(net: Element, parts: _Parts) -> list[str]:
    """The list of final places that the Berlin tools keep."""
    listed = " ".join(map(fields.text_of, fields.tool_fields(net, "finalmarking"))).split()
    return list(dict.fromkeys(listed)) if all(key in parts.places for key in listed) else []


def _ignored_limits(parts: _Parts) -> list[str]:
    """Notices of what limits firing in the tool that wrote the net, but not here."""
    nodes = parts.transitions.values()
    found = {
        "data guards": any(attribute(node, "guard") not in ("", "true") for node in nodes),
        "priorities": len({fields.field(node, "priority").strip() for node in nodes} - {""}) > 1,
    }
    return [f"The transitions' {what} are ignored." for what, there in found.items() if there]


def _place_names(parts: _Parts, ids: Ids) -> dict[str, str]:
    """Messages call a place by its id, so use the name that its tool shows, if it has its own."""
    names = {key: " ".join(fields.field(n, "name").split()) for key, n in parts.places.items()}
    uses = Counter([*names.values(), *parts.places, *parts.transitions])
    return {key: ids.new(name) if name and uses[name] == 1 else key for key, name in names.items()}


def _renamed(net: Net, names: dict[str, str]) -> Net:
    def rename(places: Tokens) -> Tokens:
        return tuple(names[place] for place in places)

    return replace(
        net,
        places=rename(net.places),
        transitions=tuple(
            replace(t, inputs=rename(t.inputs), outputs=rename(t.outputs)) for t in net.transitions
        ),
        initial=rename(net.initial),
        finals=tuple(map(rename, net.finals)),
    )
