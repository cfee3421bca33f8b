import random
from collections import Counter, defaultdict, deque
from itertools import permutations

import pytest

from tests.io.logs.files import event, notices, read, table, xes

HEADER = "case,activity,start,end"


def by_definition(cases):
    counts = Counter()
    for case in cases:
        waiting, intervals = defaultdict(deque), []
        for activity, transition, minute in case:
            if transition == "start":
                waiting[activity].append(minute)
            elif transition == "complete":
                start = waiting[activity].popleft() if waiting[activity] else minute
                intervals.append((activity, start, minute))
        counts.update(
            {
                tuple(sorted((a, b)))
                for (a, a0, a1), (b, b0, b1) in permutations(intervals, 2)
                if a != b and (a0 < b0 < a1 or (a0 == b0 and a1 > a0 and b1 > b0))
            }
        )
    return dict(counts)


@pytest.mark.parametrize("seed", range(8))
def test_overlaps_match_their_definition_in_xes_and_in_tables(seed):
    rng = random.Random(seed)
    steps = ["start", "start", "complete", "complete", "schedule"]
    cases = [
        [
            (rng.choice("abcd"), rng.choice(steps), m)
            for m in sorted(rng.choices(range(7), k=length))
        ]
        for length in rng.choices(range(1, 16), k=60)
    ]
    rows = [f"{i},{a},{t},2024-01-01 10:{m:02}" for i, case in enumerate(cases) for a, t, m in case]
    as_table = table(*rows, header="case,activity,lifecycle,time")
    as_xes = xes(*([event(*step) for step in case] for case in cases))
    for lifecycle in ("auto", "all"):
        assert read(as_xes, lifecycle=lifecycle).overlaps == by_definition(cases) != {}
        assert read(as_table, lifecycle=lifecycle).overlaps == by_definition(cases)


@pytest.mark.parametrize(
    ("other", "overlap"),
    [("3,9", True), ("2,4", True), (",3", True), ("5,9", False), ("2,2", False), (",5", False)],
)
def test_start_and_end_columns(other, overlap):
    log = read(table("1,a,2,5", f"1,b,{other}", header=HEADER))
    assert log.overlaps == ({("a", "b"): 1} if overlap else {})


def test_without_start_times_there_are_no_overlaps_to_tell():
    assert read(xes([event("a", "complete", 1)])).overlaps is None
    assert read(xes([event("a", "start"), event("a", "complete")])).overlaps is None
    assert read(table("1,a,,5", header=HEADER)).overlaps is None
    assert read(table("1,a,2,5", header=HEADER), start="").overlaps is None


def test_a_start_after_the_end_is_ignored_with_a_notice():
    text = table("1,a,9,2", "1,b,3,4", header=HEADER)
    assert read(text).overlaps == {}
    assert "start time of 1 event" in notices(text)


def test_an_interval_log_in_xes():
    start = '<date key="start_timestamp" value="2024-01-01T09:00:00Z"/>'
    log = read(xes([event("b", minute=2), event("a", minute=5, more=start)]))
    assert log.overlaps == {("a", "b"): 1}
