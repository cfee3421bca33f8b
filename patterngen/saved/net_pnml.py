"""A net as PNML that reads back to the very same net: its ids, its order, all its final markings.

The general reader and writer cannot promise that. The writer joins final markings and respells ids
for other tools, and the reader completes what looks unfinished, in ways that may change.
"""

import json
from collections import Counter
from collections.abc import Iterable, Mapping

from lxml import etree

from patterngen.errors import InputError, blaming
from patterngen.io.models.pnml.fields import INVISIBLE
from patterngen.io.models.sizes import MAX_TOKENS, check_size, check_tokens, tokens
from patterngen.io.models.xml_elements import xml_safe
from patterngen.io.source import opened
from patterngen.io.xml import Element, parse_xml
from patterngen.net import Net, Transition

_CORE_MODEL = "http://www.pnml.org/version-2009/grammar/pnmlcoremodel"
_OURS = "toolspecific[@tool='patterngen']"


def exact_pnml(net: Net) -> bytes:
    root = etree.Element("pnml")
    element = etree.SubElement(root, "net", id="net", type=_CORE_MODEL)
    page = etree.SubElement(element, "page", id="page")
    keys = {place: f"p{at}" for at, place in enumerate(net.places)}
    initial = Counter(net.initial)
    for place, key in keys.items():
        node = _node(page, "place", key, place, {"id": place})
        if initial[place]:
            _text(etree.SubElement(node, "initialMarking"), initial[place])
    arcs: Counter[tuple[str, str]] = Counter()
    for at, t in enumerate(net.transitions):
        key = f"t{at}"
        if t.label is None:
            node = _node(page, "transition", key, t.id, {"id": t.id})
            etree.SubElement(node, "toolspecific", tool="ProM", version="6.4", activity=INVISIBLE)
        else:
            _node(page, "transition", key, t.label, {"id": t.id, "label": t.label})
        arcs.update([*((keys[p], key) for p in t.inputs), *((key, keys[p]) for p in t.outputs)])
    for at, ((source, target), weight) in enumerate(arcs.items()):
        arc = etree.SubElement(page, "arc", id=f"a{at}", source=source, target=target)
        if weight > 1:
            _text(etree.SubElement(arc, "inscription"), weight)
    finals = etree.SubElement(element, "finalmarkings")
    for final in net.finals:
        marking = etree.SubElement(finals, "marking")
        for place, count in Counter(final).items():
            _text(etree.SubElement(marking, "place", idref=keys[place]), count)
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", pretty_print=True)


def _node(page: Element, tag: str, key: str, name: str, exact: Mapping[str, str]) -> Element:
    """Other tools show `name`. The `exact` texts are JSON, which holds what XML cannot."""
    node = etree.SubElement(page, tag, id=key)
    _text(etree.SubElement(node, "name"), xml_safe(name))
    tool = etree.SubElement(node, "toolspecific", tool="patterngen", version="1")
    for field, text in exact.items():
        etree.SubElement(tool, field).text = json.dumps(text)
    return node


def _text(element: Element, content: str | int) -> None:
    etree.SubElement(element, "text").text = str(content)


def net_of_pnml(content: bytes, name: str) -> Net:
    """What `exact_pnml` wrote. `name` is the file's, for messages."""
    with opened(content, name) as file:
        root = parse_xml(file)
    with blaming(name):
        return _net(root)


def _net(root: Element) -> Net:
    place_nodes, transition_nodes = (root.findall(f"net/page/{t}") for t in ("place", "transition"))
    check_size(len(place_nodes) + len(transition_nodes))
    nodes = [*place_nodes, *transition_nodes]
    ids = {node.get("id"): _exact(node, "id") for node in nodes}
    if not nodes or len(set(ids.values())) < len(nodes):
        raise InputError("It has no nodes, or two with the same id.")
    places = {node.get("id"): ids[node.get("id")] for node in place_nodes}
    inputs = {node.get("id"): Counter[str]() for node in transition_nodes}
    outputs = {key: Counter[str]() for key in inputs}
    for arc in root.iterfind("net/page/arc"):
        source, target = arc.get("source"), arc.get("target")
        if source in places and target in inputs:
            inputs[target][places[source]] += _count(arc, "inscription/text", 1)
        elif source in outputs and target in places:
            outputs[source][places[target]] += _count(arc, "inscription/text", 1)
        else:
            raise InputError(f"The arc at line {arc.sourceline} joins no place and transition.")
    initial = _marking(place_nodes, "id", "initialMarking/text", places)
    markings = root.iterfind("net/finalmarkings/marking")
    finals = [_marking(marking.iterfind("place"), "idref", "text", places) for marking in markings]
    if not finals:
        raise InputError("It has no final marking.")
    check_tokens(*inputs.values(), *outputs.values(), initial, *finals)
    transitions = (
        Transition(ids[key], _label(node), tokens(inputs[key]), tokens(outputs[key]))
        for key, node in zip(inputs, transition_nodes, strict=True)
    )
    return Net(
        tuple(places.values()), tuple(transitions), tokens(initial), tuple(map(tokens, finals))
    )


def _marking(
    entries: Iterable[Element], key: str, path: str, places: Mapping[str | None, str]
) -> Counter[str]:
    counts: Counter[str] = Counter()
    for entry in entries:
        if entry.get(key) not in places:
            raise InputError(f"The marking at line {entry.sourceline} names no place.")
        counts[places[entry.get(key)]] += _count(entry, path, 0)
    return counts


def _count(element: Element, path: str, default: int) -> int:
    text = element.findtext(path, str(default))
    if not text.isdecimal() or len(text) > len(str(MAX_TOKENS)) + 1:
        raise InputError(f"The count at line {element.sourceline} is not a number of tokens.")
    return int(text)


def _label(node: Element) -> str | None:
    return None if node.find(f"{_OURS}/label") is None else _exact(node, "label")


def _exact(node: Element, field: str) -> str:
    try:
        text = json.loads(node.findtext(f"{_OURS}/{field}", ""))
    except (ValueError, RecursionError):
        text = None
    if not isinstance(text, str):
        raise InputError(f"The node at line {node.sourceline} lacks its {field}.")
    return text
