"""BPMN 2.0's rule for inclusive joins, as steps that wait."""

from collections.abc import Iterator
from itertools import combinations

from patterngen.io import limits
from patterngen.io.models.bpmn.inclusive_joins import upstream
from patterngen.io.models.bpmn.translation import Translation
from patterngen.io.models.token_game import Step
from patterngen.net import Tokens

MAX_JOINS = 200
_MOST_LISTED = 8
"""Inputs of a join up to which all their combinations can be listed."""


class Joins:
    """The steps of inclusive joins, one for each set of incoming flows that hold a token.

    A join waits for each token that has a path to an empty incoming flow, and none to a full one.
    """

    def __init__(self, game: Translation) -> None:
        if len(game.joins) > MAX_JOINS:
            raise limits.past_limit("The model", f"{MAX_JOINS} inclusive joins outside blocks")
        self._game = game
        self._steps: dict[Tokens, Step] = {}
        self._join_of: dict[str, str] = {}
        self._leading_to: dict[str, dict[str, set[str]]] = {}
        """Per join and input place, the places with a path to it."""
        for join in game.joins:
            flows = game.diagram.incoming[join]
            doors = {game.door[flow] for flow in flows}
            self._join_of |= dict.fromkeys(doors, join)
            self._leading_to[join] = {}
            for flow in flows:
                places = {p for key in upstream(game.diagram, flow) for p in game.owned[key]}
                self._leading_to[join][game.door[flow]] = places - doors | {game.door[flow]}

    def steps_in(self, marking: Tokens) -> Iterator[Step]:
        full: dict[str, list[str]] = {}
        for place in dict.fromkeys(marking):
            if place in self._join_of:
                full.setdefault(self._join_of[place], []).append(place)
        return (self._step(join, tuple(inputs)) for join, inputs in full.items())

    def also_full(self, step: Step) -> set[str]:
        """The other inputs of its join that were ever full together with all of a step's own."""
        if self._steps.get(step.inputs) != step:
            return set()
        inputs = set(step.inputs)
        return set[str]().union(*filter(inputs.issubset, self._steps)) - inputs

    def all_steps(self) -> Iterator[Step]:
        for join, leading in self._leading_to.items():
            if len(leading) > _MOST_LISTED:
                what = f"The inclusive join {self._game.diagram.nodes[join].title!r}"
                limit = f"{_MOST_LISTED} incoming flows, in a diagram with this many states"
                raise limits.past_limit(what, limit)
            for size in range(1, len(leading) + 1):
                yield from (self._step(join, some) for some in combinations(sorted(leading), size))

    def _step(self, join: str, inputs: Tokens) -> Step:
        if inputs not in self._steps:
            game, leading = self._game, self._leading_to[join]
            waits = set[str]().union(*leading.values()).difference(*(leading[p] for p in inputs))
            waits.update([p for p, targets in game.passing.items() if waits.intersection(targets)])
            waits.update(p for scope in game.diagram.around(join) for p in game.stopping[scope])
            key = game.ids.new("tau")
            self._steps[inputs] = Step(key, None, inputs, (game.joins[join],), frozenset(waits))
        return self._steps[inputs]
