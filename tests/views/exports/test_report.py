import random
from dataclasses import replace

import pytest

from patterngen.views.exports.report import report_html
from patterngen.views.findings import unfulfilled
from patterngen.views.text.excess_sentences import excess_sentence
from patterngen.views.text.finding_sentences import finding_sentence
from patterngen.views.text.verdict import verdict
from tests.measure.random_cases import random_log, random_net
from tests.views.examples import (
    AWKWARD,
    LOOSE,
    ORDERLY,
    SEQUENCE,
    awkward,
    estimated,
    page_of,
    result_of,
    running,
    scored,
    with_class,
)


def explained(page):
    return [finding for finding in page.iter("details") if with_class(finding, "pg-evidence")]


def test_the_report_holds_verdict_findings_net_and_alignments():
    result = running()
    page, (model,) = page_of(report_html(result)), result.models
    assert verdict(result) in page.text_content()
    for finding, shown in zip(unfulfilled(model), explained(page), strict=True):
        assert finding_sentence(finding, model) in shown.text_content()
        assert with_class(shown, "pg-missing") and with_class(shown, "pg-log")


def test_the_report_loads_and_runs_nothing():
    report = report_html(awkward())
    assert not page_of(report).xpath("//script | //link | //*[@src or @href]")
    assert "url(" not in report and "@import" not in report


def test_names_show_as_typed():
    page = page_of(report_html(awkward()))
    assert page.findtext(".//h1") == AWKWARD[0]
    assert set(AWKWARD) <= {heading.text for heading in page.iter("h2")}
    assert "x" not in [bold.text for bold in page.iter("b")]


def test_a_log_without_patterns():
    page = page_of(report_html(result_of("ABC", S=SEQUENCE)))
    assert "nothing to say" in page.text_content()
    assert with_class(page, "pg-net") and not with_class(page, "pg-finding")


def test_an_estimate_has_its_range():
    model = estimated(running().models[0], 0.7, 0.9, 0.5)
    text = page_of(report_html(replace(running(), models=(model,)))).text_content()
    assert "0.70 to 0.90" in text and "50% of the patterns' weight" in text


@pytest.mark.parametrize("seed", range(12))
def test_every_finding_of_a_random_pair_is_marked_and_explained(seed):
    rng = random.Random(seed)
    log, nets = random_log(rng), [random_net(rng) for _ in range(3)]
    result = scored(log, *nets, noise=0, matching=rng.choice(["partial", "interleavings"]))
    shown = explained(page_of(report_html(result)))
    assert len(shown) == sum(len(unfulfilled(model)[:5]) for model in result.models)
    for finding in shown:
        assert with_class(finding, "pg-marked") and with_class(finding, "pg-fails")
        assert with_class(finding, "pg-missing") or "only at some points" in finding.text_content()


def test_the_report_explains_excess_and_names_the_filter():
    result = result_of(ORDERLY, L=LOOSE)
    result = replace(result, log=replace(result.log, filter_text='without "<b>x</b>"'))
    page, (model,) = page_of(report_html(result)), result.models
    assert 'Filtered: without "<b>x</b>"' in page.find(".//header").text_content()
    for finding, shown in zip(model.excess_findings, page.iter("details"), strict=True):
        assert excess_sentence(finding, model) in shown.text_content()
        assert all(with_class(shown, part) for part in ("pg-net", "pg-wrong", "pg-real"))
