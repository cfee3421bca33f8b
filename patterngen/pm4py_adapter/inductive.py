"""pm4py's Inductive Miner, made repeatable."""

from collections import Counter
from collections.abc import Callable
from typing import Any

from pm4py.algo.discovery.inductive.dtypes.im_ds import IMDataStructureUVCL
from pm4py.algo.discovery.inductive.variants.im import IMUVCL
from pm4py.algo.discovery.inductive.variants.imf import IMFUVCL
from pm4py.objects.process_tree.utils.generic import fold, tree_sort

from patterngen.log import Log

_FIRST_CODE = 10**6
"""Codes of equal length sort the same as numbers and as text, and pm4py does both."""


def inductive_tree(log: Log, noise: float, on_step: Callable[[float], None]) -> Any:
    """The process tree. A leaf's label is the activity's index in `log.activities`, as text.

    `on_step` gets the share of the activities that have found their place.

    pm4py's sequence cut orders its groups by whichever activity a set yields first. For strings
    that changes with PYTHONHASHSEED, and the model with it; for integers it never does.
    """
    code = {activity: _FIRST_CODE + index for index, activity in enumerate(log.activities)}
    variants = Counter({tuple(map(code.get, v.activities)): v.count for v in log.variants})
    placed = set()

    class Miner(IMFUVCL if noise > 0 else IMUVCL):  # type: ignore[misc]
        def apply(self, *args: Any, **options: Any) -> Any:
            on_step(len(placed) / len(code))
            tree = super().apply(*args, **options)
            if tree is not None and tree.label is not None:
                placed.add(tree.label)
            return tree

    parameters = {"noise_threshold": noise, "multiprocessing": False}
    tree = Miner(parameters).apply(IMDataStructureUVCL(variants), parameters)
    _name_leaves(tree)
    tree = fold(tree)
    tree_sort(tree)
    return tree


def _name_leaves(tree: Any) -> None:
    if tree.label is not None:
        tree.label = str(tree.label - _FIRST_CODE)
    for child in tree.children:
        _name_leaves(child)
