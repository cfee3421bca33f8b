"""A graph of tasks and gateways, and the rules that take out its needless gateways.

Each rule keeps the complete runs. What goes hands the parts of the net that it stood for to the
gateway or flow that does its work.
"""

from collections import deque
from dataclasses import dataclass, field

from patterngen.io.models.bpmn.picture.shapes import ShapeKind
from patterngen.io.models.token_game import WORK, Step, piles_up, reach


@dataclass(eq=False)
class Vertex:
    kind: ShapeKind
    parts: set[str]
    activity: str | None = None
    incoming: list["Edge"] = field(default_factory=list)
    outgoing: list["Edge"] = field(default_factory=list)


@dataclass(eq=False)
class Edge:
    source: Vertex
    target: Vertex
    parts: set[str] = field(default_factory=set)


class GatewayGraph:
    """Its first vertex is the start event."""

    def __init__(self) -> None:
        self.vertices: dict[Vertex, None] = {}

    def add(self, kind: ShapeKind, *parts: str, activity: str | None = None) -> Vertex:
        vertex = Vertex(kind, set(parts), activity)
        self.vertices[vertex] = None
        return vertex

    def connect(self, source: Vertex, target: Vertex) -> Edge:
        edge = Edge(source, target)
        source.outgoing.append(edge)
        target.incoming.append(edge)
        return edge

    def simplify(self) -> None:
        """Afterwards each gateway either splits or joins, and none could merge with the next."""
        # Bypassing comes first, so that a silent step ends as its own flow and not in a gateway.
        for rule in (self._bypass, self._reduce):
            waiting = deque(self.vertices)
            while waiting:
                vertex = waiting.popleft()
                if vertex in self.vertices and vertex.kind in ("xor", "and"):
                    waiting += rule(vertex)
        for vertex in list(self.vertices):
            if len(vertex.incoming) > 1 and len(vertex.outgoing) > 1:
                split = self.add(vertex.kind, *vertex.parts)
                split.outgoing, vertex.outgoing = vertex.outgoing, []
                for edge in split.outgoing:
                    edge.source = split
                self.connect(vertex, split)

    def _bypass(self, gateway: Vertex) -> list[Vertex]:
        """Make one flow of a gateway with one way in and one way out."""
        if len(gateway.incoming) != 1 or len(gateway.outgoing) != 1:
            return []
        first, second = gateway.incoming[0], gateway.outgoing[0]
        first.target = second.target
        first.parts |= gateway.parts | second.parts
        second.target.incoming[second.target.incoming.index(second)] = first
        del self.vertices[gateway]
        return [first.source, first.target]

    def _reduce(self, gateway: Vertex) -> list[Vertex]:
        """Apply one rule at the gateway. Returns the vertices that need another look."""
        if changed := self._bypass(gateway):
            return changed
        alike: dict[Vertex, Edge] = {}
        for edge in gateway.outgoing:
            after = edge.target
            if after.kind != gateway.kind:
                continue
            if after is gateway and gateway.kind == "xor":
                gateway.parts |= edge.parts
            elif after in alike:
                alike[after].parts |= edge.parts
            else:
                alike[after] = edge
                continue
            _disconnect(edge)
            return [gateway, after]
        for after, edge in alike.items():
            returns = any(back.target is gateway for back in after.outgoing)
            only_way = len(gateway.outgoing) == 1 or len(after.incoming) == 1
            # Choices that lead to each other are one; parallel gateways that do so never fire.
            if gateway.kind == "xor" if returns else only_way:
                return self._merge(edge)
        return []

    def _merge(self, edge: Edge) -> list[Vertex]:
        kept, gone = edge.source, edge.target
        _disconnect(edge)
        kept.parts |= edge.parts | gone.parts
        for other in gone.incoming:
            other.target = kept
        for other in gone.outgoing:
            other.source = kept
        kept.incoming += gone.incoming
        kept.outgoing += gone.outgoing
        del self.vertices[gone]
        return [kept, *(other.source for other in gone.incoming)]


def can_get_stuck(graph: GatewayGraph) -> bool:
    """Whether a short search finds a state in which all tokens wait at parallel joins.

    The rules keep such states, so a graph simplified without its tasks is quick to search.
    """
    edges = [edge for vertex in graph.vertices for edge in vertex.outgoing]
    place = {edge: str(number) for number, edge in enumerate(edges)}
    steps: list[Step] = []
    joins: dict[str, frozenset[str]] = {}
    for vertex in list(graph.vertices)[1:]:
        ins, outs = (tuple(map(place.__getitem__, e)) for e in (vertex.incoming, vertex.outgoing))
        if vertex.kind == "xor":
            steps += (Step("", None, (one,), (other,)) for one in ins for other in outs)
        else:
            steps.append(Step("", None, ins, outs))
            joins |= dict.fromkeys(ins, frozenset(ins))

    def is_stuck(marking: tuple[str, ...]) -> bool:
        return bool(marking) and all(p in joins and not joins[p] <= {*marking} for p in marking)

    found = reach(
        steps, (place[edges[0]],), work=WORK // 10, until=lambda m: is_stuck(m) or piles_up(m)
    )
    return any(map(is_stuck, found.markings))


def _disconnect(edge: Edge) -> None:
    edge.source.outgoing.remove(edge)
    edge.target.incoming.remove(edge)
