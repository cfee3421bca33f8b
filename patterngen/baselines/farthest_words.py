"""Searching a net's language for the words that are farthest from given ones.

The given words lie end to end, with a cell for each position in each, the end included. A row has
per cell the edit distance between the word being built and the letters before that cell. The search
is depth first. A row plus the bounds of what is still to come never understates the final distance,
so a prefix is dropped as soon as that sum is too small in any cell.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from patterngen.alignment.firing import SILENT
from patterngen.alignment.states import States
from patterngen.kernels import Codes, inner_kernel
from patterngen.progress import Progress

Word = tuple[int, ...]
Row = NDArray[np.int16]

MOST_BOUNDS = 100_000_000
"""Entries of `bounds`, at two bytes each."""
_LONGEST = 4000
"""Letters in a word. With the two values below, every sum then fits in 16 bits."""
_FAR = 2 * _LONGEST
"""More than any distance: the row of a word that is left out."""
_CANNOT_FINISH = -3 * _FAR
"""The bound where no final state is in reach. Adding a row to it leaves it negative."""
_END = -1


class TooLarge(Exception):
    """The search would need more memory than it may take."""


class WordSearch(NamedTuple):
    """What all searches of one net against one list of words share."""

    states: States
    letters: Codes
    """Per cell, the letter that comes next, or `_END`."""
    owners: Codes
    """Per cell, the number of its word."""
    bounds: Row
    """Per steps left, state and cell: no way to finish is farther from the word's rest."""


def prepare_search(
    states: States, words: Sequence[Word], longest: int, progress: Progress
) -> WordSearch:
    """Prepare for searches of at most `longest` steps."""
    letters = np.array([letter for word in words for letter in (*word, _END)], np.int32)
    shape = (longest + 1, len(states.final), len(letters))
    if longest > _LONGEST or np.prod(shape) > MOST_BOUNDS or SILENT in states.labels:
        raise TooLarge
    owners = np.repeat(np.arange(len(words), dtype=np.int32), [len(word) + 1 for word in words])
    to_end = np.concatenate([np.arange(len(word), -1, -1) for word in words])
    stopping = np.where(states.final[:, None], to_end, _CANNOT_FINISH).astype(np.int16)
    bounds = np.empty(shape, np.int16)
    for left in range(longest + 1):
        bounds[left] = stopping
        if left:
            _bound_steps(states, letters, bounds[left - 1], bounds[left])
        progress("preparing the search", left / (longest + 1))
    return WordSearch(states, letters, owners, bounds)


def words_beyond(
    search: WordSearch, without: int | None, distance: int, longest_from: Callable[[Word], int]
) -> Iterator[Word]:
    """The model's words that are at least `distance` from every given word but number `without`.

    `longest_from` says how long a word that starts with a prefix may get, and so can prune.
    """
    states = search.states
    stack: list[tuple[int, Word, int, Row]] = [(distance, (), 0, _first_row(search, without))]
    while stack:
        _, word, state, row = stack.pop()
        left = longest_from(word) - len(word)
        if (
            left >= 0
            and states.final[state]
            and _distance_bound(row, search.bounds[0, state]) >= distance
        ):
            yield word
        if left <= 0:
            continue
        edges = slice(states.starts[state], states.starts[state + 1])
        children = []
        for label, target in zip(
            states.labels[edges].tolist(), states.targets[edges].tolist(), strict=True
        ):
            after = np.empty_like(row)
            _advance(search.letters, row, label, after)
            if (bound := _distance_bound(after, search.bounds[left - 1, target])) >= distance:
                children.append((bound, (*word, label), target, after))
        stack += sorted(children)


def farthest_possible(search: WordSearch, without: int | None, longest: int) -> int:
    """No word of at most `longest` letters is farther than this."""
    return _distance_bound(_first_row(search, without), search.bounds[longest, 0])


def _first_row(search: WordSearch, without: int | None) -> Row:
    positions = np.arange(len(search.owners)) - np.searchsorted(search.owners, search.owners)
    return np.where(search.owners == without, _FAR, positions).astype(np.int16)


@inner_kernel
def _bound_steps(states: States, letters: Codes, later: Row, bounds: Row) -> None:
    """Raise `bounds` to what one more step allows than `later` did. Both are per state and cell.

    They are the distances of an editor who must commit to each edit before seeing the next letter,
    and who can therefore only do worse than the true one.
    """
    for state in range(len(states.final)):
        for edge in range(states.starts[state], states.starts[state + 1]):
            rest, least = later[states.targets[edge]], 0
            for cell in range(len(letters) - 1, -1, -1):
                if letters[cell] == _END:
                    least = rest[cell] + 1
                else:
                    replaced = rest[cell + 1] + (letters[cell] != states.labels[edge])
                    least = min(least + 1, rest[cell] + 1, replaced)
                bounds[state, cell] = max(bounds[state, cell], least)


@inner_kernel
def _advance(letters: Codes, row: Row, label: int, after: Row) -> None:
    """Fill `after` with the row of the word that is one letter, `label`, longer than `row`'s."""
    after[0] = row[0] + 1
    for cell in range(1, len(row)):
        least = row[cell] + 1
        if letters[cell - 1] != _END:
            least = min(least, after[cell - 1] + 1, row[cell - 1] + (letters[cell - 1] != label))
        after[cell] = least


@inner_kernel
def _distance_bound(row: Row, bounds: Row) -> int:
    """No word that goes on from `row`, in the state of `bounds`, is farther from its nearest."""
    least = _FAR
    for cell in range(len(row)):
        least = min(least, row[cell] + bounds[cell])
    return least
