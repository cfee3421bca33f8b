import random
from dataclasses import replace
from decimal import Decimal

import pytest

from patterngen.layout.labels import shortened, wrapped
from patterngen.views.text.numbers import (
    apart,
    change,
    counted,
    figure,
    interval_text,
    percent,
    split_of,
)
from tests.views.examples import SEQUENCE, model_of


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0, "0.00"),
        (1, "1.00"),
        (0.7912, "0.79"),
        (0.004, "0.004"),
        (0.996, "0.996"),
        (1e-17, "<0.001"),
        (1 - 1e-15, ">0.999"),
        (None, "no patterns"),
        (float("nan"), "no patterns"),
    ],
)
def test_figure(value, text):
    assert figure(value) == text


def test_nothing_imperfect_is_rounded_to_the_ends():
    for n in range(1, 20_000):
        assert 0 < float(figure(n / 20_000).lstrip("<>")) < 1
        assert percent(n / 20_000) not in ("0%", "100%")


@pytest.mark.parametrize(
    ("pair", "texts"),
    [
        ((0.98, 0.79), ("0.98", "0.79")),
        ((0.7912, 0.7894), ("0.791", "0.789")),
        ((0.99999, 0.9997), ("0.99999", "0.99970")),
        ((1, 0.9999), ("1.00", "more than 0.999")),
    ],
)
def test_different_figures_look_different(pair, texts):
    assert apart(*pair) == texts


def test_an_interval_is_rounded_outwards():
    assert interval_text((0.779, 0.801)) == "0.77 to 0.81"
    assert interval_text((0.29, 0.57)) == "0.29 to 0.57"


def test_counts_of_any_size():
    assert counted(1, "case") == "1 case"
    assert counted(3900, "activity", "activities") == "3,900 activities"
    assert counted(4 * 10**12, "order") == "4.0 trillion orders"
    assert counted(10**400, "order") == "1.0 × 10^400 orders"


def test_long_names_keep_their_ends():
    assert shortened("Check the application for step 12", 15) == "Check the…ep 12"
    assert wrapped("W_Completeren_aanvraag") == ("W_Completeren_aanvraag",)
    lines = wrapped("word " * 50 + "end")
    assert len(lines) == 4 and lines[-1].endswith("end") and max(map(len, lines)) <= 16


def test_a_change_adds_up_as_shown_and_stays_near_the_truth():
    rng = random.Random(0)
    for _ in range(2000):
        before = rng.choice([rng.random(), 1 - rng.random() ** 6, 0, 1])
        after = min(max(before + rng.uniform(-1, 1) ** 5, 0), 1)
        if abs(after - before) > 1e-9:
            first, second, by = (Decimal(text.replace("−", "-")) for text in change(before, after))
            assert first + by == second
            assert 0.5 <= float(by) / (after - before) <= 2
            assert (second == 1) == (after > 1 - 1e-12)


def test_a_score_and_its_losses_add_up_to_one_as_shown():
    rng, model = random.Random(0), model_of("ABC ACB AABC", SEQUENCE)
    assert len({finding.kind for finding in model.findings}) == len(model.findings) == 2
    for _ in range(2000):
        losses = [rng.random() ** 3 / 2 + 0.001, rng.choice([0, rng.random() ** 3 / 2])]
        findings = tuple(replace(f, loss=x) for f, x in zip(model.findings, losses, strict=True))
        kept, shown = split_of(replace(model, generalization=1 - sum(losses), findings=findings))
        parts = [Decimal(text) for text in shown.values() if text[0] != "<"]
        assert Decimal(kept) + sum(parts) == 1
        for finding in findings:
            text = shown[finding.kind]
            assert float(text.lstrip("<")) == pytest.approx(
                finding.loss, abs=0.01 if "<" in text else 0.005
            )
            assert (float(text.lstrip("<")) == 0) == (finding.loss == 0)
