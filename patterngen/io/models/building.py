"""Small tools that the readers of models share."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from patterngen.errors import Ambiguous, InputError
from patterngen.io import limits
from patterngen.io.xml import Element, local_name
from patterngen.messages import Message, Option, abridged
from patterngen.net import Tokens

MAX_TOKENS = 1_000
"""On one place of a marking, or on one arc."""
MAX_ARCS = 1_000_000
"""With each arc counted by its weight."""


class Ids:
    """Hands out ids that are as close to the wanted ones as being distinct allows."""

    def __init__(self, taken: Iterable[str] = ()) -> None:
        self._taken = set(taken)
        self._tries: Counter[str] = Counter()

    def new(self, wanted: str) -> str:
        name = wanted
        while name in self._taken:
            self._tries[wanted] += 1
            name = f"{wanted}_{self._tries[wanted] + 1}"
        self._taken.add(name)
        return name


def children(element: Element, *names: str) -> list[Element]:
    """The children with one of these lower-case names, in any namespace and letter case."""
    return [child for child in element if local_name(child).lower() in names]


def attribute(element: Element, name: str) -> str:
    return (element.get(name) or "").strip()


def tokens(counts: Mapping[str, int]) -> Tokens:
    check_tokens(counts)
    return tuple(place for place, count in counts.items() for _ in range(count))


def check_tokens(*groups: Mapping[str, int]) -> None:
    """Refuse markings or arc weights that are too large to list token by token."""
    for place, count in (entry for counts in groups for entry in counts.items()):
        if count > MAX_TOKENS:
            raise limits.past_limit(f"Place {place!r}", f"{MAX_TOKENS:,} tokens per place or arc")
    if sum(sum(counts.values()) for counts in groups) > MAX_ARCS:
        raise limits.past_limit("The model", f"{MAX_ARCS:,} tokens in its markings or on its arcs")


def check_size(nodes: int) -> None:
    if nodes > limits.NET_NODES:
        raise limits.past_limit("The model", f"{limits.NET_NODES:,} nodes per net")


def tidy(label: str) -> str:
    """A label without its line breaks and outer spaces."""
    return " ".join(filter(None, map(str.strip, label.splitlines())))


def quoted(names: Iterable[str], most: int = 5) -> str:
    """A few names for a message: `'a', 'b' and 3 more`."""
    return abridged([repr(name) for name in dict.fromkeys(names)], most)


def distinct_names(names: Iterable[str]) -> tuple[str, ...]:
    ids = Ids()
    return tuple(ids.new(" ".join(name.split())) for name in names)


def choose(names: Sequence[str], pool: str | None, kind: str) -> int:
    """The position of the chosen one of a file's pools or nets. A single one needs no choice."""
    if not names:
        raise InputError(f"It holds no {kind}.")
    if len(names) == 1:
        return 0
    for key in (str, str.casefold):
        found = [i for i, name in enumerate(names) if key(name) == key((pool or "").strip())]
        if len(found) == 1:
            return found[0]
    problem = f"more than one {kind}" if pool is None else f"no {kind} named {pool!r}"
    question = f"It holds {problem}. Choose one of {quoted(names, 12)} "
    raise Ambiguous(Message(question, Option("pool", asked=True), "."), "pool", tuple(names))
