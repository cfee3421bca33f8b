"""The search's quick figures against brute force and full scores, on nets that its moves make."""

import random
from math import inf

import pytest

from patterngen import Settings, measure
from patterngen.kernels import dispatch
from patterngen.log import log_of
from patterngen.net import net_of
from patterngen.patterns import find_patterns
from patterngen.recommendation import moves
from patterngen.recommendation.aim import Aim
from patterngen.recommendation.guessing.guesser import Guesser
from patterngen.recommendation.guessing.language import new_room
from patterngen.recommendation.moves.position import Position
from patterngen.recommendation.pairs import pairs_in_log
from patterngen.recommendation.sketch import changed, net_from, sketch_of
from tests.measure import brute_force
from tests.measure.random_cases import block_net, random_log
from tests.repair import checks

ROOM = new_room(512, 128)
CHAIN = "a: i > p; b: p > q; c: q > o"


def guesser_for(log, net):
    aim = Aim(frozenset(log.activities), pairs_in_log(log), inf, 0)
    activities = (*log.activities, *sorted(set(net.labels) - set(log.activities)))
    return Guesser(find_patterns(log, Settings()), activities, aim, 0), aim


def guessed(log, net):
    guesser, aim = guesser_for(log, net)
    return guesser.guess(sketch_of(net, guesser.activities), ROOM, aim)


def walk(seed, tries):
    """The log, the aim, and each sound net of a random walk, with its guess."""
    rng = random.Random(seed)
    log, net = random_log(rng), block_net(rng, 6)
    log = log_of({v.activities: v.count for v in log.variants} | {net.labels: 1})
    guesser, aim = guesser_for(log, net)
    guess = guesser.guess(sketch_of(net, guesser.activities), ROOM, aim)
    for _ in range(tries):
        sketch = moves.neighbour(Position(guess, guesser, rng))
        if sketch != guess.sketch and (found := guesser.guess(sketch, ROOM, aim)):
            guess = found
            yield log, aim, net_from(guess.sketch, guesser.activities), guess


def test_whatever_the_moves_make_is_sound_and_guessed_as_it_is_scored():
    errors = []
    for seed in range(30):
        for log, aim, net, guess in walk(seed, 40):
            patterns = find_patterns(log, Settings())
            score = measure.score(patterns, net, excess=False, solid=False)
            model, parts = measure.summarise(score, "partial"), aim.parts_of(net)
            assert checks.is_sound(net), seed
            assert guess.figures[1:] == pytest.approx((model.fitness, model.precision)), seed
            assert (guess.parts.unseen_pairs, guess.parts.lost) == (parts.unseen_pairs, parts.lost)
            assert guess.parts.size >= parts.size and guess.parts.duplicates >= parts.duplicates
            errors.append(abs(guess.figures.generalization - model.generalization))
    assert len(errors) > 400 and sum(errors) / len(errors) < 0.02


def test_fitness_and_precision_are_those_of_brute_force():
    for seed in range(100, 115):
        *_, (log, _, net, guess) = walk(seed, 15)
        wanted = brute_force.fitness(log, net), brute_force.precision(log, net)
        assert guess.figures[1:] == pytest.approx(wanted), seed


def test_guesses_are_the_same_uncompiled(monkeypatch):
    compiled = [(guess.parts, guess.figures) for *_, guess in walk(1, 12)]
    monkeypatch.setattr(dispatch, "COMPILE", "never")
    assert compiled and [(guess.parts, guess.figures) for *_, guess in walk(1, 12)] == compiled


def test_the_parts_are_counted_as_a_net_counts_them():
    log = log_of(["abz", "acz"])
    net = net_of("a: i > p q; b: p q > o; c: p > r; b: r q > o")
    # A sketch has a silent step and a place before the net, and the same after it.
    assert guessed(log, net).parts[:5] == (net.size + 8, 1, 2, 2, 1)


@pytest.mark.parametrize(
    "text",
    [
        "a: i > p q; b: p > o",
        "a: i > p; b: p > p q; c: p > o",
        "a: i > p q; b: p > r; c: p > s; b: q > t; c: q > u; -: r t > o; -: s u > o",
    ],
)
def test_an_unsound_sketch_has_no_guess(text):
    assert guessed(log_of(["abc"]), net_of(text)) is None


def test_steps_on_no_complete_run_are_dropped():
    log = log_of(["abc"])
    guess = guessed(log, net_of(f"{CHAIN}; c: p > dead; b: unfilled > q"))
    assert len(guess.sketch) == 5 and guess.figures == (1, 1, 1)


@pytest.mark.parametrize(("taking", "neglect"), [(0, 1), (2, 0.6), (5, 0), (9, 0)])
def test_an_activity_is_neglected_where_most_cases_cannot_take_it(taking, neglect):
    log = log_of({tuple("abcx"): 10 - taking} | ({tuple("xxabc"): taking} if taking else {}))
    assert guessed(log, net_of(f"{CHAIN}; x: i > i")).parts.neglect == pytest.approx(neglect)


def test_a_guess_is_given_up_only_below_the_least_worth():
    log, net = log_of({tuple("abc"): 5, tuple("abbbc"): 3, tuple("acb"): 2}), net_of(CHAIN)
    guesser, aim = guesser_for(log, net)
    sketch = sketch_of(net, guesser.activities)
    near = guesser.guess(sketch, ROOM, aim)
    assert near.figures.generalization < 1
    assert guesser.guess(sketch, ROOM, aim, near.worth(aim) - 1e-6, near).figures == near.figures
    assert guesser.guess(sketch, ROOM, aim, near.worth(aim) + 1e-6, near) is None


def test_long_traces_are_guessed_by_their_beginnings():
    log = log_of([("a", *"b" * 5000, "c"), tuple("abc")])
    looping, straight = (guessed(log, net_of(text)) for text in (f"{CHAIN}; b: q > q", CHAIN))
    assert looping.figures.fitness > 0.99 and straight.figures.fitness < 0.05


@pytest.mark.parametrize(
    ("move", "net", "cases", "wanted"),
    [
        ("drop", f"{CHAIN}; x: p > r; y: r > o", "abc", CHAIN),
        ("contract", CHAIN, "abc", "a: i > p; b: p > p; c: p > o"),
        (
            "unite",
            "a: i > p; b: i > q; c: p > o; c: q > r; d: r > o",
            "ac bcd",
            "a: i > p; b: i > p; c: p > r; d: r > o",
        ),
        ("redirect", CHAIN, "ac", "a: i > p; c: p > o"),
        ("reattach", f"{CHAIN}; x: p > o", "abx", f"{CHAIN}; x: q > o"),
        ("relabel", CHAIN, "ac", "a: i > p; c: p > o"),
        ("skip", CHAIN, "ac", f"{CHAIN}; -: p > q"),
        ("copy", CHAIN, "ac", f"{CHAIN}; c: p > o"),
        *(
            (
                move,
                "a: i > p; b: i > p; c: p > o; d: p > o",
                "ac",
                "a: i > p; b: i > q; c: p > o; c: q > o; d: q > o",
            )
            for move in ("narrow", "reserve", "unroll")
        ),
        ("swap", CHAIN, "acb", "a: i > p q; b: p > r; c: q > s; -: r s > o"),
        ("fork", CHAIN, "cab", "-: i > p q; a: p > t; b: t > r; c: q > s; -: r s > o"),
        ("unfork", "a: i > p q; b: p > r; c: q > s; -: r s > o", "abc", CHAIN),
        ("bridge", CHAIN, "axybc", f"{CHAIN}; x: p > r; y: r > p"),
        (
            "link",
            "a: i > p; b: i > q; c: p > o; d: q > r; e: r > o",
            "ac ade",
            "a: i > p; b: i > q; c: p > o; d: q > r; e: r > o; -: p > q",
        ),
        ("insert", CHAIN, "axbc", "a: i > r; x: r > p; b: p > q; c: q > o"),
        ("substitute", CHAIN, "axc", "a: i > p; x: p > q; c: q > o"),
    ],
)
def test_a_move_can_reach_the_net_that_it_is_for(move, net, cases, wanted):
    net, wanted, rng = net_of(net), net_of(wanted), random.Random(0)
    guesser, aim = guesser_for(log_of(cases.split()), net)
    at = Position(guesser.guess(sketch_of(net, guesser.activities), ROOM, aim), guesser, rng)
    move = next(m for m in (*moves.AT_A_STEP, *moves.AT_A_DEVIATION) if m.__name__ == move)
    spots = (
        rng.choice(at.guess.sketch) if move in moves.AT_A_STEP else at.deviation()
        for _ in range(600)
    )
    sketches = {changed(at.guess.sketch, *change) for spot in spots if (change := move(at, spot))}
    guesses = filter(None, (guesser.guess(sketch, ROOM, aim) for sketch in sketches))
    nets = [net_from(guess.sketch, guesser.activities) for guess in guesses]
    assert any(checks.lost_run(one, wanted) is checks.lost_run(wanted, one) is None for one in nets)
