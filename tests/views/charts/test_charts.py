from html import unescape
from itertools import combinations

import pytest

from patterngen.patterns.oracles import directly_follows
from patterngen.views.charts.comparison import (
    differences_chart,
    kinds_chart,
    losses_chart,
    precision_chart,
)
from patterngen.views.charts.oracle import noise_chart, pairs_chart
from patterngen.views.charts.point_labels import label_offsets
from patterngen.views.findings import differences
from tests.views.examples import AWKWARD, FLOWER, PARALLEL, SEQUENCE, awkward, estimated, result_of


def test_kept_and_lost_add_up_to_one():
    kept, repetition, concurrency = losses_chart(awkward().models).data
    assert min(repetition.x) > 0 and min(concurrency.x) > 0
    for parts in zip(kept.x, repetition.x, concurrency.x, strict=True):
        assert sum(parts) == pytest.approx(1)


def test_a_kind_without_patterns_is_not_a_score_of_zero():
    drawn = kinds_chart(result_of("ABC ACB", S=SEQUENCE).models)
    assert [bars.text for bars in drawn.data] == [("0.75",)]
    assert drawn.layout.xaxis.title.text == "The log has no repetitive patterns"


@pytest.mark.parametrize("chart", [kinds_chart, losses_chart])
def test_names_stay_text_on_a_numeric_axis(chart):
    drawn = chart(awkward().models, theme="dark")
    labels = drawn.layout.yaxis.ticktext
    assert tuple(map(unescape, labels)) == AWKWARD
    assert not set("".join(labels)) & set("<>$")
    assert drawn.data[0].y == drawn.layout.yaxis.tickvals == tuple(range(len(AWKWARD)))


@pytest.mark.parametrize("chart", [kinds_chart, losses_chart, precision_chart])
def test_no_patterns_and_no_models_are_said(chart):
    for models, words in ((result_of("ABC", S=SEQUENCE).models, "log has no"), ((), "No model")):
        assert not chart(models).data and words in chart(models).layout.annotations[0].text


def test_models_at_one_spot_share_a_point():
    drawn = precision_chart(result_of("ABC ACB", P=PARALLEL, Q=PARALLEL, F=FLOWER).models)
    assert [note.text for note in drawn.layout.annotations] == ["P and Q", "F"]


def test_labels_of_close_points_part():
    offsets = label_offsets([(0.5 + n / 1000, 0.9) for n in range(5)], ["Split Miner"] * 5)
    for (x, y), (other_x, other_y) in combinations(offsets, 2):
        assert abs(x - other_x) > 58 or abs(y - other_y) >= 14


def test_an_estimate_has_its_range():
    model = estimated(result_of("ABC ACB", S=SEQUENCE).models[0], 0.5, 0.875)
    for drawn in (precision_chart([model]), noise_chart({0.05: [model]})):
        bars = drawn.data[0].error_y
        assert (bars.visible, bars.arrayminus, bars.array) == (True, (0.25,), (0.125,))


def test_differences_put_the_largest_gap_first():
    first, second = result_of("ABC ACB AABC AABC", S=SEQUENCE, F=FLOWER).models
    drawn = differences_chart(first, second)
    assert [note.text for note in drawn.layout.annotations] == ["↻ A repeats", "∥ B with C"]
    assert drawn.data[0].x == tuple(d.first for d in differences(first, second))
    assert not differences_chart(first, first).data


def test_the_matrix_counts_each_direction():
    result = result_of("ABC ABC ABC ACB")
    (matrix,) = pairs_chart(result.patterns, directly_follows(result.log, "cases")).data
    assert [list(row) for row in matrix.text] == [["", "3"], ["1", ""]]
    assert not pairs_chart(result_of("ABC").patterns, {}).data


def test_a_noise_level_without_patterns_is_not_a_perfect_score():
    some, none = (result_of(words, S=SEQUENCE).models for words in ("ABC ACB", "ABC"))
    (line,) = noise_chart({0.2: none, 0.0: some}, current=0.05).data
    assert (line.x, line.y) == ((0.0,), (0.75,))
