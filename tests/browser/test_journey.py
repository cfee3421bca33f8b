"""From a log to a finding's alignments."""

import re

import pytest
from playwright.sync_api import expect

from patterngen.samples import SAMPLES
from patterngen.views.charts.oracle import NOISE_LEVELS
from tests.outside import DATA, needs_data

CLAIMS = SAMPLES[0]


def marked(tab, key):
    tab.part(key).scroll_into_view_if_needed()
    transitions = tab.part(key).locator(".pg-transition.pg-marked")
    expect(transitions.first).to_be_in_viewport()
    return set(transitions.evaluate_all("all => all.map(one => one.dataset.activity)"))


@pytest.mark.parametrize(
    "log",
    [CLAIMS.log, pytest.param(DATA / "logs/SEPSIS.xes.gz", marks=needs_data)],
    ids=["claims", "SEPSIS"],
)
def test_an_upload_and_two_clicks_give_the_verdict_and_a_third_the_alignments(tab, log):
    tab.upload(log)
    tab.press("Discover models")
    tab.press("Compare the models")
    expect(tab.headline).to_contain_text("generalizes better")
    expect(tab.headline).to_contain_text("Split Miner")
    expect(tab.headline).to_contain_text("Inductive Miner")
    largest = marked(tab, "net-left")
    assert marked(tab, "net-right") == largest

    tab.press("Show its alignments")
    expect(tab.part("findings").get_by_role("option").first).to_have_attribute(
        "aria-selected", "true"
    )
    assert marked(tab, "net") == largest
    expect(tab.part("evidence").locator(".pg-moves .pg-log").first).to_be_visible()


@needs_data
def test_the_road_fines_models_differ_in_add_penalty_and_payment(tab):
    models = (DATA / f"models/RTFMP_{miner}.pnml" for miner in ("sm", "im"))
    tab.upload(DATA / "logs/RTFMP.xes.gz", *models)
    tab.go("Compare")
    expect(tab.headline).to_contain_text("0.98 against 0.79")
    tab.press("Show its alignments")
    expect(tab.headline).to_contain_text(re.compile("RTFMP_sm .* is Add penalty with Payment"))
    assert marked(tab, "net") == {"Add penalty", "Payment"}
    expect(tab.part("evidence")).to_contain_text("1 of 2 orders fits")


def test_clicks_change_the_page_and_score_nothing_again(tab, server):
    tab.load_sample("running-example")
    tab.go("Diagnose")
    expect(tab.headline).to_contain_text("0.86")
    computed = server.computations()
    assert computed >= 2

    tab.part("matching").get_by_text("Partial").click()
    expect(tab.headline).to_contain_text("0.91")
    before = tab.part("evidence").locator(".markup").inner_text()
    tab.part("findings").get_by_role("option").nth(1).click()
    expect(tab.part("evidence").locator(".markup")).not_to_have_text(before, use_inner_text=True)
    for title in ("Patterns", "Data", "Compare"):
        tab.go(title)
    expect(tab.headline).to_contain_text("0.91")
    assert server.computations() == computed

    tab.press("Reset the settings")
    expect(tab.headline).to_contain_text("0.81")
    assert server.computations() == computed + 2


def test_a_row_of_the_pattern_table_shows_its_alignments(tab):
    tab.load_sample("running-example")
    tab.go("Patterns")
    tab.select("Kind", "Repetitive")
    evidence = tab.part("evidence").locator(".markup")
    expect(evidence).not_to_contain_text("follows every copy")
    findings = tab.part("groups").get_by_role("option")
    findings.filter(has_not_text="unfulfilled").first.click()
    expect(evidence).to_contain_text("follows every copy")
    tab.select("Fulfilment", "Unfulfilled by a model")
    expect(tab.page.get_by_text(re.compile("^2 patterns in .* unfulfilled first"))).to_be_visible()
    expect(evidence).not_to_contain_text("follows every copy")

    tab.page.get_by_role("tab", name="Concurrent pairs").click()
    expect(tab.part("pairs").locator(".heatmaplayer")).to_be_attached()
    tab.press("Reset the settings")
    tab.page.get_by_role("tab", name="Effect of the noise filter").click()
    expect(tab.part("sweep-chart").locator(".scatterlayer .point")).to_have_count(len(NOISE_LEVELS))


def test_compare_marks_a_clicked_difference_and_gives_baselines_on_request(tab):
    tab.load_sample("nine-nets")
    tab.go("Compare")
    tab.select("Upper model", "Generating")
    tab.select("Lower model", "Round robin")
    finding = tab.page.get_by_role("combobox", name="Marked finding")
    before = finding.input_value()
    bar = tab.part("differences").locator(".barlayer .trace").last.locator(".point").nth(1)
    bar.scroll_into_view_if_needed()
    bar.click(force=True)
    expect(finding).not_to_have_value(before)

    expect(tab.part("baseline-table")).to_have_count(0)
    tab.press("Compute")
    generating = tab.part("baseline-table").get_by_role("row", name="Generating")
    expect(generating).to_contain_text(re.compile(r"1\.00 \(rank 1\)0\.59 \(rank \d\)0\.21"))
