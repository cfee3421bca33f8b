import pytest
from playwright.sync_api import expect

from tests.browser.files import sequence, xes

KEYS = ("net-left", "net-right")


def is_whole_and_readable(tab, key):
    stage = tab.part(key).locator(".stage").bounding_box()
    labels = tab.part(key).locator(".pg-transition > text[font-size='13']")
    found = labels.evaluate_all("all => all.map(one => one.getBoundingClientRect().toJSON())")
    right, bottom = stage["x"] + stage["width"], stage["y"] + stage["height"]
    return bool(found) and all(
        stage["x"] < b["left"] < b["right"] < right
        and stage["y"] < b["top"] < b["bottom"] < bottom
        and b["height"] >= 10
        for b in found
    )


def task(tab, key, activity):
    return tab.part(key).locator(f'[data-activity="{activity}"]')


def test_both_models_are_whole_linked_and_told_apart_in_either_notation(tab):
    tab.load_sample("claims")
    tab.go("Compare")
    upper, lower = (tab.part(key).bounding_box() for key in KEYS)
    assert upper["y"] + upper["height"] <= lower["y"] and upper["width"] > 1000
    assert all(is_whole_and_readable(tab, key) for key in KEYS)

    task(tab, "net-left", "Pay claim").hover()
    expect(tab.part("net-right").locator(".pg-transition.lit")).to_have_attribute(
        "data-activity", "Pay claim"
    )
    task(tab, "net-left", "Revise estimate").hover()
    expect(tab.part("net-right").locator(".title")).to_contain_text("has no Revise estimate")

    second = tab.part("contrasts").get_by_role("option").nth(1)
    expect(second).to_contain_text(
        "Inductive Miner has Check for fraud, Get repair quote and Inspect damage in parallel; "
        "Split Miner does not."
    )
    second.click()
    for key in KEYS:
        expect(tab.part(key).locator(".pg-selected")).to_have_count(3)

    tab.part("net-left").get_by_role("button", name="BPMN").click()
    for key in KEYS:
        expect(tab.part(key).locator(".pg-gateway").first).to_be_attached()
        expect(tab.part(key).locator(".pg-selected")).to_have_count(3)
    tab.settle()
    tab.go("Diagnose")
    expect(tab.part("net").locator(".pg-place")).to_have_count(0)
    task(tab, "net", "Check for fraud").click()
    expect(tab.part("findings-head")).to_contain_text("with Check for fraud")


def test_long_models_wrap_to_the_window_and_a_finding_brings_both_into_sight(tab, tmp_path):
    steps = [f"step {n}" for n in range(100)]
    traces = [[*steps[:11], *steps[10:]]] * 2 + [[*steps[:91], *steps[90:]]]
    models = [sequence(tmp_path / f"{n}.pnml", each) for n, each in enumerate((steps, steps[::-1]))]
    tab.upload(xes(tmp_path / "log.xes", traces), *models)
    tab.go("Compare")
    assert all(is_whole_and_readable(tab, key) for key in KEYS)
    whole = tab.part("net-left").bounding_box()["height"]

    tab.select("Marked finding", "2. step 90 repeats (costs 0.33 against 0.33)")
    for key in KEYS:
        expect(task(tab, key, "step 90")).to_be_in_viewport(ratio=1)
    tab.part("net-right").get_by_role("button", name="Fit").click()
    assert tab.part("net-left").bounding_box()["height"] == pytest.approx(whole)

    drawing = tab.part("net-left").locator("svg.pg-net")
    narrow = drawing.get_attribute("data-layout")
    tab.page.set_viewport_size({"width": 1920, "height": 1080})
    expect(drawing).not_to_have_attribute("data-layout", narrow)
    tab.settle()
    assert all(is_whole_and_readable(tab, key) for key in KEYS)
    assert tab.part("net-left").bounding_box()["height"] < whole
