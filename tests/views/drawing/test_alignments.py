import random
from dataclasses import replace

import pytest

from patterngen.measure import explain
from patterngen.views.drawing.alignment_folding import folded
from patterngen.views.drawing.alignments import evidence_html
from tests.views.examples import (
    AWKWARD,
    PARALLEL,
    SEQUENCE,
    awkward,
    estimated,
    model_of,
    page_of,
    with_class,
)

ALL_ORDERS = "ABC ACB BAC BCA CAB CBA"


def shown(model, index=0, limit=12, **options):
    return page_of(evidence_html(explain(model.score, index, limit), model, index, **options))


def chevrons(element):
    return [(e.get("class").split("-")[-1], e.text) for e in with_class(element, "pg-move")]


@pytest.mark.parametrize("seed", range(20))
def test_folding_loses_no_move_and_frames_the_pattern(seed):
    rng = random.Random(seed)
    words = " ".join("".join(rng.choices("ABCD", k=rng.randint(4, 10))) for _ in range(4))
    loop = "-: i>p; A: p>q; B: q>r; C: r>p; -: p>o"
    model = model_of(f"{words} AA", rng.choice([SEQUENCE, PARALLEL, loop]))
    for index in range(len(model.score.patterns)):
        evidence = explain(model.score, index, 2)
        pattern = evidence.pattern
        for witness in evidence.witnesses:
            parts = folded(witness.moves, pattern, silent=True)
            before, inside, after = ([s for r in p for s in r.steps * r.times] for p in parts)
            assert before + inside + after == [(m.kind, m.activity) for m in witness.moves]
            events = tuple(activity for kind, activity in inside if kind in ("sync", "log"))
            assert events == witness.trace[pattern.start : pattern.stop]


def test_copies_fold_in_every_repeat_of_the_trace():
    page = shown(model_of("AABCBC", "A: i>i; B: i>p; C: p>i; -: i>o"))
    folds = [(chevrons(fold), fold.findtext("b")) for fold in with_class(page, "pg-fold")]
    assert folds == [([("sync", "A")], "× 6"), ([("sync", "B"), ("sync", "C")], "× 6")]
    assert "The model follows every copy" in page.text_content()


def test_orders_are_counted_and_failing_ones_come_first():
    page = shown(model_of(ALL_ORDERS, PARALLEL))
    assert "2 of 6 orders fit" in page.text_content()
    assert [row[0].get("class") for row in with_class(page, "pg-row")] == (
        ["pg-fails"] * 4 + ["pg-fits"] * 2
    )
    assert "selection" not in page.text_content()
    assert sorted(page.xpath("//svg//title/text()")) == ["A", "B", "C"]


def test_a_selection_says_so_and_still_counts_all_orders():
    model = model_of(ALL_ORDERS, PARALLEL)
    text = shown(model, limit=3).text_content()
    assert "2 of 6 orders fit" in text and "A selection of 3 orders" in text
    assert "An estimated 33% of 6" in shown(estimated(model, 0, 1), limit=3).text_content()


def test_silent_moves_are_hidden_by_default():
    model = model_of("ABC ACB", PARALLEL)
    assert not with_class(shown(model), "pg-silent")
    assert ("silent", None) in chevrons(with_class(shown(model, silent=True), "pg-row")[0])


def test_a_long_context_is_shortened_but_counts_its_deviations():
    (row,) = with_class(shown(model_of("AXBCDEFGHIJKLMNOPQRSTUVWZZ", SEQUENCE)), "pg-row")
    (more,) = with_class(row, "pg-more")
    hidden = "".join(activity for _, activity in chevrons(more))
    assert hidden.startswith("AXBC") and "W" not in hidden
    caption = f"… {len(hidden)} moves, {len(hidden) - 3} deviating"
    assert more.find("label").text_content() == caption


def test_a_pattern_past_the_budget():
    model = model_of("ABBC", SEQUENCE)
    page = page_of(evidence_html(replace(explain(model.score, 0), witnesses=()), model, 0))
    assert "No alignment is shown" in page.text_content() and not with_class(page, "pg-row")


def test_names_and_case_ids_show_as_typed():
    model = awkward().models[0]
    pages = [shown(model, index) for index in range(len(model.score.patterns))]
    rows = [row for page in pages for row in with_class(page, "pg-row")]
    assert {activity for row in rows for _, activity in chevrons(row)} == set(AWKWARD)
    assert {code.text for page in pages for code in page.iter("code")} == set(AWKWARD)
    assert {name for page in pages for name in page.xpath("//svg//text/text()")} == set(AWKWARD)
