"""From a bare log to the best model, and the miners' trade-off."""

import re

from playwright.sync_api import expect

from benchmarks.browser_driver import PATIENCE_MS
from patterngen import read_model
from patterngen.alignment import is_sound
from patterngen.samples import SAMPLES
from tests.browser.files import xes


def test_one_button_finds_a_model_and_cancel_keeps_it_checked(tab):
    tab.upload(SAMPLES[0].log)
    tab.press("Find the best model", settle=False)
    best = tab.part("discover-best").locator(".ui-headline")
    expect(best).to_contain_text(re.compile("The best so far .* edit"), timeout=PATIENCE_MS)
    tab.press("Cancel")
    expect(tab.headline).to_contain_text("cases set aside")
    rows = tab.part("held-out").locator("tbody th")
    expect(rows).to_have_text(["Recommended", "Split Miner", "Inductive Miner"])
    expect(tab.part("best-net").locator(".pg-transition").first).to_be_attached()
    assert is_sound(read_model(tab.download("pnml-best")[1]))

    said = tab.headline.inner_text()
    tab.page.reload()
    expect(tab.headline).to_have_text(said)
    tab.press("Add to workspace")
    tab.press("Compare the models")
    expect(tab.part("page-compare")).to_contain_text("Recommended")


def test_a_click_on_the_sweep_previews_a_model_and_a_button_adds_it(tab, tmp_path):
    tab.upload(xes(tmp_path / "small.xes", ["abcd"] * 6 + ["acbd"] * 3 + ["abbcd", "ad", "acd"]))
    tab.go("Discover")
    tab.page.get_by_text("Miners' trade-off").click()
    expect(tab.part("discover-sweep")).to_contain_text("The verdict", timeout=PATIENCE_MS)
    tab.settle()
    chart = tab.part("sweep-chart")
    expect(chart).to_contain_text("Inductive Miner, default")

    previewed = tab.page.get_by_role("combobox", name="Previewed model")
    first = previewed.input_value()
    dots = [dot.bounding_box() for dot in chart.locator(".scatterlayer .point").all()]
    lowest = max(dots, key=lambda box: box["y"] + box["height"] / 2)
    spot = lowest["x"] + lowest["width"] / 2, lowest["y"] + lowest["height"] / 2
    tab.page.mouse.move(*spot)
    name = chart.locator(".hovertext .line").first.text_content()
    tab.page.mouse.click(*spot)
    expect(previewed).to_have_value(name)
    assert name != first
    tab.press("Add to workspace")
    expect(tab.part("sweep-add")).to_contain_text("Compare the models")

    tab.go("Data")
    expect(tab.part("page-data")).to_contain_text("Discovered from small")
    tab.page.get_by_role("button", name="Parameters").click()
    tab.page.get_by_text("As first published").click()
    tab.page.keyboard.press("Escape")
    tab.press("Discover models")
    names = tab.part("page-data").locator(".ui-heading:visible").all_inner_texts()
    assert names[-2].startswith("Split Miner 2018")
