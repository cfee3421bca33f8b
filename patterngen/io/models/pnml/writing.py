"""Writing a net as PNML that ProM and pm4py open."""

import json
import re
import uuid
from collections import Counter

from lxml import etree

from patterngen.io.models.names import Ids
from patterngen.io.models.pnml.fields import INVISIBLE
from patterngen.io.models.xml_elements import xml_safe
from patterngen.io.xml import Element
from patterngen.net import Net, Transition, with_one_final

_CORE_MODEL = "http://www.pnml.org/version-2009/grammar/pnmlcoremodel"


def pnml_of(net: Net) -> bytes:
    """The net as a PNML file, which reads back to the same language and the same labels."""
    net = with_one_final(net)
    ids = Ids()
    nodes = (*net.places, *(t.id for t in net.transitions))
    key = {node: ids.new(_xml_id(node)) for node in nodes}
    root = etree.Element("pnml")
    element = etree.SubElement(root, "net", id=ids.new("net"), type=_CORE_MODEL)
    _annotate(element, "name", net.name)
    page = etree.SubElement(element, "page", id=ids.new("page"))
    initial = Counter(net.initial)
    for place in net.places:
        node = etree.SubElement(page, "place", id=key[place])
        _annotate(node, "name", place)
        if initial[place]:
            _annotate(node, "initialMarking", str(initial[place]))
    for t in net.transitions:
        _describe(etree.SubElement(page, "transition", id=key[t.id]), t, t.label in net.literal)
    for t in net.transitions:
        arcs = Counter([*((p, t.id) for p in t.inputs), *((t.id, p) for p in t.outputs)])
        for (source, target), weight in arcs.items():
            ends = {"source": key[source], "target": key[target]}
            arc = etree.SubElement(page, "arc", {"id": ids.new("arc"), **ends})
            if weight > 1:
                _annotate(arc, "inscription", str(weight))
    marking = etree.SubElement(etree.SubElement(element, "finalmarkings"), "marking")
    for place, count in Counter(net.finals[0]).items():
        entry = etree.SubElement(marking, "place", idref=key[place])
        etree.SubElement(entry, "text").text = str(count)
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", pretty_print=True)


def _xml_id(name: str) -> str:
    return re.sub(r"^(?![A-Za-z_])|[^A-Za-z0-9_.-]", "_", name)


def _annotate(element: Element, tag: str, text: str) -> None:
    etree.SubElement(etree.SubElement(element, tag), "text").text = xml_safe(text)


def _describe(node: Element, transition: Transition, literal: bool) -> None:
    """Name a transition, with ProM's mark if it is silent, and the label where a name loses it."""
    label = transition.label
    _annotate(node, "name", transition.id if label is None else label)
    if label is None:
        local = str(uuid.uuid5(uuid.NAMESPACE_OID, node.get("id", "")))
        marks = {"tool": "ProM", "version": "6.4", "activity": INVISIBLE, "localNodeID": local}
        etree.SubElement(node, "toolspecific", marks)
    elif literal or not label or label != " ".join(xml_safe(label).split()):
        tool = etree.SubElement(node, "toolspecific", tool="patterngen", version="1")
        etree.SubElement(tool, "label", literal=json.dumps(literal)).text = json.dumps(label)
