import csv
import io
import re
from dataclasses import replace

import pytest

from patterngen.log import log_of
from patterngen.net import net_of
from patterngen.views.drawing.score_table import scores_html
from patterngen.views.exports.csv_files import excess_csv, findings_csv, patterns_csv
from patterngen.views.exports.tables import (
    findings_table,
    fulfilment_column,
    pairs_table,
    patterns_table,
)
from tests.views.examples import (
    AWKWARD,
    FLOWER,
    IN_LINE,
    LOOSE,
    ORDERLY,
    SEQUENCE,
    STRAYS,
    TIGHT,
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


def test_excess_and_thin_evidence_are_in_the_files():
    rows = cells(excess_csv(result_of(ORDERLY, L=LOOSE, T=TIGHT)))
    assert [(r["Model"], r["Kind"], r["Activity"], r["Steps"], r["Support"]) for r in rows] == [
        ("L", "unseen", "f", "f", "100"),
        ("L", "repeat", "b", "b", "90"),
        ("L", "skip", "c", "d", "90"),
    ]
    assert sum(float(row["Loss"]) for row in rows) == pytest.approx(0.349057, abs=1e-6)
    strays = result_of(STRAYS, L=IN_LINE)
    assert [row["Thin"] for row in cells(findings_csv(strays))] == ["True", "False"]
    assert pairs_table(strays.patterns).to_numpy().tolist() == [
        ["F", "G", 3, 3, "solid"],
        ["B", "C", 60, 2, "thin"],
    ]


def test_the_least_excess_is_the_best():
    loose, tight = page_of(scores_html(result_of(ORDERLY, L=LOOSE, T=TIGHT).models)).xpath(
        "//tbody/tr"
    )
    assert [cell.text_content() for cell in loose][6:8] == ["0.35", "0.83"]
    assert [best.text for best in with_class(tight, "pg-best")] == ["1.00", "0.00", "1.00"]
    assert not with_class(loose, "pg-best")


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
