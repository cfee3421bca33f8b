"""Converted diagrams and trees against oracles that know no Petri net."""

import random
from functools import partial
from itertools import count

import pytest

from patterngen.alignment import align
from patterngen.io.models.bpmn import conversion
from patterngen.io.models.read import read_model
from patterngen.io.models.reduction import fused
from patterngen.io.models.token_game import reach
from patterngen.net import Net, Transition
from tests.io.models.bpmn_game import Crowded, random_game
from tests.io.models.files import box, bpmn, kind, ptml
from tests.io.models.language import language, random_tree, tree_language

LOOP = "<standardLoopCharacteristics/>"


def diagram_of(tree, rng):
    """The tree as BPMN, with splits, joins and loops drawn in any of the ways that BPMN allows."""
    numbers = count()

    def scope(tree):
        paths, special = [], {}
        first, last = block(tree, paths, special)
        return " ".join(
            [f"start{next(numbers)}>{first} {last}>end{next(numbers)}", *paths]
        ), special

    def block(tree, paths, special):
        n = next(numbers)
        if not isinstance(tree, tuple):
            return (f"{tree or 'xor'}{n}",) * 2
        operator, *below = tree
        marker = operator == "loop" and below[1:] == [None]
        if marker and isinstance(below[0], str):
            special[f"task{n}"] = f"<task id='{{id}}' name='{below[0]}'>{LOOP}</task>"
            return (f"task{n}",) * 2
        if marker or rng.random() < 0.2:
            inner, inner_special = scope(below[0] if marker else tree)
            special[f"sub{n}"] = box(inner, LOOP if marker else "", **inner_special)
            return (f"sub{n}",) * 2
        parts = [block(child, paths, special) for child in below]
        if operator == "sequence":
            paths += [f"{parts[i][1]}>{parts[i + 1][0]}" for i in range(len(parts) - 1)]
            return parts[0][0], parts[-1][1]
        if operator == "loop":
            paths.append(f"xor{n}_in>{parts[0][0]} {parts[0][1]}>xor{n}_out")
            paths += [f"xor{n}_out>{first} {last}>xor{n}_in" for first, last in parts[1:]]
            return f"xor{n}_in", f"xor{n}_out"
        # An inclusive join closes any split; a task splits as `and` and joins as `xor`.
        split, join = f"{operator}{n}_in", f"{rng.choice([operator, operator, 'or'])}{n}_out"
        for gateway, implicit in ((split, "and"), (join, "xor")):
            if gateway.startswith(implicit) and rng.random() < 0.3:
                special[gateway] = "<task id='{id}'/>"
        paths += [f"{split}>{first} {last}>{join}" for first, last in parts]
        return split, join

    paths, special = scope(tree)
    return bpmn(paths, **special)


@pytest.mark.parametrize("seed", range(4))
def test_block_structured_diagrams_have_the_language_of_their_blocks(seed):
    rng = random.Random(seed)
    for _ in range(40):
        tree = random_tree(rng, ["sequence", "xor", "and", "or", "loop"], rng.randint(1, 7))
        file = diagram_of(tree, rng)
        assert language(read_model(file), 4) == tree_language(tree, 4), tree


@pytest.mark.parametrize("seed", range(4))
def test_arbitrary_diagrams_have_the_language_of_the_token_game(seed):
    rng = random.Random(seed)
    compared = 0
    while compared < 50:
        game = random_game(rng)
        try:
            expected = game.language(4)
        except Crowded:
            continue
        assert language(read_model(game.file()), 4) == expected, (game.scopes, game.attached)
        compared += bool(expected)


@pytest.mark.parametrize("seed", range(4))
def test_trees_keep_their_language(seed):
    rng = random.Random(seed)
    operators = ["sequence", "xor", "and", "or", "loop", "interleaved"]
    for _ in range(40):
        tree = random_tree(rng, operators, rng.randint(1, 7))
        net = read_model(ptml(tree))
        assert language(net, 4) == tree_language(tree, 4), tree
        assert not any("source" in t.outputs or "sink" in t.inputs for t in net.transitions)


def test_fusing_keeps_the_language_of_any_net():
    rng = random.Random(0)
    shrunk = 0
    for _ in range(1500):
        places = "iopqrs"[: rng.randint(3, 6)]
        transitions = []
        for number in range(rng.randint(2, 8)):
            label = rng.choice(["a", "b", None, None])
            inputs = tuple(rng.choices(places, k=rng.choice([1, 1, 1, 2])))
            # Only visible steps add tokens, or the oracle would never finish.
            most = 2 if label else len(inputs)
            outputs = tuple(rng.choices(places, k=rng.randint(1, most)))
            transitions.append(Transition(f"t{number}", label, inputs, outputs))
        net = Net(
            tuple(places), tuple(transitions), ("i",), (("o",), ("o", "p"))[: rng.randint(1, 2)]
        )
        expected = language(net, 4)
        assert language(fused(net), 4) == expected, net.transitions
        shrunk += bool(expected) and fused(net).size < net.size
    assert shrunk > 200


def test_blocks_inside_a_wider_join_keep_the_language():
    rng = random.Random(0)
    for _ in range(6):
        tasks = iter("abcdef")
        splits = [rng.choice(["or", "and"]) + str(number) for number in (1, 2)]
        tree = ("or", *((kind(s), next(tasks), next(tasks)) for s in splits), "e", None)
        paths = [
            f"{s}>{task}>or9"
            for s, part in zip(splits, tree[1:3], strict=True)
            for task in part[1:]
        ]
        paths += [f"or0>{splits[0]}", f"or0>{splits[1]}", "or0>e>or9", "or0>or9"]
        rng.shuffle(paths)
        net = read_model(bpmn(f"start>or0 or9>end {' '.join(paths)}"))
        assert language(net, 3) == tree_language(tree, 3), paths


def test_joins_that_gather_their_tokens_keep_the_language_of_blocks(monkeypatch):
    monkeypatch.setattr(conversion, "reach", partial(reach, work=0))
    monkeypatch.setattr(conversion, "blocks", lambda diagram: {})
    monkeypatch.setattr(conversion, "_MOST_LISTED", 1)
    rng, gathered = random.Random(0), 0
    for _ in range(80):
        tree = random_tree(rng, ["sequence", "xor", "and", "or", "loop"], rng.randint(2, 6))
        net = read_model(diagram_of(tree, rng))
        assert language(net, 4) == tree_language(tree, 4), tree
        gathered += any(notice.startswith("Wide inclusive joins") for notice in net.notices)
    assert gathered > 20


@pytest.mark.parametrize("width", [8, 16])
def test_wide_joins_outside_blocks(width):
    tasks = "abcdefghijklmnop"[:width]
    branches = " ".join(f"or1>{task}>or2" for task in tasks)
    net = read_model(bpmn(f"start>xor>or1 xor>y>or2>z>end {branches}"))
    for word in ("cz", "yz", "hbaz", "z", "ybz", "azbz"):
        fits = all(move.kind in ("sync", "silent") for move in align(net, word))
        assert fits == (word in ("cz", "yz", "hbaz")), word
