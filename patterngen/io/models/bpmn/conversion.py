"""From a diagram to a plain net with the same language.

Inclusive joins, and sub-processes with several tokens, wait for places to be empty. A plain net
can do that too if their tokens are bounded: one more place counts the room that is left in them,
and the waiting step asks for all of it. The token game shows where that is needed.
"""

from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise
from math import inf

from patterngen.io import limits
from patterngen.io.models.bpmn.checking import checked
from patterngen.io.models.bpmn.diagram import Diagram
from patterngen.io.models.bpmn.inclusive_joins import (
    JoinSteps,
    blocks,
    inclusive_joins,
    upstream,
    with_inner_joins,
)
from patterngen.io.models.bpmn.translation import Translation
from patterngen.io.models.names import name_list
from patterngen.io.models.reduction import fused, outline
from patterngen.io.models.token_game import Reached, Step, piles_up, reach, steps_of
from patterngen.net import Net, Tokens

MAX_COUNTERS = 200
_WIDE = 4
"""Inputs of a join past which it pays to take blocks out of it."""
_MOST_LISTED = 8
"""Inputs of a join up to which all their combinations may be listed."""


def net_of_diagram(diagram: Diagram) -> Net:
    """A net whose complete runs are those of the diagram: from a start until no token is left."""
    diagram = checked(diagram)
    nested = with_inner_joins(diagram, _WIDE)
    translation = Translation(nested, blocks(nested))
    net = _without_waiting(translation)
    if net is None:
        joins, found = _played(translation)
        if translation.blocks and _crowds_a_block(translation, found):
            translation = Translation(diagram, {})
            joins, found = _played(translation)
        net = _with_counters(translation, joins, found)
    return replace(fused(net), notices=diagram.notices + net.notices)


def _without_waiting(translation: Translation) -> Net | None:
    """The net as it stands, if no step ever has to wait. That is quick to tell, and usual."""
    if translation.joins or translation.stopping:
        return None
    merges = {step.id for step in translation.end_merges}
    steps = [step for step in translation.steps if step.id not in merges]
    net = translation.net(steps, (translation.source,), translation.finals)
    if not merges:
        return net
    found = reach(steps_of(outline(net)), net.initial, until=lambda m: len(set(m)) < len(m))
    if found.complete:
        return net
    if not translation.blocks and not translation.queued_starts:
        return translation.net(translation.steps, net.initial, net.finals)
    return None


def _played(translation: Translation) -> tuple[JoinSteps, Reached]:
    """The joins' steps and the markings, as far as the token game gets."""
    joins = JoinSteps(translation)
    return joins, reach(translation.steps, (translation.source,), joins.steps_in, until=piles_up)


def _crowds_a_block(translation: Translation, found: Reached) -> bool:
    """Whether two tokens can end one branch of a block. Its join is then no parallel one."""
    ends = {translation.inlet[last] for last in translation.blocks.values()}
    return any(
        place == following and place in ends
        for marking in found.markings
        for place, following in pairwise(marking)
    )


def _with_counters(translation: Translation, joins: JoinSteps, found: Reached) -> Net:
    """The net in which each region that a step waits for has a place that counts its room."""
    steps, most_listed = _waiting_steps(translation, joins, found)
    is_exact = most_listed is None
    finals = translation.finals
    if is_exact:
        finals = [final for final in finals if final in found.markings] or finals
    # One token, and what each split adds to it, is enough unless tokens pile up in a cycle.
    spawned = 1 + sum(max(len(step.outputs) - len(step.inputs), 0) for step in steps)
    initial: Tokens = (translation.source,)
    regions = _regions(steps)
    for region in regions:
        held = (sum(map(region.__contains__, marking)) for marking in found.markings)
        most = max(held) if is_exact else min(len(region), spawned)
        counter = translation.place("room")
        steps = [_counting(step, region, counter, most) for step in steps]
        initial += (counter,) * most
        finals = [f + (counter,) * (most - len(region.intersection(f))) for f in finals]
    net = translation.net(steps, initial, finals)
    return replace(net, notices=tuple(_notices(translation, found, most_listed, bool(regions))))


def _waiting_steps(
    translation: Translation, joins: JoinSteps, found: Reached
) -> tuple[list[Step], int | None]:
    """The most exact steps that need few enough counters.

    Those that the token game took come with None. Others come with the number of inputs past which
    a join gathers its tokens.
    """
    if found.complete:
        # A task that can never run stays, so that the model still shows it.
        tasks = {step.id: step for step in translation.steps if step.label is not None}
        steps = []
        for key, step in (tasks | found.fired).items():
            needed = joins.also_full(step).union(found.held_by.get(key, ()))
            steps.append(replace(step, waits_for=frozenset(needed)))
        if len(_regions(steps)) <= MAX_COUNTERS:
            return steps, None
    for most_listed in range(_MOST_LISTED, 0, -1):
        steps = [*translation.steps, *joins.all_steps(most_listed)]
        if len(_regions(steps)) <= MAX_COUNTERS:
            return steps, most_listed
    limit = f"{MAX_COUNTERS} ways in which inclusive joins and sub-processes wait"
    raise limits.past_limit("The model", limit)


def _regions(steps: Iterable[Step]) -> list[frozenset[str]]:
    return list(dict.fromkeys(step.waits_for for step in steps if step.waits_for))


def _counting(step: Step, region: frozenset[str], counter: str, most: int) -> Step:
    """The step, keeping `most` tokens in the region and its counter together."""
    takes = sum(map(region.__contains__, step.inputs))
    gives = sum(map(region.__contains__, step.outputs))
    needs = most - takes if step.waits_for == region else max(gives - takes, 0)
    if not needs and takes == gives:
        return step
    inputs, outputs = (counter,) * needs, (counter,) * (needs + takes - gives)
    return replace(step, inputs=step.inputs + inputs, outputs=step.outputs + outputs)


def _notices(
    translation: Translation, found: Reached, most_listed: int | None, has_counters: bool
) -> Iterable[str]:
    diagram = translation.diagram
    cyclic = [
        join.title
        for join in inclusive_joins(diagram)
        if join.id in translation.joins
        and any(join.id in upstream(diagram, flow) for flow in diagram.incoming[join.id])
    ]
    if most_listed and (has_counters or translation.blocks):
        yield (
            "The diagram has too many states to check, so the net may only approximate how its "
            "inclusive joins and sub-processes wait: runs in which tokens pile up are left out."
        )
    elif cyclic:
        yield (
            f"Inclusive joins lie on a cycle: {name_list(cyclic)}. The net follows the BPMN 2.0 "
            "rule in every state of the diagram; tools that approximate it may allow other runs."
        )
    wide = [key for key in translation.joins if len(diagram.incoming[key]) > (most_listed or inf)]
    if wide:
        yield (
            "Wide inclusive joins wait for every token that can reach them, and then pass on one: "
            f"{name_list(diagram.nodes[key].title for key in wide)}."
        )
    queued = [
        node.title
        for key, node in translation.queued_starts.items()
        if found.held_by.get(key, set()).intersection(translation.owned[node.id])
    ]
    if queued:
        yield (
            "Sub-processes that are started again while they run are approximated, "
            f"with their runs one after another: {name_list(queued)}."
        )
