"""The kernel that checks plain XES and finds the values in it.

It accepts only text that is well-formed XML, given valid UTF-8 and valid `&` references:

    text      = (trace | space)*
    trace     = <trace> (event | attribute | space)* </trace>
    event     = <event> (attribute | space)* </event>
    attribute = <name key="..." value="..."> (attribute | space)* </name>

Key and value may be missing, and any element may close itself. The text ends in `</trace>`, whose
`<` stops every loop over a value and whose `>` every other, so no loop needs to look for the end.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from patterngen.io import limits
from patterngen.kernels import ONE, ZERO, Codes, Ints, inner_kernel, is_compiled, offsets

Bytes = NDArray[np.uint8]

_FIXED_WORDS = (b"trace", b"event", b' key="', b' value="')
_TRACE, _EVENT, _KEY, _VALUE, _WANTED = range(5)
_OPEN, _CLOSE, _SLASH, _QUOTE, _AMPERSAND, _HASH, _SPACE, _A, _Z = b'<>/"&# az'
_SPACES = sum(1 << byte for byte in b" \t\n\r")
"""A set of bytes, one bit each."""
_DEEPEST = 32
_LONGEST_NAME = 32
_MOST_ELEMENTS = limits.TRACE_TAGS // 4
"""Of a trace. The general reader holds larger ones to the limits."""
_SLOTS = 1 << 16
_ABSENT = -1


class Found(NamedTuple):
    """A span is the start and end of a value in the text, both -1 if there is none."""

    lengths: Codes
    """Per trace, its events."""
    ids: Codes
    """Per trace, the span of its id."""
    values: Codes
    """Per event and key, a span."""
    twins: Codes
    """Per event, the first with the same values for the keys that make its kind."""


def scan(text: bytes, keys: Sequence[str], kind_keys: int, id_key: int) -> Found | None:
    """The values of the keys, of which the first `kind_keys` make a kind. None if not plain."""
    assert text.endswith(b"</trace>")
    found = _room_for(text, keys)
    traces = _scan(*_arguments(text, keys, kind_keys, id_key, found))
    if traces < 0:
        return None
    events = found.lengths[:traces].sum()
    return Found(
        found.lengths[:traces], found.ids[:traces], found.values[:events], found.twins[:events]
    )


def is_ready() -> bool:
    """Whether `scan` would start at once. If not, it is compiled in the background."""
    return is_compiled(_scan, *_arguments(b"", ["key"], 1, 0, _room_for(b"", ["key"])))


def _room_for(text: bytes, keys: Sequence[str]) -> Found:
    most = len(text) // len(b"<event>") + 1
    shapes = (most, (most, 2), (most, len(keys), 2), most)
    return Found(*(np.empty(shape, np.int32) for shape in shapes))


def _arguments(
    text: bytes, keys: Sequence[str], kind_keys: int, id_key: int, found: Found
) -> tuple[Any, ...]:
    words = [*_FIXED_WORDS, *(key.encode() + b'"' for key in keys)]
    texts = np.frombuffer(text, np.uint8), np.frombuffer(b"".join(words), np.uint8)
    scratch = np.full(_SLOTS, _ABSENT, np.int32), np.empty((_DEEPEST, 2), np.int64)
    return *texts, offsets([len(word) for word in words]), kind_keys, id_key, *found, *scratch


@inner_kernel
def _scan(
    text: Bytes,
    words: Bytes,
    bounds: Ints,
    kind_keys: int,
    id_key: int,
    lengths: Codes,
    ids: Codes,
    values: Codes,
    twins: Codes,
    slots: Codes,
    names: Ints,
) -> int:
    """Fill the arrays of `Found` and give the number of traces, or -1 if the text is not plain.

    Word `k` is `words[bounds[k]:bounds[k + 1]]`: the fixed ones, then each key with its closing
    quote. `slots` is a hash table of the first event of each kind, and `names` holds the start and
    length of the name of each open element.
    """
    at = depth = elements = kinds = ZERO
    trace = event = -ONE
    in_event = False
    while at < len(text):
        while _is_space(_byte(text, at)):
            at += 1
        if _byte(text, at) != _OPEN:
            return -1
        at += 1
        if _byte(text, at) == _SLASH:
            if depth == 0 or not _same(
                text, at + 1, text, names[depth - 1, 0], names[depth - 1, 1]
            ):
                return -1
            depth -= 1
            at += 1 + names[depth, 1]
            closed = True
        else:
            name = at
            while _A <= _byte(text, at) <= _Z:
                at += 1
            size = at - name
            is_trace = size == 5 and _same(text, name, words, bounds[_TRACE], size)
            is_event = size == 5 and _same(text, name, words, bounds[_EVENT], size)
            elements += 1
            if is_trace != (depth == 0) or (is_event and depth != 1):
                return -1
            if not 0 < size <= _LONGEST_NAME or depth == _DEEPEST or elements > _MOST_ELEMENTS:
                return -1
            names[depth, 0], names[depth, 1] = name, size
            if is_trace:
                trace, elements = trace + 1, ZERO
                lengths[trace], ids[trace, 0], ids[trace, 1] = 0, _ABSENT, _ABSENT
            elif is_event:
                event, in_event = event + 1, True
                lengths[trace] += 1
                for key in range(values.shape[1]):
                    values[event, key, 0] = values[event, key, 1] = _ABSENT
            elif _same(text, at, words, bounds[_KEY], 6):
                first = at + 6
                at = _end_of_key(text, first)
                if at < 0:
                    return -1
                key = _key_number(text, first, at, words, bounds)
                if _same(text, at, words, bounds[_VALUE], 8):
                    first = at + 8
                    at = _end_of_value(text, first)
                    if at < 0:
                        return -1
                    if key >= 0 and depth == 2 and in_event:
                        values[event, key, 0], values[event, key, 1] = first, at - 1
                    elif key == id_key and depth == 1:
                        ids[trace, 0], ids[trace, 1] = first, at - 1
            while _byte(text, at) == _SPACE:
                at += 1
            closed = _byte(text, at) == _SLASH
            if closed:
                at += 1
            else:
                depth += 1
        if _byte(text, at) != _CLOSE:
            return -1
        at += 1
        if closed and in_event and depth == 1:
            in_event = False
            twins[event] = _twin(text, values, event, kind_keys, slots)
            kinds += twins[event] == event
            if 2 * kinds > _SLOTS:
                return -1
    return trace + 1 if depth == 0 else -1


@inner_kernel
def _byte(text: Bytes, at: int) -> int:
    """An unsigned index spares the test for one that counts from the end."""
    return int(text[np.uint64(at)])


@inner_kernel
def _is_space(byte: int) -> bool:
    return byte <= _SPACE and (_SPACES >> byte) & 1 == 1


@inner_kernel
def _same(text: Bytes, at: int, other: Bytes, start: int, size: int) -> bool:
    """Whether `size` bytes are equal. It reads no further than the first that differs."""
    k = ZERO
    while k < size and _byte(text, at + k) == _byte(other, start + k):
        k += 1
    return k == size


@inner_kernel
def _end_of_value(text: Bytes, at: int) -> int:
    """The position after the closing quote, or -1 at a byte that XML forbids in a value."""
    while True:
        byte = _byte(text, at)
        at += 1
        if byte == _QUOTE:
            return at
        if byte == _OPEN or (byte < _SPACE and not _is_space(byte)):
            return -1


@inner_kernel
def _end_of_key(text: Bytes, at: int) -> int:
    """Like `_end_of_value`, but also -1 where a wanted key might be spelled in another way."""
    while True:
        byte = _byte(text, at)
        at += 1
        if byte == _QUOTE:
            return at
        if byte == _OPEN or byte < _SPACE or (byte == _AMPERSAND and _byte(text, at) == _HASH):
            return -1


@inner_kernel
def _key_number(text: Bytes, first: int, end: int, words: Bytes, bounds: Ints) -> int:
    """Which of the wanted keys `text[first:end]` is, or -1."""
    for word in range(_WANTED, len(bounds) - 1):
        start, size = bounds[word], end - first
        if bounds[word + 1] - start == size and _same(text, first, words, start, size):
            return word - _WANTED
    return -1


@inner_kernel
def _twin(text: Bytes, values: Codes, event: int, keys: int, slots: Codes) -> int:
    """The first event whose first `keys` values are this one's. It is entered if it is new."""
    slot = ZERO
    for key in range(keys):
        for at in range(values[event, key, 0], values[event, key, 1]):
            slot = (31 * slot + _byte(text, at)) & (_SLOTS - 1)
    while slots[slot] != _ABSENT:
        other, equal = int(slots[slot]), True
        for key in range(keys):
            mine, its = int(values[event, key, 0]), int(values[other, key, 0])
            size = int(values[event, key, 1]) - mine
            alike = (mine == _ABSENT) == (its == _ABSENT) and values[other, key, 1] - its == size
            equal = equal and alike and _same(text, mine, text, its, size)
        if equal:
            return other
        slot = (slot + 1) & (_SLOTS - 1)
    slots[slot] = event
    return event
