"""The language of a net, and of a block structure, by brute force."""

from collections import Counter
from itertools import combinations, permutations


def words(start, moves, is_final, longest):
    """The complete runs' words up to a length. `moves(state)` yields (label or None, state)."""
    known = {}

    def moves_of(state):
        if state not in known:
            known[state] = list(moves(state))
        return known[state]

    found, layer = set(), {(): {start}}
    for _ in range(longest + 1):
        following = {}
        for word, states in layer.items():
            todo = list(states)
            for state in todo:
                for label, after in moves_of(state):
                    if label is not None:
                        following.setdefault((*word, label), set()).add(after)
                    elif after not in states:
                        states.add(after)
                        todo.append(after)
            if any(map(is_final, states)):
                found.add(word)
        layer = following
    return found


def language(net, longest=6):
    needs = [(t, set(t.inputs), Counter(t.inputs)) for t in net.transitions]

    def moves(marking):
        have = Counter(marking)
        for t, places, need in needs:
            if places <= have.keys() and need <= have:
                yield t.label, tuple(sorted([*(have - need).elements(), *t.outputs]))

    finals = {tuple(sorted(final)) for final in net.finals}
    return words(tuple(sorted(net.initial)), moves, finals.__contains__, longest)


def spelled(net, longest=6):
    """The language of a net with one-letter labels, as in `ab ba`; `-` is the empty word."""
    return " ".join(sorted("".join(word) or "-" for word in language(net, longest)))


def random_tree(rng, operators, leaves):
    """A label, None for a silent leaf, or (operator, child, ...)."""
    if leaves == 1:
        return rng.choice([*"abcdef", None])
    cuts = sorted(rng.sample(range(1, leaves), min(leaves - 1, rng.choice([1, 1, 2, 3]))))
    sizes = [end - start for start, end in zip([0, *cuts], [*cuts, leaves], strict=True)]
    return (rng.choice(operators), *(random_tree(rng, operators, size) for size in sizes))


def tree_language(tree, longest=6):
    if not isinstance(tree, tuple):
        return {() if tree is None else (tree,)}
    operator, parts = tree[0], [tree_language(child, longest) for child in tree[1:]]

    def joined(how, languages):
        result = {()}
        for other in languages:
            pairs = ((u, v) for u in result for v in other if len(u) + len(v) <= longest)
            result = {word for u, v in pairs for word in how(u, v)}
        return result

    if operator == "xor":
        return set().union(*parts)
    if operator == "sequence":
        return joined(_concatenation, parts)
    if operator == "and":
        return joined(_shuffles, parts)
    if operator == "or":
        chosen = (some for n in range(len(parts)) for some in combinations(parts, n + 1))
        return set().union(*(joined(_shuffles, some) for some in chosen))
    if operator == "interleaved":
        return set().union(*(joined(_concatenation, order) for order in permutations(parts)))
    assert operator == "loop"
    result, new = set(), parts[0]
    while new:
        result |= new
        new = joined(_concatenation, [new, set().union(*parts[1:]), parts[0]]) - result
    return result


def _concatenation(u, v):
    return [u + v]


def _shuffles(u, v):
    if not u or not v:
        return [u + v]
    return [u[:1] + w for w in _shuffles(u[1:], v)] + [v[:1] + w for w in _shuffles(u, v[1:])]
