"""Edits that tie existing transitions together with silent steps, found on the marking graph.

A word is replayed on sets of markings. Where its next activity is not enabled, a link leads from a
marking at hand to the nearest one that enables it, so the witness reaches no marking that is new.
"""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from patterngen.alignment.firing import SILENT
from patterngen.alignment.markings import MarkingGraph
from patterngen.kernels import Ints, offsets
from patterngen.net import Tokens
from patterngen.patterns.pattern import Repeat
from patterngen.repair.edits.blocks import Blocks
from patterngen.repair.edits.draft import Draft, difference
from patterngen.repair.edits.edit import Edit, in_turn, names
from patterngen.repair.edits.steps import optional
from patterngen.repair.edits.witness_runs import Run, label_of

_CHOICES = 3
"""For the first link; each later one is the smallest."""
_MOST_LINKS = 3
_MOST_COPIES = 6
_SOURCES = 32
_TARGETS = 4096


class Link(NamedTuple):
    takes: Tokens
    gives: Tokens
    source: str | None
    """The activity before the link; None at the start."""
    target: str
    entering: bool
    """Whether it leads to the word's very first letter."""


class Walker:
    """Walks words through a net's markings, and adds a link wherever it gets stuck."""

    def __init__(self, graph: MarkingGraph) -> None:
        self.net, self._graph = graph.net, graph
        self._starts = offsets(np.bincount(graph.sources, minlength=len(graph.final))).tolist()
        self._usable = graph.can_finish[graph.targets]
        self._column = {place: k for k, place in enumerate(self.net.places)}
        self._number = {row.tobytes(): k for k, row in enumerate(graph.markings)}
        self._edges = cache(self._edges_from)
        self._enabling = cache(self._markings_enabling)

    def links(
        self, marking: Tokens, last: str | None, word: tuple[str, ...], choice: int, *, cycle: bool
    ) -> list[Link]:
        """What it takes to perform the word, or with `cycle` to repeat it; empty if too much."""
        links: list[Link] = []
        front = [self._number[self._row(marking).tobytes()]]
        seen: list[list[int]] = []
        while sorted(front) not in seen:
            if len(seen) == _MOST_COPIES:
                return []
            seen.append(sorted(front))
            for position, activity in enumerate(word):
                front = self._closure(front, links)
                if not self._step(front, activity):
                    options = self._options(front, activity)[0 if links else choice :]
                    if not options or len(links) == _MOST_LINKS:
                        return []
                    links.append(Link(*options[0], last, activity, len(seen) == 1 and not position))
                    front = self._closure(front, links)
                front, last = self._step(front, activity), activity
            if not cycle:
                break
        return links

    def _edges_from(self, marking: int) -> list[tuple[str | None, int]]:
        graph, edges = self._graph, range(self._starts[marking], self._starts[marking + 1])
        return [
            (
                None if graph.labels[e] == SILENT else self.net.labels[graph.labels[e]],
                int(graph.targets[e]),
            )
            for e in edges
            if self._usable[e]
        ]

    def _markings_enabling(self, activity: str) -> Ints:
        if activity not in self.net.labels:
            return np.zeros(0, np.int64)
        edges = self._usable & (self._graph.labels == self.net.labels.index(activity))
        return np.unique(self._graph.sources[edges])[:_TARGETS].astype(np.int64)

    def _step(self, front: list[int], activity: str) -> list[int]:
        reached = (to for m in front for label, to in self._edges(m) if label == activity)
        return list(dict.fromkeys(reached))

    def _closure(self, front: list[int], links: list[Link]) -> list[int]:
        """The markings that silent steps and the links lead to, nearest first."""
        rows = [(self._row(link.takes), self._row(link.gives)) for link in links]
        found, known = list(front), set(front)
        for marking in found:
            row = self._graph.markings[marking]
            linked = (row - takes + gives for takes, gives in rows if (row >= takes).all())
            silent = (to for label, to in self._edges(marking) if label is None)
            for other in (*silent, *(self._number.get(new.tobytes()) for new in linked)):
                if other is not None and other not in known:
                    known.add(other)
                    found.append(other)
        return found

    def _options(self, front: list[int], activity: str) -> list[tuple[Tokens, Tokens]]:
        """The links that enable an activity, those with the fewest arcs first."""
        markings, targets = self._graph.markings, self._enabling(activity)
        rows, ranked = markings[targets].astype(np.int32), []
        for depth, source in enumerate(front[:_SOURCES]):
            arcs = np.abs(rows - markings[source]).sum(axis=1)
            nearest = np.argsort(arcs, kind="stable")[:_CHOICES].tolist()
            ranked += [(int(arcs[k]), depth, source, int(targets[k])) for k in nearest]
        pairs = (difference(self._tokens(one), self._tokens(to)) for *_, one, to in sorted(ranked))
        return [pair for pair in dict.fromkeys(pairs) if all(pair)]

    def _row(self, tokens: Tokens) -> np.ndarray:
        columns = [self._column[place] for place in tokens]
        return np.bincount(columns, minlength=len(self._column)).astype(np.uint16)

    def _tokens(self, marking: int) -> Tokens:
        row = self._graph.markings[marking]
        return tuple(self.net.places[k] for k in np.flatnonzero(row) for _ in range(row[k]))


def linked_edits(run: Run, walker: Walker, blocks: Blocks) -> Iterator[Edit]:
    pattern, span = run.pattern, run.span
    cycle = isinstance(pattern, Repeat)
    word = (
        pattern.body
        if isinstance(pattern, Repeat)
        else run.witness.trace[pattern.start : pattern.stop]
    )
    starts = [(span.start, word)]
    for move in span if cycle else ():
        position = run.moves[move].position
        if position is not None and run.moves[move].kind == "sync":
            # The loop may also begin with the first event that the model does match.
            turn = (position - pattern.start) % len(word)
            starts.append((move, word[turn:] + word[:turn]))
            break
    for move, letters in starts:
        last = label_of(run.previous(move))
        for choice in range(_CHOICES):
            links = walker.links(run.markings[move], last, letters, choice, cycle=cycle)
            if links and (len(links) <= len(word) if cycle else _plain(links, blocks)):
                yield _edit(run, links, word if cycle else ())


def _plain(links: list[Link], blocks: Blocks) -> bool:
    """Concurrent events call for neither a tangle of links nor a loop where there was none."""
    takes, gives, source, target, _ = links[0]
    loops = source == target or (blocks.leads(gives, takes) and not blocks.leads(takes, gives))
    return len(links) == 1 and not loops


def _edit(run: Run, links: list[Link], body: tuple[str, ...]) -> Edit:
    draft = Draft(run.net)
    for link in links:
        draft.add(None, link.takes, link.gives)
    arcs = [(sorted(link.takes), sorted(link.gives)) for link in links]
    for t in run.net.transitions:
        if t.label is not None and arcs == [(sorted(t.inputs), sorted(t.outputs))]:
            return optional(run.net, t)
    first = links[0]
    if not body or (len(links) == 1 and first.entering):
        how = "come first" if first.source is None else f"follow {first.source}"
        about = (first.target,) if first.source is None else (first.source, first.target)
        return Edit(
            "order", f"Let {first.target} {how}, with a silent step", about, draft.finished()
        )
    if len(body) == 1:
        return Edit("self-loop", f"Let {body[0]} repeat", body, draft.finished(), by_label=True)
    ways = dict.fromkeys(f"from {link.source or 'the start'} to {link.target}" for link in links)
    steps = "a silent step" if len(links) == 1 else "silent steps"
    what = f"{names(body)} alternate" if len(body) == 2 else f"{in_turn(body)} repeat"
    return Edit("way-back", f"Let {what}, with {steps} {names(ways)}", body, draft.finished())
