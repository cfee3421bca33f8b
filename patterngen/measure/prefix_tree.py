"""The prefixes of the model sides, which precision and excess are both sums over."""

from typing import NamedTuple

import numpy as np

from patterngen.kernels import Codes, Ints, inner_kernel
from patterngen.words import Words


class PrefixTree(NamedTuple):
    """Per prefix. Prefix 0 is the empty one; the others are numbered as the sides reach them."""

    letters: Codes
    """Its last letter."""
    children: Codes
    """The first of the prefixes that are one letter longer; 0 if there is none."""
    siblings: Codes
    """The next one with the same parent; 0 if there is none."""
    onward: Ints
    """The cases that go on from it."""
    ending: Ints
    """The cases that end with it."""


def prefix_tree(sides: Words) -> tuple[PrefixTree, int]:
    """With the sum, over prefixes, of the cases that go on times the letters they go on with."""
    room = len(sides.letters) + 1
    letters, children, siblings = np.zeros((3, room), np.int32)
    tree = PrefixTree(letters, children, siblings, *np.zeros((2, room), np.int64))
    return tree, grow(tree, sides)


@inner_kernel
def longer(tree: PrefixTree, node: int, letter: int) -> int:
    """The prefix that is `node` and then `letter`; 0 if no side starts so."""
    child = tree.children[node]
    while child and tree.letters[child] != letter:
        child = tree.siblings[child]
    return int(child)


@inner_kernel
def grow(tree: PrefixTree, sides: Words) -> int:
    """Fill a tree of zeros. Returns the sum that `prefix_tree` does."""
    size = 1
    for k in range(len(sides.counts)):
        node = 0
        for letter in sides.letters[sides.starts[k] : sides.starts[k + 1]]:
            tree.onward[node] += sides.counts[k]
            child = longer(tree, node, letter)
            if not child:
                child, size = size, size + 1
                tree.letters[child], tree.siblings[child] = letter, tree.children[node]
                tree.children[node] = child
            node = child
        tree.ending[node] += sides.counts[k]
    used = 0
    for parent in range(size):
        child = tree.children[parent]
        while child:
            used += tree.onward[parent]
            child = tree.siblings[child]
    return int(used)
