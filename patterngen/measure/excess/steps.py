"""The excess steps after every prefix of the model sides.

Sets of labels are bits. Walking a side keeps what its prefix has *seen* and what it leaves *due*,
and the automaton tells which labels can still come, so judging a step takes a few operations on
bits. Steps that break the same rules are merged into one *breach*, a row of integers: the step,
and then one set of labels for each way of breaking a rule.
"""

from typing import NamedTuple

import numpy as np

from patterngen.alignment.firing import SILENT
from patterngen.alignment.states import MEMBERS, States, empty, enter, follow_silent, new_fronts
from patterngen.interning import FULL, Table, intern, new_table
from patterngen.kernels import ONE, Flags, Ints, inner_kernel
from patterngen.measure.clock import Clock
from patterngen.measure.prefix_tree import PrefixTree, longer
from patterngen.patterns.rules import BARRED, BRINGS, NEEDS, OWES
from patterngen.words import Words

SET_BITS = 63
"""Labels per cell of a set. The sign bit stays free."""
UNSEEN, REPEAT, SKIP, AFTER, CUT_OFF, SETS = range(6)
"""A breach's sets. `CUT_OFF` is the part of `SKIP` that was due and can no longer come."""
SEEN, OWED, BROUGHT = range(3)
"""The rows of what a prefix holds: its labels, those it owes, and those that its labels bring."""
_CASES, _SIDE, _LENGTH = range(3)
"""The columns about a breach's heaviest prefix."""
_WALKED, _JUDGED, _OFFERED = range(3)
"""A walk's tally so far: its sides, its prefixes, and the weight of their offered steps."""


class Limits(NamedTuple):
    """The rules that apply to one model. The step after the last label is the end mark."""

    rules: Ints
    """By kind and `x`, the set of the `y` for which the rule holds."""
    unseen: Flags
    """Per step, whether the log lacks it."""


class Breaches(NamedTuple):
    rows: Ints
    weights: Ints
    """Per row, summed over the prefixes after which it is offered."""
    heaviest: Ints
    """Per row, the heaviest of those prefixes: its weight, a side that starts so, its length."""
    offered: int
    """The weight of all offered steps, excess or not."""


def cells_for(labels: int) -> int:
    return labels // SET_BITS + 1


def sets_of(flags: Flags) -> Ints:
    """The last axis as bits."""
    cells = cells_for(flags.shape[-1])
    padded = np.zeros((*flags.shape[:-1], cells * SET_BITS), np.bool_)
    padded[..., : flags.shape[-1]] = flags
    sets: Ints = padded.reshape(*flags.shape[:-1], cells, SET_BITS) @ (1 << np.arange(SET_BITS))
    return sets


def members_of(cells: Ints) -> list[int]:
    return np.flatnonzero(cells[:, None] >> np.arange(SET_BITS) & 1).tolist()


def breaches_of(
    states: States, sides: Words, tree: PrefixTree, limits: Limits, clock: Clock
) -> Breaches:
    """If the time does not reach the last side, no step counts as offered."""
    steps, cells = limits.rules.shape[1:]
    futures, width = np.zeros((len(states.final), cells), np.int64), 1 + SETS * cells
    _fill_futures(states, futures)
    room, count = 1 << 12, len(sides.counts)
    while True:
        table, found = new_table(room, room * width), np.zeros((room, 4), np.int64)
        sets, row = np.zeros((steps + 4, cells + 1), np.int64), np.zeros(width, np.int64)
        fronts, tally = new_fronts(states), np.zeros(3, np.int64)
        for batch in clock.batches(count, count, sides.starts):
            arrays = fronts, sets, row, table, found, tally
            if not _walk(states, futures, sides, tree, limits, *arrays, batch.stop):
                break
        else:
            size, offered = table.size[0], int(tally[_OFFERED]) * (tally[_WALKED] == count)
            rows = table.pool[: size * width].reshape(size, width)
            return Breaches(rows, found[:size, -1].copy(), found[:size, :-1], int(offered))
        room *= 8


@inner_kernel
def _fill_futures(states: States, futures: Ints) -> None:
    """Per state, the set of labels that some way from it to an end passes."""
    changed = True
    while changed:
        changed = False
        for state in range(len(futures) - 1, -1, -1):
            for e in range(states.starts[state], states.starts[state + 1]):
                label = states.labels[e]
                for cell in range(futures.shape[1]):
                    new = futures[states.targets[e], cell] | _bit(label, cell)
                    changed |= (new & ~futures[state, cell]) != 0
                    futures[state, cell] |= new


@inner_kernel
def _bit(label: int, cell: int) -> int:
    """One cell of the set that holds just `label`. That of `SILENT` is empty."""
    return ONE << label % SET_BITS if label // SET_BITS == cell else 0


@inner_kernel
def advance(limits: Limits, held: Ints, label: int) -> None:
    """Change what a prefix holds to what it holds after one more label."""
    for cell in range(limits.rules.shape[2]):
        held[SEEN, cell] |= _bit(label, cell)
        held[OWED, cell] = held[OWED, cell] & ~_bit(label, cell) | limits.rules[OWES, label, cell]
        held[BROUGHT, cell] |= limits.rules[BRINGS, label, cell]


@inner_kernel
def judge(limits: Limits, held: Ints, step: int, before: Ints, after: Ints, row: Ints) -> bool:
    """Write a step's breach to `row`. Returns whether it breaks anything.

    `before` and `after` are the labels that can still come after the prefix, and after the step.
    """
    cells, broken = limits.rules.shape[2], 0
    row[0], known = step, 0 if limits.unseen[step] else -1
    for cell in range(cells):
        own, seen = _bit(step, cell), held[SEEN, cell]
        barred = limits.rules[BARRED, step, cell] & seen & known
        due = held[OWED, cell] | held[BROUGHT, cell] & ~seen
        cut_off = due & ~own & before[cell] & ~after[cell] & known
        skipped = limits.rules[NEEDS, step, cell] & ~seen & known | cut_off
        row[1 + UNSEEN * cells + cell] = own & ~known
        row[1 + REPEAT * cells + cell] = barred & own
        row[1 + SKIP * cells + cell] = skipped
        row[1 + AFTER * cells + cell] = barred & ~own
        row[1 + CUT_OFF * cells + cell] = cut_off
        broken |= own & ~known | barred | skipped
    return bool(broken != 0)


@inner_kernel
def _walk(
    states: States,
    futures: Ints,
    sides: Words,
    tree: PrefixTree,
    limits: Limits,
    fronts: Ints,
    sets: Ints,
    row: Ints,
    table: Table,
    found: Ints,
    tally: Ints,
    stop: int,
) -> bool:
    """Walk on up to side `stop`, judging each prefix when it is first reached. False if full.

    Breaches go to `table`; `found` gets each one's heaviest prefix and, last, its weight. `sets` is
    scratch space: per step what can come after it, with a last cell that says if it is offered;
    then what can come at all, and the three rows of what the prefix holds.
    """
    end, cells = len(limits.unseen) - 1, futures.shape[1]
    before, held = sets[end + 1], sets[end + 2 :]
    front, following = fronts[0], fronts[1]
    for k in range(tally[_WALKED], stop):
        for cell in range(cells):
            held[SEEN, cell] = held[OWED, cell] = held[BROUGHT, cell] = 0
        node, size = 0, follow_silent(states, front, enter(front, 0, 0))
        for i in range(sides.starts[k], sides.starts[k + 1] + 1):
            if node >= tally[_JUDGED]:
                tally[_JUDGED], weight = node + 1, tree.onward[node] + tree.ending[node]
                _look_ahead(states, futures, front[MEMBERS, :size], sets)
                for step in range(end + 1):
                    if not sets[step, cells]:
                        continue
                    tally[_OFFERED] += weight
                    taken = tree.ending[node] if step == end else longer(tree, node, step)
                    if not taken and judge(limits, held, step, before, sets[step], row):
                        breach = intern(table, row)
                        if breach == FULL:
                            return False
                        found[breach, -1] += weight
                        if weight > found[breach, _CASES]:
                            found[breach, _CASES], found[breach, _SIDE] = weight, k
                            found[breach, _LENGTH] = i - sides.starts[k]
                    for cell in range(cells + 1):
                        sets[step, cell] = 0
            reached = 0
            if i < sides.starts[k + 1]:
                letter = sides.letters[i]
                for state in front[MEMBERS, :size]:
                    for e in range(states.starts[state], states.starts[state + 1]):
                        if states.labels[e] == letter:
                            reached = enter(following, reached, states.targets[e])
                advance(limits, held, letter)
                node = longer(tree, node, letter)
            empty(front, size)
            front, following = following, front
            size = follow_silent(states, front, reached)
    tally[_WALKED] = stop
    return True


@inner_kernel
def _look_ahead(states: States, futures: Ints, members: Ints, sets: Ints) -> None:
    """Fill the rows of `_walk`'s `sets` that tell what a front offers and what can come."""
    cells, end = futures.shape[1], len(sets) - 5
    for cell in range(cells):
        sets[end + 1, cell] = 0
    for state in members:
        sets[end, cells] |= states.final[state]
        for cell in range(cells):
            sets[end + 1, cell] |= futures[state, cell]
        for e in range(states.starts[state], states.starts[state + 1]):
            if states.labels[e] != SILENT:
                sets[states.labels[e], cells] = 1
                for cell in range(cells):
                    sets[states.labels[e], cell] |= futures[states.targets[e], cell]
