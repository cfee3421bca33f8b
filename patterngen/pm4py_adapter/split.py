"""pm4py's Split Miner, working from variants, able to stop, and told which pairs to leave alone."""

from collections import Counter
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from itertools import pairwise
from typing import Any, NamedTuple

from pm4py.algo.discovery.split_miner.concurrency.classic import ClassicConcurrencyOracle
from pm4py.algo.discovery.split_miner.dfg_discovery.classic import (
    ClassicDFGDiscoverer,
    strip_self_loops,
)
from pm4py.algo.discovery.split_miner.dtypes.concurrency import ConcurrencyResult
from pm4py.algo.discovery.split_miner.dtypes.filtering import FilterResult
from pm4py.algo.discovery.split_miner.dtypes.log import END_LABEL, START_LABEL
from pm4py.algo.discovery.split_miner.dtypes.working_graph import WorkingGraph
from pm4py.algo.discovery.split_miner.filtering.max_min import MaxMinFilterer
from pm4py.algo.discovery.split_miner.variants.classic import ClassicSplitMiner, Parameters
from pm4py.objects.bpmn.obj import BPMN

from patterngen.log import Log

Pair = tuple[str, str]

# pm4py takes an activity as its node's id, beside ids such as `xor_1`. The added character keeps
# the two apart without changing their order, by which it breaks ties.
_MARK = "\0"
_NEXT_TO_NEVER = 1e-30
"""A frequency that is out of balance with any other, whatever epsilon is."""


class Outline(NamedTuple):
    """All that the settings decide. Equal outlines of one log give equal diagrams."""

    arcs: frozenset[Pair]
    """Between pm4py's nodes."""
    parallel: tuple[Pair, ...]
    """Between activities; the pair that is seen together most comes first."""


class SplitMiner:
    """Reads the log once, for any settings. Empty traces are left out.

    The `original` of 2018 neither tests a pair for concurrency nor drops its rarer direction if
    one of the two has a self-loop.
    """

    def __init__(self, log: Log, *, original: bool) -> None:
        node = {activity: activity + _MARK for activity in log.activities}
        self._index = {name: str(number) for number, name in enumerate(node.values())}
        traces = []
        follows: Counter[Pair] = Counter()
        for variant in log.variants:
            if variant.activities:
                traces.append([START_LABEL, *(node[a] for a in variant.activities), END_LABEL])
                for pair in pairwise(traces[-1]):
                    follows[pair] += variant.count
        self._follows: dict[Pair, float] = strip_self_loops(follows)
        # Of loops, Split Miner asks only whether they occur, so one case per variant is enough.
        _, self._loops = ClassicDFGDiscoverer.apply(traces)
        if original:  # pm4py spares the pairs that it knows as short loops in just that way.
            looping = self._loops.self_loops
            self._loops.short_loops |= {frozenset(p) for p in self._follows if looping & set(p)}

    def outline(
        self, epsilon: float, eta: float, only: Collection[Pair] | None, *, ordered: bool
    ) -> Outline:
        """With `only`, no other pair becomes parallel. One that would have loses its rarer
        direction if `ordered`, and else keeps both.
        """
        parameters = {Parameters.EPSILON.value: epsilon, Parameters.ETA.value: eta}
        follows, loops = self._follows, self._loops
        barred = set() if only is None else self._balanced(epsilon).difference(_nodes(only))
        if ordered:
            rarer = (min((b, a), (a, b), key=follows.__getitem__) for a, b in barred)
            follows = follows | dict.fromkeys(rarer, _NEXT_TO_NEVER)
        else:
            loops = replace(loops, short_loops=loops.short_loops.union(map(frozenset, barred)))
        found = ClassicConcurrencyOracle.apply(follows, None, loops, parameters)
        kept = MaxMinFilterer.apply({arc: self._follows[arc] for arc in found.pdfg}, parameters)
        pairs = sorted(
            (-self._follows[a, b] - self._follows[b, a], a, b)
            for a, b in map(sorted, found.concurrent_pairs)
        )
        return Outline(frozenset(kept.edges), tuple((a[:-1], b[:-1]) for _, a, b in pairs))

    def diagram(self, outline: Outline, on_step: Callable[[], None]) -> Any:
        """The BPMN diagram. A task's name is the activity's index in `log.activities`, as text."""

        class Watched(WorkingGraph):  # type: ignore[misc]
            def add_edge(self, source: str, target: str) -> None:
                on_step()
                super().add_edge(source, target)

        miner = ClassicSplitMiner()
        arcs = FilterResult(edges=outline.arcs, source=START_LABEL, sink=END_LABEL)
        pairs = ConcurrencyResult({}, set(map(frozenset, _nodes(outline.parallel))))
        graph = Watched(**vars(miner.do_build_initial_bpmn(arcs, pairs, self._loops)))
        miner.do_discover_splits(graph)
        miner.do_discover_joins(graph)
        miner.do_minimize_or_joins(graph)
        return _renumbered(miner.do_export_bpmn(graph), self._index)

    def _balanced(self, epsilon: float) -> set[Pair]:
        """The sorted pairs whose two directions are about as frequent."""
        return {
            (a, b)
            for (a, b), there in self._follows.items()
            if a < b
            and (back := self._follows.get((b, a)))
            and abs(there - back) / (there + back) < epsilon
        }


def _nodes(pairs: Collection[Pair]) -> list[Pair]:
    return [(a + _MARK, b + _MARK) for a, b in pairs]


def _renumbered(diagram: Any, names: Mapping[str, str]) -> Any:
    """A copy with its tasks renamed, and plain ids in place of activities and random ones."""
    copy = BPMN()
    nodes = {}
    for number, node in enumerate(sorted(diagram.get_nodes(), key=lambda node: node.id)):
        nodes[node.id] = type(node)(id=f"n{number}", name=names.get(node.name, ""))
        copy.add_node(nodes[node.id])
    ends = sorted((flow.source.id, flow.target.id) for flow in diagram.get_flows())
    for number, (source, target) in enumerate(ends):
        copy.add_flow(BPMN.SequenceFlow(nodes[source], nodes[target], id=f"f{number}"))
    return copy
