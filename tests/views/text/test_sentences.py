import random
import subprocess
import sys
from dataclasses import replace
from itertools import pairwise, product

import pytest

from patterngen.alignment import automaton_of
from patterngen.net import net_of
from patterngen.views.findings import unfulfilled
from patterngen.views.text.finding_sentences import (
    estimate_note,
    finding_sentence,
    listed,
    model_summary,
)
from patterngen.views.text.net_facts import language_of
from patterngen.views.text.shortfalls import missing_links
from patterngen.views.text.verdict import rivals, verdict
from tests.views.examples import FLOWER, PARALLEL, SEQUENCE, estimated, model_of, result_of


@pytest.mark.parametrize(
    ("words", "net", "sentence"),
    [
        ("ABBC", SEQUENCE, "B repeats in 1 case, but the model allows it only once. Costs 1.00."),
        ("AXXC", SEQUENCE, "X repeats in 1 case, but the model lacks this activity."),
        ("ABXBXC", SEQUENCE, "B → X repeats in 1 case, but the model lacks X."),
        ("ABCBC", SEQUENCE, "B → C repeats in 1 case, but the model allows each only once."),
        ("AXX", "A: i>o; X: z>o", "but the model has no complete run with X."),
        ("CC", "-: i>p; C: p>q; A: q>p; -: p>o", "does not allow it twice in a row."),
        ("ABAB", "A: i>i; -: i>p; B: p>p; -: p>o", "has no way from B back to A."),
        (
            "ABC ACB",
            SEQUENCE,
            "B and C are concurrent in 2 cases, but the model never allows C bef",
        ),
        ("ABC ACB", "A: i>p; B: p>o; C: p>o", "never allows both B and C in one case."),
        ("ABC ACB", PARALLEL, "B and C are concurrent in 2 cases, and the model fulfils that."),
    ],
)
def test_a_finding_names_what_the_model_lacks(words, net, sentence):
    model = model_of(words, net)
    assert sentence in finding_sentence(model.findings[0], model)


def test_a_loop_that_the_model_has_elsewhere_is_not_called_missing():
    far_loop = "A: i>p; B: p>o; C: i>c; D: c>d; E: d>e; F: e>f; G: f>g; B: g>g; -: g>o"
    model = model_of("ABB", far_loop)
    assert finding_sentence(model.findings[0], model) == (
        "B repeats in 1 case, but the model has that loop only at some points, not wherever the "
        "log does. Costs 1.00."
    )
    assert missing_links(model.findings[0], model) == []


def test_a_fixed_number_of_copies_is_no_loop():
    model = model_of("ABB", "A: i>p; B: p>q; B: q>o")
    assert "does not keep repeating it there" in finding_sentence(model.findings[0], model)
    assert missing_links(model.findings[0], model) == [("B", "B")]


def test_concurrency_that_the_model_has_elsewhere_is_not_called_missing():
    only_after_a = "A: i>b c; B: b>b2; C: c>c2; -: b2 c2>o; D: i>d; B: d>e; E: e>o"
    model = model_of("ABC ACB DBCE DCBE", only_after_a)
    assert "allows their orders only at some points" in finding_sentence(model.findings[0], model)
    assert missing_links(model.findings[0], model) == []


@pytest.mark.parametrize("seed", range(25))
def test_claims_about_runs_agree_with_listing_them(seed):
    rng = random.Random(seed)
    places = ["i", "p", "q", "o"]
    steps = [f"{rng.choice('ABC-')}: {a}>{b}" for a, b in pairwise(places)]
    # Forward only, so that three steps list every run; the loops are in the cases above.
    for _ in range(4):
        a, b = sorted(rng.sample(range(4), 2))
        steps.append(f"{rng.choice('ABC-')}: {places[a]}>{places[b]}")
    net = net_of("; ".join(steps))
    words = ("".join(word) for length in range(4) for word in product("ABC", repeat=length))
    runs = [word for word in words if automaton_of(net).accepts(word)]
    language = language_of(net)
    for a, b in product("ABC", repeat=2):
        assert language.in_a_row(a, b) == any(a + b in run for run in runs)
        assert language.later(a, b) == any(b in run.partition(a)[2] for run in runs)


def test_long_lists_are_shortened():
    assert [listed("ABCDEFG"[:n]) for n in (1, 2, 4, 7)] == [
        "A",
        "A and B",
        "A, B, C and D",
        "A, B, C and 4 more",
    ]


def test_verdict_on_two_models():
    assert verdict(result_of("ABC ACB", SM=SEQUENCE, IM=FLOWER)) == (
        "IM generalizes better than SM, 1.00 against 0.75. The gap is all concurrency, "
        "namely B with C. SM is more precise than IM, 1.00 against 0.44."
    )


def test_verdict_on_one_model():
    assert verdict(result_of("ABC ACB", M=PARALLEL)) == (
        "M has a generalization of 1.00: it fulfils every pattern. "
        "Its fitness is 1.00 and its precision 1.00."
    )


def test_precision_breaks_a_tie():
    assert verdict(result_of("ABC ACB", S=SEQUENCE, F=FLOWER, P=PARALLEL)) == (
        "F and P generalize best, 1.00 against 0.75 for S. "
        "P is more precise than F, 1.00 against 0.44."
    )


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


def test_an_estimate_says_so_everywhere():
    exact = model_of("ABC ACB", SEQUENCE)
    model = estimated(exact, 0.6, 0.9, 0.8)
    assert "about 0.75 (0.60 to 0.90)" in model_summary(model)
    assert "On the patterns that were scored it loses about 0.25" in model_summary(model)
    assert "Costs about 0.25" in finding_sentence(unfulfilled(model)[0], model)
    assert "80% of the patterns' weight" in estimate_note(model)
    assert estimate_note(exact) is None


def test_words_need_no_heavy_import():
    code = "import sys, patterngen.views.text.verdict; print(*sys.modules)"
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert not {"pandas", "plotly", "streamlit", "pm4py", "pygraphviz"} & set(run.stdout.split())


def test_a_body_is_named_in_the_order_that_most_cases_do_it():
    result = result_of("CBCB CBCB ABCBC", S=SEQUENCE, F=FLOWER)
    model = result.models[0]
    assert model.findings[0].activities == ("B", "C")
    assert finding_sentence(model.findings[0], model).startswith("C → B repeats in 3 cases")
    assert "the repeat of C → B" in model_summary(model)
    assert "the repeat of C → B" in verdict(result)


def test_activities_on_no_complete_run_get_a_warning():
    (warning,) = model_of("ABX", "A: i>p; B: p>o; X: p>stuck").notices
    assert warning.startswith("Warning:") and '1 of its 3 activities ("X")' in warning
    assert "Some runs get stuck" in warning
    assert model_of("ABC", SEQUENCE).notices == ()


def test_a_model_of_another_process_stays_out_of_the_verdict():
    text = verdict(result_of("ABC ACB", Other="X: i>o", S=SEQUENCE))
    assert text.startswith("S has a generalization of 0.75") and "Other" not in text


def test_a_nearly_perfect_estimate_is_about_one():
    model = replace(estimated(model_of("ABC ACB", SEQUENCE), 0.98, 1), generalization=0.9998)
    assert "about 1.00 (0.98 to 1.00)" in model_summary(model)


def test_the_rivals_are_the_models_of_the_verdict():
    def names(**nets):
        return [model.name for model in rivals(result_of("ABC ACB", **nets).models)]

    assert names(Worst="A: i>o", S=SEQUENCE, P=PARALLEL) == ["P", "S"]
    assert names(F=FLOWER, Worst="A: i>o", S=SEQUENCE, P=PARALLEL) == ["P", "S"]
    assert names(F=FLOWER, P=PARALLEL) == ["P", "F"]
    assert names(Other="X: i>o", S=SEQUENCE) == ["S", "S"]
