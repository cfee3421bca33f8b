import csv
import io
import re
from dataclasses import replace

import pytest

from patterngen.log import log_of
from patterngen.net import net_of
from patterngen.views.drawing.score_table import scores_html
from patterngen.views.exports.csv_files import findings_csv, patterns_csv
from patterngen.views.exports.tables import findings_table, fulfilment_column, patterns_table
from tests.views.examples import (
    AWKWARD,
    FLOWER,
    PARALLEL,
    SEQUENCE,
    awkward,
    estimated,
    page_of,
    result_of,
    running,
    scored,
    with_class,
)


def cells(data):
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"), newline="")))


def test_patterns_come_heaviest_unfulfilled_first():
    result = running()
    table = patterns_table(result)
    column = table[fulfilment_column(result.models[0])]
    keys = list(zip(column == 1, -table["Weight"], strict=True))
    assert keys == sorted(keys) and len(table) == len(result.patterns)
    assert [result.patterns[index].weight for index in table.index] == list(table["Weight"])
    assert (column * table["Weight"]).sum() / table["Weight"].sum() == pytest.approx(0.810811)


def test_patterns_are_filtered():
    result = result_of("ABC ACB AABC", P=PARALLEL, F=FLOWER)

    def found(**filters):
        return set(patterns_table(result, **filters)["Activities"])

    assert found(kind="repetitive") == found(activity="A") == found(fulfilled=False) == {"A"}
    assert found(fulfilled=True) == {"B ∥ C"}
    assert found(kind="concurrent", activity="A") == set()


@pytest.mark.parametrize("result", [("ABC", {"S": SEQUENCE}), ("ABC", {})])
def test_nothing_to_list_gives_headings_only(result):
    empty = result_of(result[0], **result[1])
    assert patterns_table(empty).empty and findings_table(empty.models).empty
    assert cells(patterns_csv(empty)) == cells(findings_csv(empty)) == []
    assert b"Weight" in patterns_csv(empty)


def test_csv_keeps_names_and_unrounded_numbers():
    rows = cells(findings_csv(awkward()))
    assert {row["Model"] for row in rows} == {*AWKWARD, "'=1+1"} - {"=1+1"}
    losses = [finding.loss for model in awkward().models for finding in model.findings]
    assert [float(row["Loss"]) for row in rows] == losses


@pytest.mark.parametrize("name", ["=1+1", "+1", "-1", "@a", " =1", "\t=1", "a;=1", "a\n=1"])
def test_no_cell_is_a_formula(name):
    result = scored(log_of([[name, name]]), net_of(SEQUENCE, name))
    for data in (findings_csv(result), patterns_csv(result)):
        for row in cells(data):
            for cell in (*row, *row.values()):
                assert not re.search(r"(^|[;\n])\s*[=+\-@]", cell)
        assert cells(data)[0]["Activities"].replace("'", "") == name


def test_scores_mark_the_best_and_say_what_is_absent():
    models = result_of("ABC ACB", S=SEQUENCE, F=FLOWER).models
    first, second = page_of(scores_html(models)).xpath("//tbody/tr")
    assert [cell.text_content() for cell in first][:4] == ["S", "0.75", "no patterns", "0.75"]
    assert [bool(with_class(cell, "pg-best")) for cell in second][1:6] == [1, 0, 1, 1, 0]


def test_scores_show_estimates_and_baselines():
    model = estimated(result_of("ABC ACB", S=SEQUENCE).models[0], 0.7, 0.8)
    model = replace(model, baselines={"anti_alignments": None, "token_based": 0.5})
    text = page_of(scores_html([model])).text_content()
    assert "≈ 0.75 (0.70 to 0.80)" in text and "not finished" in text
    assert "Token-based (pm4py)" in text and "0.50" in text
