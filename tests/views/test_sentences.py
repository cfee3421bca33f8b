import random
import subprocess
import sys
from dataclasses import replace
from itertools import pairwise, product

import pytest

from patterngen.alignment import automaton_of
from patterngen.net import net_of
from patterngen.views.findings import unfulfilled
from patterngen.views.language import language_of
from patterngen.views.sentences import estimate_note, finding_sentence, listed, model_summary
from patterngen.views.verdict import verdict
from tests.views.examples import FLOWER, PARALLEL, SEQUENCE, estimated, model_of, result_of


@pytest.mark.parametrize(
    ("words", "net", "sentence"),
    [
        ("ABBC", SEQUENCE, "B repeats in 1 case, but the model allows it only once. Costs 1.00."),
        ("AXXC", SEQUENCE, "X repeats in 1 case, but the model lacks this activity."),
        ("ABXBXC", SEQUENCE, "B → X repeats in 1 case, but the model lacks X."),
        ("ABCBC", SEQUENCE, "B → C repeats in 1 case, but the model allows each only once."),
        ("AXX", "A: i>o; X: z>o", "but the model can never do X."),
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


def test_no_claim_about_a_loop_that_the_model_has_elsewhere():
    far_loop = "A: i>p; B: p>o; C: i>c; D: c>d; E: d>e; F: e>f; G: f>g; B: g>g; -: g>o"
    model = model_of("ABB", far_loop)
    assert finding_sentence(model.findings[0], model) == (
        "B repeats in 1 case, but the model does not keep repeating it there. Costs 1.00."
    )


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
    code = "import sys, patterngen.views.verdict; print(*sys.modules)"
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert not {"pandas", "plotly", "streamlit", "pm4py", "pygraphviz"} & set(run.stdout.split())
