"""Small tools for the XML of models. Reading is as lenient as other tools' files require."""

import re

from lxml import etree

from patterngen.io.xml import Element, local_name


def children(element: Element, *names: str) -> list[Element]:
    """The children with one of these lower-case names, in any namespace and letter case."""
    return [child for child in element if local_name(child).lower() in names]


def attribute(element: Element, name: str) -> str:
    return (element.get(name) or "").strip()


def xml_safe(text: str) -> str:
    """The text with a stand-in for each character that XML cannot hold."""
    return re.sub("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]", "\ufffd", text)


def serialized(root: Element) -> bytes:
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8")
