from patterngen.log import Log, packed_ids, variant_of
from patterngen.views.findings import case_ids_of, pattern_groups
from patterngen.views.text.pattern_rows import place_of, trace_note
from tests.views.examples import FLOWER, IN_LINE, PARALLEL, STRAYS, result_of, running, scored


def names(result, **filters):
    return ["".join(group.demand.activities) for group in pattern_groups(result, **filters)]


def test_every_pattern_is_in_the_group_of_its_finding():
    result = running()
    groups = pattern_groups(result)
    assert sorted(k for g in groups for k in g.patterns) == list(range(len(result.patterns)))
    for group in groups:
        assert {
            (result.patterns[k].kind, result.patterns[k].activities) for k in group.patterns
        } == {group.demand}


def test_groups_come_unfulfilled_then_thin_then_fulfilled():
    result = result_of(STRAYS + "XX " * 70, L=f"{IN_LINE}; -: i>x; X: x>x; -: x>o")
    assert names(result) == ["FG", "BC", "X"]
    assert [group.thin for group in pattern_groups(result)] == [False, True, False]
    assert names(result_of(STRAYS + "XX " * 70)) == ["X", "BC", "FG"]


def test_patterns_are_filtered():
    result = result_of("ABC ACB AABC", P=PARALLEL, F=FLOWER)
    assert names(result, kind="repetitive") == names(result, activity="A") == ["A"]
    assert names(result, fulfilled=False) == ["A"]
    assert names(result, fulfilled=True) == ["BC"]
    assert names(result, kind="concurrent", activity="A") == []


def test_the_rows_of_one_finding_differ():
    result = result_of("ABBBC " * 5 + "ABBCD " * 4 + "AABBC " * 3 + "BBC " * 2 + "ABB")
    (group,) = pattern_groups(result, activity="B")
    rows = [result.patterns[k] for k in group.patterns]
    assert [f"{place_of(row)}. {trace_note(row, rows[0])}" for row in rows] == [
        "After A, before C. Step 2 of 3.",
        "After A, before C. Step 2 of 4. Unlike the first: with D.",
        "After A, before C. Step 2 of 3. Unlike the first: a repeat of A.",
        "At the start, before C. Step 1 of 2. Unlike the first: without A.",
        "After A, at the end. Step 2 of 2. Unlike the first: without C.",
    ]


def test_rows_with_the_same_activities_say_where_their_order_differs():
    result = result_of("ABCXX " * 2 + "CBAXX")
    first, second = (result.patterns[k] for k in pattern_groups(result, activity="X")[0].patterns)
    assert trace_note(second, first).endswith("Unlike the first: C → B → A from step 1.")


def test_every_case_behind_a_finding_is_listed_once():
    counts = {"ABBC": 9, "ABBBC": 7, "BBABB": 2, "ABC": 4}
    ids = {word: [f"{word}-{k}" for k in range(count)] for word, count in counts.items()}
    log = Log(tuple(variant_of(tuple(w), n, packed_ids(ids[w])) for w, n in counts.items()))
    result = scored(log)
    (group,) = pattern_groups(result, kind="repetitive", activity="B")
    assert case_ids_of(result.patterns, group.demand) == ids["ABBC"] + ids["ABBBC"] + ids["BBABB"]
    assert group.cases == 18
