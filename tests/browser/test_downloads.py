import csv
import io
import json

import pytest
from lxml import etree

from patterngen import evaluate, read_model
from patterngen.samples import SAMPLES

SAMPLE = next(sample for sample in SAMPLES if sample.key == "running-example")
GENERALIZATION = 0.860606


def rows_of(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def test_each_download_holds_the_result(tab, tmp_path):
    tab.load_sample(SAMPLE.key)
    with tab.page.expect_download() as from_data:
        tab.press("PNML", settle=False)
    tab.go("Compare")
    tab.press("Download")
    keys = ("report", "findings", "patterns", "result", "svg-0")
    names, contents = zip(
        *map(tab.download, [*(f"get-{k}" for k in keys), "pnml-model-0"]), strict=True
    )
    assert [name.rpartition(".")[2] for name in names] == [
        "html",
        "csv",
        "csv",
        "json",
        "svg",
        "pnml",
    ]
    report, findings, patterns, result, svg, pnml = contents

    parsed = json.loads(result)
    assert parsed["models"][0]["generalization"] == pytest.approx(GENERALIZATION, abs=1e-6)
    lost = sum(float(row["Loss"]) for row in rows_of(findings))
    assert lost == pytest.approx(1 - GENERALIZATION, abs=1e-5)
    assert len(rows_of(patterns)) == sum(kind["patterns"] for kind in parsed["patterns"].values())
    assert set(etree.fromstring(svg).xpath("//@data-activity")) == set("ABCX")
    name, bpmn = tab.download("bpmn-model-0")
    assert name.endswith(".bpmn")
    assert b"BPMNShape" in bpmn
    for net in map(read_model, (pnml, bpmn, from_data.value.path())):
        again = evaluate(SAMPLE.log, [net], SAMPLE.settings).models[0]
        assert again.generalization == pytest.approx(GENERALIZATION, abs=1e-6)

    tab.go("Diagnose")  # The open menu must not swallow the click.

    (tmp_path / "report.html").write_bytes(report)
    tab.page.goto((tmp_path / "report.html").as_uri())
    assert "0.86" in tab.page.inner_text("body")
    assert tab.page.locator("svg.pg-net").count() >= 1
