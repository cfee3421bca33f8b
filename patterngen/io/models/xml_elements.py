"""Reading XML elements as leniently as the tools that write models require."""

from patterngen.io.xml import Element, local_name


def children(element: Element, *names: str) -> list[Element]:
    """The children with one of these lower-case names, in any namespace and letter case."""
    return [child for child in element if local_name(child).lower() in names]


def attribute(element: Element, name: str) -> str:
    return (element.get(name) or "").strip()
