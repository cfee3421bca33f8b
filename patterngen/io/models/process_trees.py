"""Process trees: reading PTML, and turning a tree into a net.

Each subtree becomes the part of the net between two places. It never puts a token back into the
first or takes one from the second, so the branches of a choice can share both.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import Literal

from patterngen.errors import InputError
from patterngen.io.models.names import choose, distinct_names, name_list, one_line
from patterngen.io.models.net_builder import NetBuilder
from patterngen.io.models.reduction import fused
from patterngen.io.models.xml_elements import attribute, children
from patterngen.io.xml import Element, local_name
from patterngen.net import Net

Operator = Literal["leaf", "sequence", "xor", "and", "or", "interleaved", "loop", "loop with exit"]

_OPERATORS: dict[str, Operator] = {
    "manualtask": "leaf",
    "automatictask": "leaf",
    "sequence": "sequence",
    "timeout": "sequence",
    "message": "sequence",
    "xor": "xor",
    "def": "xor",
    "placeholder": "xor",
    "and": "and",
    "or": "or",
    "interleaved": "interleaved",
    "xorloop": "loop",
    "defloop": "loop",
}


@dataclass(frozen=True)
class TreeNode:
    """A loop's first child is its body; each of the others is a way back, or last, its exit."""

    operator: Operator
    label: str | None = None
    children: tuple[str, ...] = ()


def tree_names(root: Element) -> tuple[str, ...]:
    trees = children(root, "processtree")
    return distinct_names(attribute(t, "name") or attribute(t, "id") or "tree" for t in trees)


def read_ptml(root: Element, pool: str | None = None) -> Net:
    """The net of a PTML document; `pool` names a tree where there are several."""
    tree = children(root, "processtree")[choose(tree_names(root), pool, "process tree")]
    elements: dict[str, Element] = {}
    for element in tree:
        key = attribute(element, "id")
        if key and local_name(element).lower() != "parentsnode":
            if key in elements:
                raise InputError(f"Two nodes have the id {key!r}.")
            elements[key] = element
    below: dict[str, list[str]] = {key: [] for key in elements}
    for edge in children(tree, "parentsnode"):
        parent, child = attribute(edge, "sourceId"), attribute(edge, "targetId")
        if parent not in elements or child not in elements:
            raise InputError(f"The edge from {parent!r} to {child!r} names a node that is missing.")
        below[parent].append(child)
    top = attribute(tree, "root")
    if top not in elements:
        raise InputError(f"The tree has no node {top!r}, which it names as its root.")

    used, seen = [top], {top}
    for key in used:
        used += [child for child in dict.fromkeys(below[key]) if child not in seen]
        seen.update(below[key])
    net = net_of_tree({key: _node(elements[key], below[key]) for key in used}, top)
    loose = (t for t in children(tree, "manualtask") if attribute(t, "id") not in seen)
    automatic = (attribute(t, "name") for t in children(tree, "automatictask"))
    noted = {
        "Left out, because not under the root": [attribute(t, "name") for t in loose],
        "Automatic tasks are silent": [
            n for n in automatic if n and not n.startswith(("tau", "τ"))
        ],
    }
    return replace(net, notices=tuple(f"{what}: {name_list(n)}." for what, n in noted.items() if n))


def _node(element: Element, below: list[str]) -> TreeNode:
    tag = local_name(element)
    operator = _OPERATORS.get(tag.lower())
    if operator is None:
        raise InputError(f"The tree has a <{tag}> node, which is not supported.")
    if operator == "leaf" and below:
        raise InputError(f"The task {attribute(element, 'name')!r} has children.")
    if operator == "loop" and len(below) == 3:
        operator = "loop with exit"
    label = one_line(attribute(element, "name")) if tag.lower() == "manualtask" else ""
    return TreeNode(operator, label or None, tuple(below))


def net_of_tree(nodes: Mapping[str, TreeNode], root: str) -> Net:
    """A sound workflow net with the tree's language."""
    try:
        TopologicalSorter({key: node.children for key, node in nodes.items()}).prepare()
    except CycleError as error:
        raise InputError(f"The node {error.args[1][0]!r} lies below itself.") from None
    builder = NetBuilder()
    source, sink = builder.place("source"), builder.place("sink")
    todo = [(root, source, sink)]
    while todo:
        key, start, end = todo.pop()
        node = nodes[key]
        if node.children:
            spans = _spans(builder, node.operator, len(node.children), start, end)
            todo += reversed([(c, *span) for c, span in zip(node.children, spans, strict=True)])
        else:
            builder.step([start], [end], node.label, name="tau" if node.label is None else "t")
    return fused(builder.net(builder.steps, (source,), [(sink,)]))


def _spans(
    builder: NetBuilder, operator: Operator, count: int, start: str, end: str
) -> list[tuple[str, str]]:
    """Add an operator's own steps, and return the places where each child starts and ends."""
    if operator == "xor":
        return [(start, end)] * count
    if operator == "sequence":
        return list(pairwise([start, *(builder.place() for _ in range(count - 1)), end]))
    if operator in ("loop", "loop with exit"):
        before, after = builder.place(), builder.place()
        builder.step([start], [before])
        if operator == "loop with exit":
            return [(before, after), (after, before), (after, end)]
        builder.step([after], [end])
        if count == 1:
            builder.step([after], [before])
        return [(before, after), *[(after, before)] * (count - 1)]

    spans = [(builder.place(), builder.place()) for _ in range(count)]
    starts, ends = (list(side) for side in zip(*spans, strict=True))
    turn = [builder.place("turn")] if operator == "interleaved" else []  # Held by one at a time.
    if operator == "or":
        builder.some_of(start, [((first,), (last,)) for first, last in spans])
    else:
        builder.step([start], starts + turn)
    builder.step(ends + turn, [end])
    for number, (first, last) in enumerate(spans if turn else ()):
        spans[number] = builder.place(), builder.place()
        builder.step([first, *turn], [spans[number][0]])
        builder.step([spans[number][1]], [last, *turn])
    return spans
