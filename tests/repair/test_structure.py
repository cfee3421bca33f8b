"""Reading a net as trees, and putting changed trees back."""

from dataclasses import replace
from random import Random

import pytest

from benchmarks.planted_faults import net_of_process, random_process
from patterngen.io.models.read import read_model
from patterngen.net import net_of
from patterngen.repair.structure.building import net_with
from patterngen.repair.structure.parsing import structure_of
from patterngen.repair.structure.tree import paths, replaced, unskipped
from tests.measure.random_cases import random_case
from tests.outside import DATA, needs_data
from tests.repair.checks import is_free_choice, is_sound, lost_run

SIGNS = {"sequence": "→", "choice": "X", "parallel": "∧", "loop": "↺"}


def text_of(tree):
    if tree.operator == "step":
        return tree.label or "-"
    return f"{SIGNS[tree.operator]}({' '.join(map(text_of, tree.children))})"


def anew(tree):
    """The same tree, without a node that could bring its transitions along."""
    return replace(tree, children=tuple(map(anew, tree.children)), span=None)


@pytest.mark.parametrize(
    ("net", "trees", "whole"),
    [
        ("a: i>p; b: p>q; -: p>q; c: q>o", ["→(a X(b -) c)"], True),
        ("a: i>p q; b: p>r; c: q>s; d: r s>o", ["→(a ∧(b c) d)"], True),
        ("a: i>p; b: p>q; c: q>p; d: q>o", ["→(a ↺(b c) d)"], True),
        ("a: i>p; b: p>p; c: p>o", ["→(a ↺(- b) c)"], True),
        ("-: i>p q r; a: p>s; b: q>t; c: s t>u; d: r>v; -: u v>o", ["∧(d →(∧(a b) c))"], True),
        ("a: i>p; b: i>q; c: p>r; d: r>q; e: p>o; f: q>o", ["a", "b", "e", "f", "→(c d)"], False),
    ],
)
def test_a_net_is_read_as_its_blocks(net, trees, whole):
    structure = structure_of(net_of(net))
    assert (sorted(map(text_of, structure.trees)), structure.whole) == (trees, whole)


@pytest.mark.parametrize("seed", range(40))
def test_a_tree_built_anew_has_the_runs_of_its_net(seed):
    net = net_of_process(random_process(Random(seed), 3, 9))
    structure = structure_of(net)
    assert structure.whole
    rebuilt = net_with(structure, structure.trees[0], anew(structure.trees[0]))
    assert (lost_run(net, rebuilt), lost_run(rebuilt, net)) == (None, None)
    assert is_sound(rebuilt)
    assert is_free_choice(rebuilt)


@pytest.mark.parametrize("seed", range(30))
def test_so_has_each_part_of_any_net(seed):
    net = random_case(seed)[1]
    structure = structure_of(net)
    for tree in structure.trees:
        rebuilt = net_with(structure, tree, anew(tree))
        assert (lost_run(net, rebuilt), lost_run(rebuilt, net)) == (None, None)


@needs_data
@pytest.mark.parametrize("name", ["SEPSIS", "RTFMP", "BPIC15_2f"])
def test_removing_a_skip_leaves_the_rest_of_an_inductive_miner_net_as_it_is(name):
    net = read_model(DATA / "models" / f"{name}_im.pnml")
    structure = structure_of(net)
    (tree,) = structure.trees
    skips = [path for path in paths(tree) if unskipped(path[-1]).label and path[-1].children]
    assert skips
    for path in skips:
        edited = net_with(structure, tree, replaced(path, unskipped(path[-1])))
        # The step may take over a silent split or join that only the skip kept apart from it.
        changed = set(edited.transitions) - set(net.transitions)
        assert {t.label for t in changed} <= set(path[-1].activities)
        assert set(edited.places) <= set(net.places)
        assert 1 <= len(net.transitions) - len(edited.transitions) <= 3
