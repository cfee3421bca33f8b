"""Simulated annealing of one sketch, leg by leg.

A move that loses worth is taken with a chance that falls from leg to leg. The charges for size
rise meanwhile: a better structure often needs several new steps before any of them pays.
"""

from collections.abc import Callable
from dataclasses import replace
from math import inf, log
from random import Random
from typing import NamedTuple

from patterngen.alignment import explore
from patterngen.net import Net
from patterngen.recommendation.aim import Aim
from patterngen.recommendation.guessing.guesser import Guess, Guesser
from patterngen.recommendation.guessing.language import Room, new_room
from patterngen.recommendation.moves import neighbour
from patterngen.recommendation.moves.position import Position
from patterngen.recommendation.sketch import sketch_of

LEGS = 12
_HEAT = 1.0
"""The first leg's temperature, as a share of what the sketch lacks of 1, per step of it."""
_COOLING = 0.03
"""The last leg's, as a share of that."""
_LEGS_TO_FULL_CHARGE = 7
_MARKINGS = 512, 8192
"""The least and the most room. Within that it is four times the start's, if that will do."""


class Chain(NamedTuple):
    """It belongs to one thread at a time."""

    start: Net
    steps: int
    """Of the start."""
    now: Guess
    best: Guess
    room: Room
    random: Random


def chain_from(net: Net, guesser: Guesser, aim: Aim, seed: int) -> Chain | None:
    """For a sound net; None if it has too many states, or a transition that lacks a side."""
    if not all(t.inputs and t.outputs for t in net.transitions):
        return None
    least, most = _MARKINGS
    sketch = sketch_of(net, guesser.activities)
    for markings in (min(max(4 * len(explore(net).final), least), most), most):
        room = new_room(markings, 2 * len(net.places) + 64)
        if guess := guesser.guess(sketch, room, aim):
            return Chain(net, len(guess.sketch), guess, guess, room, Random(seed))
    return None


def run_leg(
    chain: Chain, leg: int, tries: int, goes_on: Callable[[], bool], guesser: Guesser, full: Aim
) -> Chain:
    room, random = chain.room, chain.random
    aim = replace(full, thrift=min(leg / _LEGS_TO_FULL_CHARGE, 1))
    at, best = Position(chain.now, guesser, random), chain.best
    worth, record = at.guess.worth(aim), best.worth(full)
    heat = (1 - record) * _HEAT / chain.steps * _COOLING ** (leg / (LEGS - 1))
    # The most that the sketches tried can be worth. A cold chain meets the same ones often.
    ceilings: dict[int, float] = {}
    for _ in range(tries):
        if not goes_on():
            break
        sketch, least = neighbour(at), worth + heat * log(1 - random.random())
        if sketch == at.guess.sketch or ceilings.get(key := hash(sketch), inf) < least:
            continue
        guess = guesser.guess(sketch, room, aim, least, at.guess)
        ceilings[key] = least if guess is None else guess.worth(aim)
        if guess is not None and guess.parts.lost <= at.guess.parts.lost:
            at, worth = Position(guess, guesser, random), ceilings[key]
            if guess.worth(full) > record:
                best, record = guess, guess.worth(full)
    return chain._replace(now=at.guess, best=best)
