"""Which activities run at the same time, for the overlap oracle.

With events sorted by case and start, those that begin during an event follow it directly. So all
events are compared with the one 1, 2, 3, ... places on, and each drops out at the first that starts
after its end: the work grows with the overlaps, not with the square of a case's length.
"""

import numpy as np
from numpy.typing import NDArray

from patterngen.io import limits
from patterngen.io.logs import Pulse
from patterngen.io.logs.times.parsing import NO_TIME, Moments

Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]


def paired_starts(work: Ints, opens: Mask, closes: Mask, times: Moments) -> Moments:
    """Per event that `closes`, the time of the oldest open start of the same `work`, if any."""
    starts = np.full(len(work), NO_TIME)
    events = np.flatnonzero(opens | closes)
    events = events[np.argsort(work[events], kind="stable")]
    is_start = opens[events]
    is_first = np.diff(work[events], prepend=-1) != 0
    group = np.cumsum(is_first) - 1

    def running_count(mask: Mask) -> Ints:
        total = np.cumsum(mask)
        within: Ints = total - (total - mask)[is_first][group]
        return within

    closed = running_count(~is_start)
    excess = np.maximum(closed - running_count(is_start), 0)
    # Completes that found no open start: the running maximum of the excess, group by group.
    unpaired = np.maximum.accumulate(excess + group * len(events)) - group * len(events)
    paired = ~is_start & (unpaired == np.where(is_first, 0, np.roll(unpaired, 1)))
    earlier_starts: Ints = (np.cumsum(is_start) - is_start)[is_first][group]
    partners = events[is_start][(earlier_starts + closed - unpaired - 1)[paired]]
    starts[events[paired]] = times[partners]
    return starts


def overlapping(
    cases: Ints, activities: Ints, starts: Moments, ends: Moments, pulse: Pulse
) -> tuple[Ints, Ints]:
    """Each case and pair of different activities that overlap in it, sorted.

    A pair is `a * limits.ACTIVITIES + b`, with a < b. Two overlap when one starts strictly inside
    the other, or both start at once and take time.
    """
    order = np.lexsort((starts, cases))
    cases, activities, starts, ends = cases[order], activities[order], starts[order], ends[order]
    lasting = ends > starts
    base = limits.ACTIVITIES
    found = [np.empty(0, np.int64)]
    held = 0
    earlier = np.flatnonzero(lasting)
    for distance in range(1, len(cases)):
        earlier = earlier[earlier + distance < len(cases)]
        later = earlier + distance
        running = (cases[later] == cases[earlier]) & (starts[later] < ends[earlier])
        earlier, later = earlier[running], later[running]
        if not len(earlier):
            break
        a, b = activities[earlier], activities[later]
        overlap = (a != b) & (lasting[later] | (starts[later] > starts[earlier]))
        # One number for (case, smaller activity, larger activity); modulo base**2 it is the pair.
        keys = (cases[earlier] * base + np.minimum(a, b)) * base + np.maximum(a, b)
        found.append(keys[overlap])
        held += len(found[-1])
        if held > max(len(found[0]), limits.OVERLAPPING_PAIRS):
            found, held = [_distinct(np.concatenate(found))], 0
            check_pairs(len(_distinct(found[0] % base**2)))
            pulse()
    return np.divmod(_distinct(np.concatenate(found)), base**2)


def check_pairs(count: int) -> None:
    if count > limits.OVERLAPPING_PAIRS:
        limit = f"{limits.OVERLAPPING_PAIRS:,} pairs of activities that run at the same time"
        raise limits.past_limit("The log", limit)


def _distinct(keys: Ints) -> Ints:
    keys = np.sort(keys)  # Several times as quick as np.unique, which hashes.
    distinct: Ints = keys[np.diff(keys, prepend=-1) != 0]
    return distinct
