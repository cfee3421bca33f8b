"""Small random changes to a sketch. None has to be sound or wise: the guess sees to that."""

from collections.abc import Callable

from patterngen.recommendation.moves import mending, ordering, rewiring, splitting
from patterngen.recommendation.moves.position import Change, Deviation, Position
from patterngen.recommendation.sketch import Sketch, Step, changed

AT_A_STEP: dict[Callable[[Position, Step], Change | None], int] = {
    rewiring.drop: 12,
    rewiring.contract: 7,
    rewiring.unite: 5,
    rewiring.redirect: 8,
    rewiring.reattach: 6,
    rewiring.relabel: 3,
    rewiring.skip: 2,
    rewiring.copy: 2,
    splitting.narrow: 9,
    splitting.reserve: 6,
    splitting.unroll: 4,
    ordering.swap: 4,
    ordering.fork: 3,
    ordering.unfork: 8,
}
AT_A_DEVIATION: dict[Callable[[Position, Deviation], Change | None], int] = {
    mending.bridge: 12,
    mending.link: 11,
    mending.insert: 6,
    mending.substitute: 3,
}
"""Both with how often each is tried."""

_STEP_MOVES = [move for move, times in AT_A_STEP.items() for _ in range(times)]
_MENDS = [move for move, times in AT_A_DEVIATION.items() for _ in range(times)]
_FOLLOW_UPS = (rewiring.drop, rewiring.drop, rewiring.redirect, rewiring.reattach)
_FOLLOWED_UP = 0.2
"""The share of moves with a second one next to them. Many a new way pays only without an old."""


def neighbour(at: Position) -> Sketch:
    """The sketch after a random move; as it was, if the move does not fit where it fell."""
    choice, sketch = at.random.choice, at.guess.sketch
    if at.chance(len(_MENDS) / (len(_MENDS) + len(_STEP_MOVES))) and (deviation := at.deviation()):
        change = choice(_MENDS)(at, deviation)
    else:
        change = choice(_STEP_MOVES)(at, choice(sketch))
    if change is None:
        return sketch
    removed, added = change
    if added and at.chance(_FOLLOWED_UP):
        step = choice(added)
        place = choice(step.inputs + step.outputs)
        touching = at.takers[place] + at.givers[place]
        if touching and (second := choice(_FOLLOW_UPS)(at, choice(touching))):
            removed, added = removed + second.removed, added + second.added
    return changed(sketch, removed, added)
