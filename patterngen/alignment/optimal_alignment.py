"""One optimal alignment with an automaton, chosen by a rule that only the language decides.

The suffixes' cost vectors are computed first. The alignment is then built from the left, on the
front of all states that the moves so far reach and from which the rest costs exactly what is left.
A move is taken only if that front stays non-empty, so no choice is ever undone.

The result is a *script*: per visible move `SYNC_MOVE`, `LOG_MOVE`, or a model move's label.
"""

import numpy as np

from patterngen.alignment.cost_vectors import Steps, step
from patterngen.alignment.firing import SILENT
from patterngen.alignment.states import MEMBERS, States, empty, enter
from patterngen.interning import copy
from patterngen.kernels import Codes, Ints, inner_kernel, kernel

LOG_MOVE = -1
SYNC_MOVE = -2
"""The negative moves of a script are those that take an event."""
_PAST_ALL_LABELS = 2**31
_MOST_CELLS = 2**22


@kernel
def optimal_script(
    states: States, backward: Steps, model_price: int, word: Codes, log_prices: Ints
) -> Codes:
    """The script of an optimal alignment of `word`, whose events cost `log_prices` to skip.

    From the left, prefer a synchronous move, then a log move, then the least model move.
    """
    length, size = len(word), len(states.final)
    # A long trace keeps one vector per block, and gets the others again block by block.
    block = max(min(length, _MOST_CELLS // size), int(length**0.5), 1)
    blocks = max((length + block - 1) // block, 1)
    ends, rest = np.empty((blocks, size), np.int64), np.empty((block + 1, size), np.int64)
    copy(backward.origin, ends[blocks - 1])
    for b in range(blocks - 1, -1, -1):
        _fill(backward, word, log_prices, b * block, ends[b], rest)
        if b:
            copy(rest[0], ends[b - 1])
    left = rest[0, 0]
    script = np.empty(length + left // backward.log_price, np.int32)
    fronts = np.zeros((2, 2, size), np.int64)
    front, following = fronts[0], fronts[1]
    count, moves, i, base = enter(front, 0, 0), 0, 0, 0
    while i < length or left:
        if i == base + block and i < length:
            base = i
            _fill(backward, word, log_prices, base, ends[base // block], rest)
        here, reached = rest[i - base], 0
        count = _follow(states, front, count, SILENT, here, left, front, count)
        if i < length:
            after = rest[i - base + 1]
            script[moves] = SYNC_MOVE
            reached = _follow(states, front, count, word[i], after, left, following, reached)
            if not reached:
                script[moves] = LOG_MOVE
                for state in front[MEMBERS, :count]:
                    if after[state] + log_prices[i] == left:
                        reached = enter(following, reached, state)
                left -= log_prices[i] if reached else 0
        if reached:
            i += 1
        else:
            left -= model_price
            label = _least_label(states, front[MEMBERS, :count], here, left)
            script[moves] = label
            reached = _follow(states, front, count, label, here, left, following, reached)
        empty(front, count)
        front, following, count = following, front, reached
        moves += 1
    return script[:moves]


@inner_kernel
def model_side(script: Codes, word: Codes, side: Codes) -> int:
    """Write to `side` the activities that the model performs. Returns how many they are."""
    i, size = 0, 0
    for move in script:
        if move != LOG_MOVE:
            side[size] = word[i] if move == SYNC_MOVE else move
            size += 1
        i += move < 0
    return size


@inner_kernel
def _fill(
    backward: Steps, word: Codes, log_prices: Ints, start: int, end: Ints, rest: Ints
) -> None:
    """Write to `rest[k]` the vector of `word[start + k:]`, given `end`, that of the block's end."""
    stop = min(start + len(rest) - 1, len(word))
    copy(end, rest[stop - start])
    for i in range(stop - 1, start - 1, -1):
        step(backward, rest[i - start + 1], word[i], log_prices[i], rest[i - start])


@inner_kernel
def _follow(
    states: States, front: Ints, count: int, label: int, rest: Ints, left: int, to: Ints, size: int
) -> int:
    """Add to `to` the states with `rest[state] == left` that a label leads to from `front`.

    `count` and `size` are the sizes of the two fronts; returns the new `size`. For `SILENT` they
    must be the same front, which is then closed.
    """
    k = 0
    while k < (size if label == SILENT else count):
        for e in range(states.starts[front[MEMBERS, k]], states.starts[front[MEMBERS, k] + 1]):
            if states.labels[e] == label and rest[states.targets[e]] == left:
                size = enter(to, size, states.targets[e])
        k += 1
    return size


@inner_kernel
def _least_label(states: States, members: Ints, rest: Ints, left: int) -> int:
    """The least visible label from one of `members` to a state whose `rest` is `left`."""
    least = _PAST_ALL_LABELS
    for state in members:
        for e in range(states.starts[state], states.starts[state + 1]):
            if states.labels[e] != SILENT and rest[states.targets[e]] == left:
                least = min(least, states.labels[e])
    return least
