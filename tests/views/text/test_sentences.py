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
    whole_list,
)
from patterngen.views.text.net_facts import language_of
from patterngen.views.text.shortfalls import missing_links
from patterngen.views.text.verdict import verdict
from tests.views.examples import (
    FLOWER,
    IN_LINE,
    PARALLEL,
    SEQUENCE,
    STRAYS,
    estimated,
    model_of,
    result_of,
)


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


def test_a_nearly_perfect_estimate_is_about_one():
    model = replace(estimated(model_of("ABC ACB", SEQUENCE), 0.98, 1), generalization=0.9998)
    assert "about 1.00 (0.98 to 1.00)" in model_summary(model)


def test_thin_findings_come_last_and_every_concurrent_one_counts_both_orders():
    model = model_of(STRAYS, IN_LINE)
    solid, thin = unfulfilled(model)
    assert model.findings == (thin, solid)
    assert finding_sentence(thin, model).endswith(
        "Thin evidence. In the whole log, C comes directly after B in 60 cases, and directly "
        "before it in 2."
    )
    assert "in 3 cases, and directly before it in 3." in finding_sentence(solid, model)
    assert "Thin" not in finding_sentence(solid, model)
    assert "the largest solid one of 2 unfulfilled findings is F with G" in model_summary(model)
    assert model.solid_generalization == model.generalization
    assert "solid generalization" not in model_summary(model)
    assert "solid generalization is 1.00." in model_summary(
        model_of("ABCD " * 60 + "ACBD", IN_LINE)
    )


def test_a_list_that_is_cut_can_be_had_whole():
    model = model_of("ABCDEABCDE ABAB", "A: i>o")
    long, short = sorted(model.findings, key=lambda finding: -len(finding.activities))
    assert "2 more" in finding_sentence(long, model)
    assert whole_list(long, model.score.patterns) == "All 5: A → B → C → D → E"
    assert whole_list(short, model.score.patterns) == ""
