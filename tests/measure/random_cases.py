"""Seeded random nets, and logs that do not fit them."""

import random
from itertools import count

from patterngen.log import log_of
from patterngen.net import Net, Transition

LETTERS = "abcde"


def block_net(rng, leaves=6, letters=LETTERS):
    """A sound net of sequences, choices, loops and parallel blocks; labels repeat or are silent."""
    numbers, transitions = count(), []

    def add(label, inputs, outputs):
        transitions.append(Transition(f"t{len(transitions)}", label, tuple(inputs), tuple(outputs)))

    def build(size, start, end):
        if size == 1:
            add(None if rng.random() < 0.15 else rng.choice(letters), [start], [end])
            return
        left = rng.randint(1, size - 1)
        p, q, r, s = (f"p{next(numbers)}" for _ in range(4))
        operator = rng.choice(["sequence", "sequence", "choice", "loop", "parallel"])
        if operator == "sequence":
            ends = (start, p), (p, end)
        elif operator == "choice":
            ends = (start, end), (start, end)
        elif operator == "loop":
            add(None, [start], [p])
            add(None, [q], [end])
            ends = (p, q), (q, p)
        else:
            add(None, [start], [p, r])
            add(None, [q, s], [end])
            ends = (p, q), (r, s)
        build(left, *ends[0])
        build(size - left, *ends[1])

    build(leaves, "i", "o")
    return _net(transitions)


def tangled_net(rng):
    """A bounded net without block structure, in which runs can get stuck or end in two ways."""
    net = block_net(rng, rng.randint(3, 6))
    extra = []
    for k in range(rng.randint(1, 3)):
        tokens = rng.choice([1, 1, 2])
        inputs, outputs = (tuple(rng.choices(net.places, k=tokens)) for _ in range(2))
        # Nothing leads back before a split, so the number of tokens stays bounded.
        if all(_never_splits(net, place) for place in outputs):
            extra.append(Transition(f"x{k}", rng.choice([*LETTERS, None]), inputs, outputs))
    finals = (("o",), (rng.choice(net.places),)) if rng.random() < 0.3 else net.finals
    return Net(net.places, (*net.transitions, *extra), net.initial, finals)


def random_net(rng):
    return tangled_net(rng) if rng.random() < 0.4 else block_net(rng, rng.randint(2, 7))


def random_log(rng, letters=LETTERS + "x"):
    """Short traces with repeats and swapped neighbours, so that both kinds of pattern occur."""
    counts = {}
    for _ in range(rng.randint(1, 3)):
        base = rng.choices(letters, k=rng.randint(2, 5))
        for _ in range(rng.randint(1, 4)):
            trace = list(base)
            i = rng.randrange(len(trace) - 1)
            if rng.random() < 0.6:
                trace[i], trace[i + 1] = trace[i + 1], trace[i]
            if rng.random() < 0.4:
                trace[i:i] = trace[i : i + rng.randint(1, 3)]
            counts[tuple(trace[:7])] = rng.randint(1, 9)
    if rng.random() < 0.1:
        counts[()] = 1
    return log_of(counts)


def random_case(seed):
    rng = random.Random(seed)
    return random_log(rng), random_net(rng)


def _net(transitions):
    places = dict.fromkeys(p for t in transitions for p in t.inputs + t.outputs)
    return Net(tuple(places), tuple(transitions), ("i",), (("o",),))


def _never_splits(net, place):
    reached, pending = {place}, [place]
    while pending:
        current = pending.pop()
        for t in net.transitions:
            if current in t.inputs:
                if len(t.outputs) > 1:
                    return False
                pending += set(t.outputs) - reached
                reached |= set(t.outputs)
    return True
