"""From a diagram to a plain net with the same language.

Inclusive joins, and sub-processes with several tokens, wait for places to be empty. A plain net
can do that too if their tokens are bounded: one more place counts the room that is left in them,
and the waiting step asks for all of it. The token game shows where that is needed.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import combinations

from patterngen.io import limits
from patterngen.io.bpmn.checking import checked
from patterngen.io.bpmn.diagram import Diagram
from patterngen.io.bpmn.inclusive import blocks, inclusive_joins, upstream
from patterngen.io.bpmn.translation import Translation
from patterngen.io.building import quoted
from patterngen.io.fusion import fused
from patterngen.io.token_game import Reach, Step, reach, steps_of
from patterngen.net import Net, Tokens

MAX_JOINS = 200
_MOST_LISTED = 8
"""Inputs of a join up to which all their combinations can be listed."""


def net_of_diagram(diagram: Diagram) -> Net:
    """A net whose complete runs are those of the diagram: from a start until no token is left."""
    diagram = checked(diagram)
    game = Translation(diagram, blocks(diagram))
    net = _without_waiting(game)
    if net is None:
        joins = _Joins(game)
        found = reach(game.steps, (game.source,), joins.steps_in)
        if game.blocks and _crowds_a_block(game, found):
            game = Translation(diagram, {})
            joins = _Joins(game)
            found = reach(game.steps, (game.source,), joins.steps_in)
        net = _with_counters(game, joins, found)
    return replace(fused(net), notices=diagram.notices + net.notices)


def _without_waiting(game: Translation) -> Net | None:
    """The net as it stands, if no step ever has to wait. That is quick to tell, and usual."""
    if game.joins or game.stopping:
        return None
    merges = {step.id for step in game.merges}
    steps = [step for step in game.steps if step.id not in merges]
    net = game.net(steps, (game.source,), game.finals)
    if not merges:
        return net
    # With no labels to keep, a well-formed net fuses to almost nothing.
    outline = fused(
        replace(net, transitions=tuple(replace(t, label=None) for t in net.transitions))
    )
    found = reach(steps_of(outline), outline.initial)
    if found.complete and all(len(set(m)) == len(m) for m in found.markings):
        return net
    if not game.blocks and not game.queues:
        return game.net(game.steps, net.initial, net.finals)
    return None


def _crowds_a_block(game: Translation, found: Reach) -> bool:
    """Whether two tokens can end one branch of a block. Its join is then no parallel one."""
    ends = {game.door[last] for last in game.blocks.values()}
    return any(
        place == following and place in ends
        for marking in found.markings
        for place, following in zip(marking, marking[1:], strict=False)
    )


class _Joins:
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
                places = places - doors | {game.door[flow]}
                places |= {pending for pending, to in game.undecided.items() if to in places}
                self._leading_to[join][game.door[flow]] = places

    def steps_in(self, marking: Tokens) -> Iterator[Step]:
        full: dict[str, list[str]] = {}
        for place in dict.fromkeys(marking):
            if place in self._join_of:
                full.setdefault(self._join_of[place], []).append(place)
        return (self._step(join, tuple(inputs)) for join, inputs in full.items())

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
            waits.update(p for scope in game.diagram.around(join) for p in game.stopping[scope])
            key = game.ids.new("tau")
            self._steps[inputs] = Step(key, None, inputs, (game.joins[join],), frozenset(waits))
        return self._steps[inputs]


def _with_counters(game: Translation, joins: _Joins, found: Reach) -> Net:
    if found.complete:
        # A task that can never run stays, so that the model still shows it.
        tasks = {step.id: step for step in game.steps if step.label is not None}
        steps = [
            replace(step, waits_for=frozenset(found.held_by.get(key, ())))
            for key, step in (tasks | found.fired).items()
        ]
        reached = set(found.markings)
        finals = [final for final in game.finals if final in reached] or game.finals
    else:
        steps, finals = [*game.steps, *joins.all_steps()], game.finals
    # One token, and what each split adds to it, is enough unless tokens pile up in a cycle.
    spawned = 1 + sum(max(len(step.outputs) - len(step.inputs), 0) for step in steps)
    room: Tokens = ()
    regions = list(dict.fromkeys(step.waits_for for step in steps if step.waits_for))
    if len(regions) * len(steps) > limits.NET_NODES * 50:
        raise limits.past_limit("The model", f"{limits.NET_NODES:,} nodes per net")
    markings = set(found.markings)
    for region in regions:
        most = max(sum(map(region.__contains__, marking)) for marking in markings)
        most = most if found.complete else max(most, min(len(region), spawned))
        counter = game.place("room")
        steps = [_counting(step, region, counter, most) for step in steps]
        room += (counter,) * most
    net = game.net(steps, (game.source, *room), (final + room for final in finals))
    return replace(net, notices=tuple(_notices(game, found, bool(regions))))


def _counting(step: Step, region: frozenset[str], counter: str, most: int) -> Step:
    """The step, keeping `most` tokens in the region and its counter together."""
    takes, gives = (sum(map(region.__contains__, side)) for side in (step.inputs, step.outputs))
    needs = most - takes if step.waits_for == region else max(gives - takes, 0)
    if not needs and takes == gives:
        return step
    inputs, outputs = (counter,) * needs, (counter,) * (needs + takes - gives)
    return replace(step, inputs=step.inputs + inputs, outputs=step.outputs + outputs)


def _notices(game: Translation, found: Reach, counts: bool) -> Iterable[str]:
    diagram = game.diagram
    cyclic = [
        join.title
        for join in inclusive_joins(diagram)
        if join.id in game.joins
        and any(join.id in upstream(diagram, flow) for flow in diagram.incoming[join.id])
    ]
    if not found.complete and counts:
        yield (
            "The diagram has too many states to check, so the net may only approximate how its "
            "inclusive joins and sub-processes wait: runs in which tokens pile up are left out."
        )
    elif cyclic:
        yield (
            f"Inclusive joins lie on a cycle: {quoted(cyclic)}. The net follows the BPMN 2.0 rule "
            "in every state of the diagram; tools that approximate it may allow other runs."
        )
    if queued := [node.title for key, node in game.queues.items() if key in found.held_by]:
        yield (
            "Sub-processes that are started again while they run are approximated, "
            f"with their runs one after another: {quoted(queued)}."
        )
