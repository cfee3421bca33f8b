import pytest

from patterngen.layout.labels import shortened, wrapped
from patterngen.views.text.numbers import apart, counted, figure, interval_text, percent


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
