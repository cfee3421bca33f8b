"""pm4py's Split Miner, working from variants."""

from collections import Counter
from collections.abc import Callable, Mapping
from itertools import pairwise
from typing import Any

from pm4py.algo.discovery.split_miner.dfg_discovery.classic import ClassicDFGDiscoverer
from pm4py.algo.discovery.split_miner.dtypes.log import END_LABEL, START_LABEL
from pm4py.algo.discovery.split_miner.variants.classic import ClassicSplitMiner, Parameters
from pm4py.objects.bpmn.obj import BPMN

from patterngen.log import Log


def split_miner(log: Log) -> Callable[[float, float], Any]:
    """A function from epsilon and eta to the BPMN diagram. The log is read only once.

    A task's name is the activity's index in `log.activities`, as text. Empty traces are left out.
    """
    # pm4py takes an activity as its node's id, beside ids such as `xor_1`. The added character
    # keeps the two apart without changing their order, by which it breaks ties.
    code = {activity: activity + "\0" for activity in log.activities}
    index = {node: str(number) for number, node in enumerate(code.values())}
    traces = []
    follows: Counter[tuple[str, str]] = Counter()
    for variant in log.variants:
        if variant.activities:
            traces.append([START_LABEL, *(code[a] for a in variant.activities), END_LABEL])
            for pair in pairwise(traces[-1]):
                follows[pair] += variant.count
    # Of loops, Split Miner asks only whether they occur, so one case per variant is enough.
    _, loops = ClassicDFGDiscoverer.apply(traces)

    class Miner(ClassicSplitMiner):  # type: ignore[misc]
        def do_extract_traces(self, *_: Any) -> Any:
            return traces

        def do_dfg_discovery(self, *_: Any) -> Any:
            return dict(follows), loops

    def mine(epsilon: float, eta: float) -> Any:
        diagram = Miner().apply(None, {Parameters.EPSILON: epsilon, Parameters.ETA: eta})
        return _renumbered(diagram, index)

    return mine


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
