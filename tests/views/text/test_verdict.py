from dataclasses import replace

from patterngen import evaluate
from patterngen.views.drawing.verdict import verdict_html
from patterngen.views.text.verdict import rivals, verdict, verdict_points
from tests.outside import DATA, needs_data
from tests.views.examples import (
    FLOWER,
    IN_LINE,
    ORDERLY,
    PARALLEL,
    SEQUENCE,
    STRAYS,
    TIGHT,
    estimated,
    page_of,
    result_of,
    with_class,
)

ANYTHING = "-: i>p; a: p>p; b: p>p; c: p>p; d: p>p; e: p>p; -: p>o"
ONE_ORDER = "a: i>p; b: p>q; c: q>u; e: p>u; d: u>o"


def claims(result):
    return [point.claim for point in verdict_points(result)]


def test_verdict_on_two_models():
    result = result_of("ABC ACB", SM=SEQUENCE, IM=FLOWER)
    assert claims(result) == [
        "IM generalizes better than SM, 1.00 against 0.75.",
        "IM pays for that: SM is more precise, 1.00 against 0.44.",
        "But SM is ahead overall, 0.85 against 0.71.",
    ]
    assert "0.75. The gap is all concurrency, namely B with C. IM pays" in verdict(result)
    assert verdict(result).endswith("IM fits better, 1.00 against 0.83.")


def test_verdict_on_one_model():
    assert claims(result_of("ABC ACB", M=PARALLEL)) == [
        "M has a generalization of 1.00: it fulfils every pattern.",
        "Its fitness is 1.00 and its precision 1.00.",
        "Overall it scores 1.00.",
    ]


def test_precision_breaks_a_tie():
    assert claims(result_of("ABC ACB", S=SEQUENCE, F=FLOWER, P=PARALLEL)) == [
        "F and P generalize best, 1.00 against 0.75 for S.",
        "P is more precise than F, 1.00 against 0.44.",
        "P is ahead overall, 1.00 against 0.85 for S.",
    ]


def test_a_gap_of_both_kinds():
    text = verdict(result_of("ABC ACB AABC", S=SEQUENCE, F=FLOWER))
    assert "The gap lies in both repetition and concurrency" in text


def test_the_loser_gets_credit_for_the_kind_that_it_does_better_on():
    loop = "A: i>i; B: i>p; C: p>o"
    text = verdict(result_of("ABC ACB " * 5 + "AABC", P=PARALLEL, L=loop))
    assert "The gap is all concurrency, namely B with C; on repetition, L does better." in text


def test_no_winner_without_patterns():
    text = verdict(result_of("ABC", S=SEQUENCE, F=FLOWER))
    assert "generalization cannot tell the models apart. S is more precise" in text
    assert "nothing to say" in verdict(result_of("ABC", S=SEQUENCE))


def test_estimates_win_only_outside_their_range():
    result = result_of("ABC ACB", S=SEQUENCE, F=FLOWER)
    sequence, flower = result.models

    def said(*interval):
        return verdict(replace(result, models=(estimated(sequence, *interval), flower)))

    assert "F generalizes better than S, 1.00 against about 0.75 (0.70 to 0.80)." in said(0.7, 0.8)
    assert "too close to say" in said(0.5, 1)


def test_a_model_of_another_process_stays_out_of_the_verdict():
    text = verdict(result_of("ABC ACB", Other="X: i>o", S=SEQUENCE))
    assert text.startswith("S has a generalization of 0.75") and "Other" not in text


def test_the_rivals_are_the_models_of_the_verdict():
    def names(**nets):
        return [model.name for model in rivals(result_of("ABC ACB", **nets).models)]

    assert names(Worst="A: i>o", S=SEQUENCE, P=PARALLEL) == ["P", "S"]
    assert names(F=FLOWER, Worst="A: i>o", S=SEQUENCE, P=PARALLEL) == ["P", "S"]
    assert names(F=FLOWER, P=PARALLEL) == ["P", "F"]
    assert names(Other="X: i>o", S=SEQUENCE) == ["S", "S"]


def test_the_winners_price_names_its_largest_excess_and_the_turn_stands_out():
    result = result_of(ORDERLY, SM=ONE_ORDER, IM=ANYTHING)
    opening, price, overall = verdict_points(result)
    assert opening.claim.startswith("IM generalizes better than SM")
    assert price.claim == "IM pays for that: SM is more precise, 1.00 against 0.30."
    assert price.detail.startswith("IM has an excess of 0.56: it allows what the log rules out")
    assert "without a before it." in price.detail
    page = page_of(verdict_html(result))
    assert page.text_content() == verdict(result)
    (turn,) = with_class(page, "pg-turns")
    assert turn.findtext("strong") == overall.claim
    assert overall.claim.startswith("But SM is ahead overall")


def test_a_winner_on_both_counts_has_no_turn():
    result = result_of(ORDERLY, S=ONE_ORDER, T=TIGHT)
    assert claims(result)[1] == "That costs T no precision: S is equally precise, at 1.00."
    assert claims(result)[2].startswith("T is also ahead overall, 1.00 against 0.")
    assert "T has no excess" in verdict(result)
    assert not with_class(page_of(verdict_html(result)), "pg-turns")


def test_equal_models_and_close_estimates_are_not_ranked_overall():
    assert claims(result_of(ORDERLY, A=TIGHT, B=TIGHT))[2] == "Overall, A and B are level, at 1.00."
    result = result_of("ABC ACB", S=SEQUENCE, F=FLOWER)
    models = (estimated(result.models[0], 0.3, 0.9), result.models[1])
    assert "too close to call" in claims(replace(result, models=models))[2]


def test_without_precision_only_generalization_is_judged():
    result = result_of("ABC ACB", S=SEQUENCE, F=FLOWER)
    models = tuple(replace(model, precision=None) for model in result.models)
    assert claims(replace(result, models=models)) == [claims(result)[0]]


def test_a_lead_that_rests_on_thin_evidence_says_so():
    free = IN_LINE.replace("B: p>q; C: q>r", "-: p>b c; B: b>b2; C: c>c2; -: b2 c2>r")
    opening = verdict_points(result_of("ABCD " * 60 + "ACBD " * 2, L=IN_LINE, F=free))[0]
    assert opening.detail == (
        "The gap is all concurrency, namely B with C (thin evidence). Without orders that few "
        "cases show, solid generalization is 1.00 for L. Then the gap is gone."
    )
    assert "solid" not in verdict(result_of(ORDERLY, S=ONE_ORDER, T=TIGHT))


def test_the_gap_names_a_solid_finding_before_a_larger_thin_one():
    anything = "; ".join(["-: i>p", "-: p>o", *(f"{a}: p>p" for a in "ABCDEFG")])
    assert "on solid evidence led by F with G" in verdict(result_of(STRAYS, L=IN_LINE, F=anything))


@needs_data
def test_the_road_fines():
    models = [DATA / f"models/RTFMP_{miner}.pnml" for miner in ("sm", "im")]
    _, price, overall = verdict_points(evaluate(DATA / "logs/RTFMP.xes.gz", models))
    assert "Add penalty without Insert Fine Notification before it" in price.detail
    assert overall.turns and overall.claim.startswith("But RTFMP_sm is ahead overall")
