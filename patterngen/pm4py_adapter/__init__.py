"""The only place that imports pm4py. That takes a second or two, so import this package lazily."""

from patterngen.pm4py_adapter.inductive import inductive_tree
from patterngen.pm4py_adapter.nets import to_pm4py
from patterngen.pm4py_adapter.replay import token_generalization
from patterngen.pm4py_adapter.split import Outline, SplitMiner

__all__ = ["Outline", "SplitMiner", "inductive_tree", "to_pm4py", "token_generalization"]
