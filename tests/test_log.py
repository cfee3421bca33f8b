import random
from dataclasses import replace

from patterngen import Log, read_log
from patterngen.log import log_of


def log_from(cases):
    rows = [f"{case},{a},{start},{end}" for case in cases for a, start, end in cases[case]]
    return read_log("\n".join(["case,activity,start,end", *rows]).encode())


def random_cases():
    rng = random.Random(2)
    return {
        f"é{number}": [
            (a, end - rng.randrange(15), end)
            for a, end in zip(rng.sample("abcd", 3), (100, 110, 120), strict=True)
        ]
        for number in range(400)
    }


def ids(log):
    return {v.activities: sorted(v.all_case_ids()) for v in log.variants}


def test_a_variant_has_all_its_case_ids_in_the_order_of_the_file():
    cases = random_cases()
    for variant in log_from(cases).variants:
        own = [c for c in cases if tuple(a for a, *_ in cases[c]) == variant.activities]
        assert list(variant.all_case_ids()) == own and list(variant.case_ids) == own[:5]


def test_some_cases_taken_are_the_log_of_those_cases():
    cases = random_cases()
    log = log_from(cases)
    half = log.with_variants(v.take(range(0, v.count, 2)) for v in log.variants)
    alone = log_from({case: cases[case] for own in ids(half).values() for case in own})
    assert half.cases == sum((v.count + 1) // 2 for v in log.variants)
    assert ids(half) == ids(alone) and half.overlaps == alone.overlaps != log.overlaps


def test_variants_that_become_equal_are_merged():
    cases = random_cases()
    log = log_from(cases)
    less = log.with_variants(
        replace(v, activities=tuple(a for a in v.activities if a != "b")) for v in log.variants
    )
    alone = log_from({c: [event for event in cases[c] if event[0] != "b"] for c in cases})
    assert ids(less) == ids(alone) and less.overlaps == alone.overlaps != {}


def test_a_log_that_was_built_from_counts_can_be_split_too():
    log = Log(log_of({("a", "b"): 9}).variants, overlaps={("a", "b"): 4})
    part = log.with_variants([log.variants[0].take([0, 7]), log.variants[0].take([])])
    assert (part.cases, part.variants[0].all_case_ids(), part.overlaps) == (2, (), None)
