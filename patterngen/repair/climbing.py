"""The search loop: propose, try, take the best, and again from there.

Trying is dear, and one step seldom makes another worth more. So leads are followed in the order of
what they were worth when last tried, and only until a fresh step beats all that are left. What a
step is, what it is worth and what rules it out is the caller's business.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass
from math import inf
from typing import Generic, TypeVar

_State = TypeVar("_State")
_Step = TypeVar("_Step")


@dataclass(frozen=True)
class Lead(Generic[_Step]):
    key: Hashable
    """What stays the same of it from one state to the next."""
    follow: Callable[[], _Step | None]
    hope: float = inf
    """Its worth until it has been followed."""


class Chooser(Generic[_Step]):
    """Picks the best step of each round, and remembers what every lead was worth."""

    def __init__(self, worth: Callable[[_Step], float], most_rivals: float = inf) -> None:
        """Once a round has a step, at most `most_rivals` further leads are followed."""
        self._worth, self._most_rivals = worth, most_rivals
        self.known: dict[Hashable, float] = {}
        """0 for a lead that gave no step."""

    def best(self, leads: Iterable[Lead[_Step]]) -> _Step | None:
        best, highest, rivals = None, -inf, 0
        for lead in sorted(leads, key=lambda lead: -self._hope(lead)):
            if best is not None and (highest >= self._hope(lead) or rivals >= self._most_rivals):
                break
            rivals += best is not None
            step = lead.follow()
            self.known[lead.key] = worth = 0 if step is None else self._worth(step)
            if step is not None and worth > highest:
                best, highest = step, worth
        return best

    def _hope(self, lead: Lead[_Step]) -> float:
        return self.known.get(lead.key, lead.hope)


def climb(
    state: _State,
    leads_from: Callable[[_State], Iterable[Lead[_Step]]],
    chooser: Chooser[_Step],
    after: Callable[[_Step], _State],
) -> Iterator[_Step]:
    """The best step from each state in turn, until no lead gives one or the caller stops asking."""
    while (step := chooser.best(leads_from(state))) is not None:
        yield step
        state = after(step)
