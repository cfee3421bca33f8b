"""A witness alignment replayed on its net, to find where in the net a pattern fails."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

from patterngen.alignment.moves import Alignment
from patterngen.measure.results import Witness
from patterngen.net import Net, Tokens, Transition
from patterngen.patterns.pattern import Pattern, Repeat

_COPIES_SEEN = 3


class Miss(NamedTuple):
    """A log move, between the visible transitions that fire around it."""

    activity: str
    previous: Transition | None
    following: Transition | None


@dataclass(frozen=True, eq=False)
class Run:
    net: Net
    pattern: Pattern
    witness: Witness

    @property
    def moves(self) -> Alignment:
        return self.witness.moves

    @cached_property
    def fired(self) -> list[Transition | None]:
        """Per move; None for a log move."""
        by_id: dict[str | None, Transition] = {t.id: t for t in self.net.transitions}
        return [by_id.get(move.transition) for move in self.moves]

    @cached_property
    def markings(self) -> list[Tokens]:
        """The marking before each move, and the last one."""
        fire = cache(_fire)
        markings = [tuple(sorted(self.net.initial))]
        for transition in self.fired:
            markings.append(markings[-1] if transition is None else fire(markings[-1], transition))
        return markings

    @cached_property
    def span(self) -> range:
        """The moves of the pattern's events, with the model moves next to them.

        Of a repeat only the first copies count, as the others fail in the same way.
        """
        pattern = self.pattern
        stop = pattern.stop
        if isinstance(pattern, Repeat):
            stop = min(stop, pattern.start + _COPIES_SEEN * len(pattern.body))
        events = [k for k, move in enumerate(self.moves) if move.position is not None]
        first = events[pattern.start - 1] + 1 if pattern.start else 0
        return range(first, events[stop] if stop < len(events) else len(self.moves))

    @cached_property
    def matched(self) -> list[Transition]:
        """The visible transitions that fire within the span."""
        fired = (self.fired[k] for k in self.span)
        return list(dict.fromkeys(t for t in fired if t is not None and t.label is not None))

    @cached_property
    def misses(self) -> list[Miss]:
        skipped = (k for k in self.span if self.moves[k].kind == "log")
        found = (Miss(self.activity(k), self.previous(k), self.following(k)) for k in skipped)
        return list(dict.fromkeys(found))

    @cached_property
    def missed(self) -> tuple[str, ...]:
        """The distinct activities of the misses."""
        return tuple(dict.fromkeys(miss.activity for miss in self.misses))

    @cached_property
    def skipped(self) -> int:
        """The log moves within the whole pattern."""
        events = [move for move in self.moves if move.position is not None]
        return sum(move.kind == "log" for move in events[self.pattern.start : self.pattern.stop])

    def activity(self, move: int) -> str:
        activity = self.moves[move].activity
        assert activity is not None
        return activity

    def previous(self, move: int) -> Transition | None:
        """The last visible transition that fires before a move."""
        return next(self._visible(range(move - 1, -1, -1)), None)

    def following(self, move: int) -> Transition | None:
        """The first visible transition that fires at a move or after it."""
        return next(self._visible(range(move, len(self.moves))), None)

    def _visible(self, moves: range) -> Iterator[Transition]:
        return (t for k in moves if (t := self.fired[k]) is not None and t.label is not None)


def label_of(transition: Transition | None) -> str | None:
    return None if transition is None else transition.label


def _fire(marking: Tokens, transition: Transition) -> Tokens:
    tokens = Counter(marking) - Counter(transition.inputs) + Counter(transition.outputs)
    return tuple(sorted(tokens.elements()))
