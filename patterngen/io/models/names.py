"""Ids, labels and names: making them distinct, listing them, and choosing a pool by its name."""

from collections import Counter
from collections.abc import Iterable, Sequence

from patterngen.errors import Ambiguous, InputError
from patterngen.messages import Message, Option, abridged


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


def one_line(label: str) -> str:
    """A label without its line breaks and outer spaces."""
    return " ".join(filter(None, map(str.strip, label.splitlines())))


def name_list(names: Iterable[str], most: int = 5) -> str:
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
    question = f"It holds {problem}. Choose one of {name_list(names, 12)} "
    raise Ambiguous(Message(question, Option("pool", asked=True), "."), "pool", tuple(names))
