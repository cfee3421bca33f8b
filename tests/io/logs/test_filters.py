"""Filters, against a case-by-case version of their definition."""

import random
from collections import Counter
from fractions import Fraction

import pytest

from patterngen.errors import InputError
from patterngen.io.logs.filters import LogFilter, filter_log
from patterngen.io.logs.read import read_log
from patterngen.log import log_of

LOG = log_of(["abc"] * 5 + ["ac"] * 3 + ["ab", "xc"])


def counts(log):
    return {"".join(variant.activities): variant.count for variant in log.variants}


def by_definition(cases, keep):
    """`cases` maps ids to traces."""
    if keep.starts_with:
        cases = {k: t for k, t in cases.items() if t[0] in keep.starts_with}
    if keep.ends_with:
        cases = {k: t for k, t in cases.items() if t[-1] in keep.ends_with}
    least = Fraction(str(keep.min_activity)) * len(cases)
    kept = {a for a in "abcde" if sum(a in t for t in cases.values()) >= least}
    kept -= set(keep.drop_activities)
    cases = {k: tuple(a for a in t if a in kept) for k, t in cases.items()}
    variants, top = Counter(cases.values()), []
    for trace in sorted(variants, key=lambda t: (-variants[t], t)):
        if sum(map(variants.get, top)) < Fraction(str(keep.top_variants)) * len(cases):
            top.append(trace)
    return {k: t for k, t in cases.items() if t in top}


def test_random_filters_keep_the_cases_that_the_definition_keeps():
    rng, outcomes = random.Random(0), Counter()
    for _ in range(30):
        cases = {
            f"c{k}": rng.choices("abcde", (9, 6, 4, 2, 1), k=rng.randint(1, 4)) for k in range(20)
        }
        rows = (f"{case},{activity}" for case, trace in cases.items() for activity in trace)
        log = read_log("\n".join(["case,activity", *rows]).encode())
        for _ in range(20):
            keep = LogFilter(
                starts_with=rng.sample(log.activities, rng.choice((0, 0, 1, 2))),
                ends_with=rng.sample(log.activities, rng.choice((0, 0, 1, 2))),
                drop_activities=rng.sample(log.activities, rng.choice((0, 1, 2))),
                min_activity=rng.choice((0, 0.15, 0.35, 0.55)),
                top_variants=rng.choice((1, 0.35, 0.55, 0.7)),
            )
            expected = by_definition(cases, keep)
            outcomes[any(expected.values())] += 1
            if not any(expected.values()):
                with pytest.raises(InputError, match="leaves nothing"):
                    filter_log(log, keep)
                continue
            kept = filter_log(log, keep)
            assert {k: v.activities for v in kept.variants for k in v.all_case_ids()} == expected
            assert kept.cases == len(expected)
    assert min(outcomes[True], outcomes[False]) > 20


def test_a_share_that_is_met_exactly_is_met():
    log = log_of(["ab"] * 7 + [f"a{chr(200 + k)}" for k in range(93)])
    assert filter_log(log, LogFilter(min_activity=0.07)).activities == ("a", "b")
    assert counts(filter_log(log, LogFilter(top_variants=0.07))) == {"ab": 7}


def test_the_log_names_its_filter_and_what_stays():
    kept = filter_log(LOG, LogFilter(starts_with="a", drop_activities=["b"]))
    assert counts(kept) == {"ac": 8, "a": 1}
    assert kept.filter == {
        "starts_with": ["a"],
        "ends_with": [],
        "drop_activities": ["b"],
        "min_activity": 0,
        "top_variants": 1,
        "before": {"cases": 10, "events": 25, "variants": 4, "activities": 4},
    }
    assert kept.notices == (
        'Filter: cases that start with "a"; without "b". '
        "It keeps 9 of 10 cases, 17 of 25 events, 2 of 4 variants and 2 of 4 activities.",
    )
    twice = filter_log(kept, LogFilter(ends_with="c"))
    assert twice.filter["earlier"] == kept.filter
    assert twice.filter_text == f'{kept.filter_text}; then cases that end with "c"'
    assert filter_log(LOG, LogFilter()) is LOG


def test_a_case_that_loses_all_events_stays_and_is_mentioned():
    kept = filter_log(LOG, LogFilter(drop_activities=["x", "c"]))
    assert counts(kept) == {"ab": 6, "a": 3, "": 1}
    assert "1 case with no event left" in kept.notices[0]


def test_overlaps_are_those_of_what_stays():
    rows = ["case,activity,start,end"]
    for case, first in enumerate("aax"):
        spans = ((first, 1, 3), ("b", 2, 4), ("c", 5, 6))
        rows += [f"{case},{a},2020-01-0{s},2020-01-0{e}" for a, s, e in spans]
    table = "\n".join(rows).encode()
    assert read_log(table).overlaps == {("a", "b"): 2, ("b", "x"): 1}
    assert filter_log(table, LogFilter(starts_with="x")).overlaps == {("b", "x"): 1}
    assert filter_log(table, LogFilter(drop_activities="x")).overlaps == {("a", "b"): 2}


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"ends_with": "C"}, 'names "C", which is not an activity .* Did you mean "c"'),
        ({"drop_activities": "zzz"}, 'It has "a", "b", "c", "x"'),
        ({"starts_with": "b"}, 'none starts with "b". They start with "a", "x"'),
        ({"starts_with": "x", "ends_with": "b"}, 'of 1 case, none ends with "b"'),
        ({"drop_activities": list("abcx")}, "drops every activity"),
        ({"min_activity": 0.95}, "no activity is in 95%"),
        ({"top_variants": 0}, "leaves nothing"),
        ({"top_variants": 80}, "between 0 and 1, not 80"),
        ({"min_activity": float("nan")}, "between 0 and 1"),
        ({"starts_with": None}, "names of activities"),
    ],
)
def test_a_filter_that_cannot_serve_says_why(fields, message):
    with pytest.raises(InputError, match=message):
        filter_log(LOG, LogFilter(**fields))
