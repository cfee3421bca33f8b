"""Cost vectors: per state, the least cost of aligning a prefix, or a suffix, with it.

Entry `s` of a prefix's vector is the least cost of aligning it with a path from the start to `s`;
for a suffix, from `s` to a final state. A vector is always closed under model and silent moves, so
one event maps it to the next, and the least sum of the two vectors at any cut is the optimum.

A cost packs (moves that cost, model moves) into one integer, so that `<` compares them in turn.
"""

from typing import NamedTuple

import numpy as np

from patterngen.alignment.firing import SILENT
from patterngen.alignment.states import FLAGS, MEMBERS, States
from patterngen.interning import copy
from patterngen.kernels import Codes, Ints, inner_kernel, offsets

NEVER = 2**61
"""The cost of a forbidden move. Two of them still fit an integer."""
MOST_DENSE = 128
"""Up to so many states, a vectorised pass over a row of distances beats following edges."""


class Prices(NamedTuple):
    log: int
    model: int


def _prices(count_bits: int, tie_bits: int) -> Prices:
    """From the lowest bit up, a cost holds ties, model moves, and moves that cost."""
    move = 1 << (count_bits + tie_bits)
    return Prices(log=move, model=move + (1 << tie_bits))


PLAIN = _prices(count_bits=31, tie_bits=0)
"""For traces of up to a billion events, as extended traces can be long."""
TIE_BITS = 20
TIE_MASK = 2**TIE_BITS - 1
WITH_TIES = _prices(count_bits=21, tie_bits=TIE_BITS)
"""Leaves the lowest bits to count a pattern's log moves, in traces of up to a million events."""


class Steps(NamedTuple):
    """An automaton's edges in one direction. It holds scratch space: do not share it."""

    label_starts: Ints
    sources: Codes
    targets: Codes
    """Visible edges by label. The label past the last has none."""
    state_starts: Ints
    neighbours: Codes
    prices: Ints
    """Model and silent moves by state."""
    distances: Ints
    """The same from every state to every other; no row for an automaton past `MOST_DENSE`."""
    origin: Ints
    """The vector of the empty prefix or suffix."""
    log_price: int
    queue: Ints
    """A front of the states whose cost has fallen. Its members form a ring."""


def steps_of(states: States, labels: int, prices: Prices, *, backward: bool) -> Steps:
    size = len(states.final)
    sources = np.repeat(np.arange(size, dtype=np.int32), np.diff(states.starts))
    sources, targets = (states.targets, sources) if backward else (sources, states.targets)
    visible = states.labels != SILENT
    # States are numbered breadth first. Taking them downstream spares lowering a cost twice.
    by_label = np.flatnonzero(visible)
    downstream = -targets[visible] if backward else targets[visible]
    by_label = by_label[np.lexsort((downstream, states.labels[visible]))]
    # One key per (source, target, visible), so that parallel edges give one model move.
    keys = (sources.astype(np.int64) * size + targets) * 2 + visible
    pairs, paid = np.divmod(np.unique(keys[sources != targets]), 2)
    seeds = states.final if backward else np.arange(size) == 0
    steps = Steps(
        offsets(np.bincount(states.labels[visible], minlength=labels + 1)),
        sources[by_label],
        targets[by_label],
        offsets(np.bincount(pairs // size, minlength=size)),
        (pairs % size).astype(np.int32),
        paid * prices.model,
        np.full((size if size <= MOST_DENSE else 0, size), NEVER),
        np.where(seeds, 0, NEVER),
        prices.log,
        np.zeros((2, size + 1), np.int64),
    )
    _close(steps)
    return steps


@inner_kernel
def _close(steps: Steps) -> None:
    """Close `origin` under model and silent moves, and fill in `distances`."""
    queue, count = steps.queue, 0
    for state in range(len(steps.origin)):
        if steps.origin[state] == 0:
            queue[MEMBERS, count], queue[FLAGS, state] = state, 1
            count += 1
    _spread(steps, steps.origin, count)
    for state in range(len(steps.distances)):
        steps.distances[state, state] = 0
        queue[MEMBERS, 0], queue[FLAGS, state] = state, 1
        _spread(steps, steps.distances[state], 1)


@inner_kernel
def step(steps: Steps, old: Ints, label: int, log_price: int, new: Ints) -> None:
    """Write to `new` the vector `old` after one more event.

    The event is a log move at `log_price`, or a synchronous move followed by model moves.
    """
    for state in range(len(old)):
        new[state] = min(old[state] + log_price, NEVER)
    queue, count = steps.queue, 0
    for e in range(steps.label_starts[label], steps.label_starts[label + 1]):
        cost, target = old[steps.sources[e]], steps.targets[e]
        if cost >= new[target]:
            continue
        if len(steps.distances):
            distances = steps.distances[target]
            for state in range(len(new)):
                new[state] = min(new[state], cost + distances[state])
        else:
            new[target] = cost
            if not queue[FLAGS, target]:
                queue[MEMBERS, count], queue[FLAGS, target] = target, 1
                count += 1
    if count:
        _spread(steps, new, count)


@inner_kernel
def _spread(steps: Steps, costs: Ints, tail: int) -> None:
    """Lower `costs` along model and silent moves from the first `tail` states of the queue.

    This is Bellman-Ford with a queue, which it leaves empty.
    """
    queue, head, last = steps.queue, 0, len(costs)
    while head != tail:
        state = queue[MEMBERS, head]
        queue[FLAGS, state] = 0
        head = 0 if head == last else head + 1
        for e in range(steps.state_starts[state], steps.state_starts[state + 1]):
            cost, target = costs[state] + steps.prices[e], steps.neighbours[e]
            if cost < costs[target]:
                costs[target] = cost
                if not queue[FLAGS, target]:
                    queue[MEMBERS, tail], queue[FLAGS, target] = target, 1
                    tail = 0 if tail == last else tail + 1


@inner_kernel
def join(prefix: Ints, suffix: Ints) -> int:
    """The least cost of a whole trace, from the vectors of a prefix and of the rest."""
    least = NEVER
    for state in range(len(prefix)):
        least = min(least, prefix[state] + suffix[state])
    return least


@inner_kernel
def step_word(steps: Steps, word: Codes, log_prices: Ints, costs: Ints, spare: Ints) -> None:
    """Take the vector `costs` through a word, in place. `spare` is a scratch vector."""
    for i in range(len(word)):
        if i % 2:
            step(steps, spare, word[i], log_prices[i], costs)
        else:
            step(steps, costs, word[i], log_prices[i], spare)
    if len(word) % 2:
        copy(spare, costs)


@inner_kernel
def step_copies(
    steps: Steps, body: Codes, log_prices: Ints, copies: int, costs: Ints, spare: Ints
) -> None:
    """Align many copies of a body, changing `costs` in place. `spare` has four rows.

    Soon each copy adds the same to a state's cost, and the rest can be skipped. That is checked,
    not assumed: a copy is a minimum of linear maps, so it is concave along the line that the
    vectors follow, and a concave function that meets a line in three points follows it between.
    """
    earlier, gain, probe = spare[1], spare[2], spare[3]
    tried = False
    for done in range(1, copies + 1):
        copy(costs, earlier)
        step_word(steps, body, log_prices, costs, spare[0])
        steady = done > 1
        for state in range(len(costs)):
            steady &= gain[state] == costs[state] - earlier[state]
            gain[state] = costs[state] - earlier[state]
        tried &= steady
        left = copies - done
        if not steady or tried or left < 2:
            continue
        tried = True
        for state in range(len(costs)):
            probe[state] = costs[state] + (left - 1) * gain[state]
        step_word(steps, body, log_prices, probe, spare[0])
        for state in range(len(costs)):
            steady &= probe[state] == costs[state] + left * gain[state]
        if steady:
            copy(probe, costs)
            return
