import random

import pytest

from patterngen.log import log_of
from patterngen.measure import explain_excess
from patterngen.views.drawing.excess_run import excess_run_html
from patterngen.views.findings import excessive
from patterngen.views.text.excess_sentences import excess_caveat, excess_sentence, excess_summary
from tests.measure.random_cases import random_log, random_net
from tests.views.examples import LOOSE, ORDERLY, TIGHT, model_of, page_of, scored, with_class

LINE = "a: i>p; b: p>q; c: q>o"
SHAPES = [
    (
        ORDERLY,
        LOOSE,
        ("unseen", "f"),
        "The model allows f. The log has it in none of its 100 cases. Adds 0.15 to the excess.",
        "!f",
    ),
    (
        ORDERLY,
        LOOSE,
        ("repeat", "b"),
        "The model allows b more than once. The log has that in none of the 90 cases with b.",
        "*b !b",
    ),
    (
        ORDERLY,
        LOOSE,
        ("skip", "c"),
        "The model allows b in a case without c. The log has that in none of the 90 cases with b. "
        "It skips c on the way to d.",
        "*b [no c] !d",
    ),
    (
        "abc " * 40,
        f"{LINE}; -: i>p",
        ("skip", "a"),
        "The model allows b without a before it. The log has that in none of the 40 cases with b.",
        "[no a] !b",
    ),
    (
        "abc " * 40,
        f"{LINE}; -: q>o",
        ("skip", "c"),
        "The model allows a case to end without c. The log has that in none of its 40 cases.",
        "[no c] !End",
    ),
    (
        "bab " * 40,
        "b: i>p; a: p>q; b: q>o; -: q>o",
        ("skip", "b"),
        "The model allows a without b after it. The log has that in none of the 40 cases with a. "
        "It skips b on the way to the end of the case.",
        "*a [no b] !End",
    ),
    (
        "a " * 30 + "c " * 30,
        "a: i>p; -: p>o; c: i>o; c: p>o",
        ("after", "a"),
        "The model allows c after a. The log never has that, though each of the two is in at "
        "least 30 cases.",
        "*a !c",
    ),
    (
        "abc " * 40 + "aabc",
        "a: i>p; b: p>q; c: q>o; a: q>q",
        ("repeat", "a"),
        "The model allows a more than once. The log rarely has that: in 1 of the 41 cases with a.",
        "*a !a",
    ),
]


def marked(row):
    forms = {"pg-wrong": "!{}", "pg-named": "*{}", "pg-gap": "[{}]"}
    steps = ((step.get("class").split()[1], step.text) for step in with_class(row, "pg-move"))
    return " ".join(forms[role].format(text) for role, text in steps if role in forms)


def shown(model, finding):
    evidence = explain_excess(model.score, finding)
    page = page_of(excess_run_html(evidence, finding, "light"))
    return evidence, *with_class(page, "pg-allowed"), *with_class(page, "pg-real")


@pytest.mark.parametrize(
    ("words", "net", "key", "sentence", "marks"), SHAPES, ids=[shape[-1] for shape in SHAPES]
)
def test_a_finding_quotes_its_rule_and_its_run_marks_the_breach(words, net, key, sentence, marks):
    model = model_of(words, net)
    (finding,) = (f for f in model.excess_findings if (f.kind, f.activity) == key)
    assert excess_sentence(finding, model).startswith(sentence)
    evidence, allowed, real = shown(model, finding)
    assert marked(allowed) == marks
    assert tuple(step.text for step in with_class(real, "pg-move")) == evidence.case.activities


def test_a_long_run_folds_away_from_the_breach_and_loses_no_step():
    letters = "abcdefghijklmn"
    line = "; ".join(f"{a}: p{k}>p{k + 1}" for k, a in enumerate(letters))
    model = model_of(f"{letters} " * 20, f"-: i>p0; {line}; -: p14>o; h: p8>p8")
    evidence, allowed, _ = shown(model, *model.excess_findings)
    assert [label.text_content() for label in allowed.iter("label")] == ["… 5 steps", "… 4 steps"]
    assert tuple(step.text for step in with_class(allowed, "pg-move")) == evidence.trace


def test_the_summary_tells_none_from_unknown():
    assert "M has no excess" in excess_summary(model_of(ORDERLY, TIGHT))
    assert "at least 20 cases" in excess_summary(model_of("abcd", LOOSE))
    assert excess_summary(model_of(ORDERLY, LOOSE)) == (
        "M has an excess of 0.35: it allows what the log rules out, above all f, which is not in "
        "the log."
    )


def test_poor_fitness_puts_excess_in_doubt():
    assert "may be too low" in excess_caveat(model_of(ORDERLY, "a: i>o"))
    assert not excess_caveat(model_of(ORDERLY, LOOSE))


def test_an_activity_picks_the_findings_that_name_it():
    model = model_of(ORDERLY, LOOSE)
    assert [f.kind for f in excessive(model, "b")] == ["repeat", "skip"]
    assert [f.kind for f in excessive(model, "d")] == ["skip"]
    assert not excessive(model, "e")


def test_on_random_nets_a_sentence_counts_the_cases_that_do_what_its_run_does():
    def does(trace, rule):
        x, y = rule.x, rule.y
        at = [k for k, activity in enumerate((*trace, None)) if activity == x]
        return bool(at) and {
            "without {} before it": y not in trace[: at[0]],
            "to end without {}": y not in trace,
            "without {} after it": y not in trace[at[-1] :],
            "in a case without {}": y not in trace,
            "{} more than once": trace.count(y) > 1,
            f"{x} after {{}}": y in trace[: at[-1]],
        }

    forms = set()
    for seed in range(60):
        rng = random.Random(seed)
        log = log_of({v.activities: rng.choice([1, 30, 60]) for v in random_log(rng).variants})
        (model,) = scored(log, random_net(rng)).models
        for finding in (f for f in model.excess_findings if f.rule):
            evidence, allowed, _ = shown(model, finding)
            claim = excess_sentence(finding, model).partition(".")[0]
            run = does(evidence.trace, finding.rule)
            (form,) = (form for form in run if claim.endswith(form.format(finding.activity)))
            alike = [v for v in log.variants if (does(v.activities, finding.rule) or {}).get(form)]
            assert run[form] and marked(allowed).count("!") == 1
            assert sum(variant.count for variant in alike) == finding.rule.exceptions
            forms.add(finding.rule.kind)
    assert forms >= {"needs", "barred", "brings"}
