"""pm4py's Inductive Miner, made repeatable and able to stop."""

from collections import Counter
from collections.abc import Callable
from itertools import chain, pairwise
from typing import Any

from pm4py.algo.discovery.inductive.cuts.factory import CutFactory
from pm4py.algo.discovery.inductive.dtypes.im_ds import IMDataStructureUVCL
from pm4py.algo.discovery.inductive.fall_through.activity_concurrent import ActivityConcurrentUVCL
from pm4py.algo.discovery.inductive.fall_through.factory import FallThroughFactory
from pm4py.algo.discovery.inductive.variants.im import IMUVCL
from pm4py.algo.discovery.inductive.variants.imf import IMFUVCL
from pm4py.algo.discovery.inductive.variants.instances import IMInstance
from pm4py.objects.dfg.obj import DFG
from pm4py.objects.process_tree.utils.generic import fold, tree_sort

from patterngen.log import Log

_FIRST_CODE = 10**6
"""Codes of equal length sort the same as numbers and as text, and pm4py does both."""


def inductive_tree(log: Log, noise: float, on_step: Callable[[float], None]) -> Any:
    """The process tree. A leaf's label is the activity's index in `log.activities`, as text.

    `on_step` gets the share of the activities that have found their place.

    pm4py walks sets of activities, and for strings their order changes with PYTHONHASHSEED. In
    2.7.23 that decides which branch of a choice gets a trace that fits two equally well. Sets of
    integers always have the same order, so the miner gets those.
    """
    code = {activity: _FIRST_CODE + index for index, activity in enumerate(log.activities)}
    variants = Counter({tuple(map(code.get, v.activities)): v.count for v in log.variants})
    placed: set[int] = set()

    class ActivityConcurrent(ActivityConcurrentUVCL):  # type: ignore[misc]
        @classmethod
        def _process_candidate(cls, activity: int, sublog: Any, **_: Any) -> bool | None:
            on_step(len(placed) / len(code))
            return _has_cut_without(activity, sublog) or None

    class Miner(IMFUVCL if noise > 0 else IMUVCL):  # type: ignore[misc]
        def apply(self, *args: Any, **options: Any) -> Any:
            on_step(len(placed) / len(code))
            tree = super().apply(*args, **options)
            if tree is not None and tree.label is not None:
                placed.add(tree.label)
            return tree

        def fall_through(self, sublog: Any, parameters: Any) -> Any:
            rules = FallThroughFactory.get_fall_throughs(sublog, self.instance(), parameters)
            rules = [ActivityConcurrent if r is ActivityConcurrentUVCL else r for r in rules]
            return next(filter(None, (r.apply(sublog, None, None, parameters) for r in rules)))

    parameters = {"noise_threshold": noise, "multiprocessing": False}
    tree = Miner(parameters).apply(IMDataStructureUVCL(variants), parameters)
    _name_leaves(tree)
    tree = fold(tree)
    tree_sort(tree)
    return tree


def _has_cut_without(activity: int, sublog: Any) -> bool:
    """pm4py spends most of its time on this question, counting and splitting what it discards."""
    traces = Counter(tuple([other for other in trace if other != activity]) for trace in sublog)
    graph = DFG()
    graph.graph.update(chain.from_iterable(map(pairwise, traces)))
    graph.start_activities.update(trace[0] for trace in traces if trace)
    graph.end_activities.update(trace[-1] for trace in traces if trace)
    rest = IMDataStructureUVCL(traces, graph)
    return any(cut.holds(rest) is not None for cut in CutFactory.get_cuts(rest, IMInstance.IM))


def _name_leaves(tree: Any) -> None:
    if tree.label is not None:
        tree.label = str(tree.label - _FIRST_CODE)
    for child in tree.children:
        _name_leaves(child)
