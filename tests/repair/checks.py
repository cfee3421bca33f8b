"""The four conditions by brute force, sharing no code with the engine or the edits."""

from tests.measure import brute_force
from tests.measure.brute_force import firings, is_final


def generalization(log, net, settings):
    column = 1 if settings.matching == "partial" else 2
    rows = [row for rows in brute_force.findings(log, net, settings).values() for row in rows]
    return sum(row[0] * row[column] for row in rows) / sum(row[0] for row in rows)


def _reach(net, markings, follows):
    found, pending = set(markings), list(markings)
    while pending:
        new = {m for t, m in firings(net, pending.pop()) if follows(t)} - found
        found |= new
        pending += new
    return frozenset(found)


def _start(net):
    return {tuple(sorted(net.initial))}


def is_sound(net):
    markings = _reach(net, _start(net), lambda t: True)
    finishing = {m for m in markings if is_final(net, m)}
    while more := {
        m for m in markings - finishing if any(to in finishing for _, to in firings(net, m))
    }:
        finishing |= more
    fired = {t for m in markings for t, _ in firings(net, m)}
    return finishing == markings and fired == set(net.transitions)


def lost_run(old, new):
    """A run of `old`, of any length, that `new` lacks; None if there is none."""

    def closed(net, markings):
        return _reach(net, markings, lambda t: t.label is None)

    def step(net, markings, label):
        return closed(net, {to for m in markings for t, to in firings(net, m) if t.label == label})

    words = {(closed(old, _start(old)), closed(new, _start(new))): ()}
    pending = list(words)
    for pair in pending:
        here, there = pair
        if any(is_final(old, m) for m in here) and not any(is_final(new, m) for m in there):
            return words[pair]
        for label in old.labels if here else ():
            following = step(old, here, label), step(new, there, label)
            if following not in words:
                words[following] = (*words[pair], label)
                pending.append(following)
    return None


def is_free_choice(net):
    inputs = [set(t.inputs) for t in net.transitions]
    return all(one == other for one in inputs for other in inputs if one & other)
