import pytest
from playwright.sync_api import expect

from patterngen.views.theme import PALETTES
from tests.browser.files import sequence, xes


def view(tab):
    box = tab.part("net").locator("svg.pg-net").get_attribute("viewBox")
    return [float(number) for number in box.split()]


def test_zoom_pan_and_fit_and_a_view_that_stays(tab):
    tab.load_sample("running-example")
    tab.go("Diagnose")
    net, mouse = tab.part("net"), tab.page.mouse
    whole = view(tab)
    net.get_by_label("Zoom in").click()
    closer = view(tab)
    assert closer[2] < whole[2]

    net.locator(".stage").hover(position={"x": 30, "y": 30})
    stage = net.locator(".stage").bounding_box()
    mouse.down()
    mouse.move(stage["x"] + 90, stage["y"] + 30, steps=3)
    mouse.up()
    panned = view(tab)
    assert (closer[0] - panned[0]) * stage["width"] / closer[2] == pytest.approx(60, abs=1)
    mouse.wheel(0, 100)
    expect(net.locator("svg.pg-net")).not_to_have_attribute("viewBox", " ".join(map(str, panned)))
    tab.settle()
    wider = view(tab)
    assert wider[2] > panned[2]

    tab.part("matching").get_by_text("Partial").click()
    expect(tab.headline).to_contain_text("0.91")
    tab.settle()
    assert view(tab) == pytest.approx(wider)
    net.get_by_role("button", name="Fit").click()
    assert view(tab) == pytest.approx(whole)


def test_a_click_on_a_transition_filters_the_findings(tab, tmp_path):
    log = xes(tmp_path / "log.xes", ["aabc"] * 3 + ["abbc"] * 2 + ["abcc"])
    tab.upload(log, sequence(tmp_path / "model.pnml", "abc"))
    tab.go("Diagnose")
    findings = tab.part("findings").get_by_role("option")
    expect(findings).to_have_count(3)
    transition = tab.part("net").locator('[data-activity="b"]')
    place = transition.locator("text").first.bounding_box()

    transition.click()
    expect(findings).to_have_count(1)
    expect(findings).to_contain_text("b repeats in 2 cases")
    expect(tab.part("net").locator(".pg-transition.pg-marked")).to_have_attribute(
        "data-activity", "b"
    )
    assert transition.locator("text").first.bounding_box() == pytest.approx(place, abs=1)
    tab.press("Show all")
    expect(findings).to_have_count(3)


def test_a_long_net_opens_readable_at_the_chosen_finding(tab, tmp_path):
    steps = [f"step {n}" for n in range(150)]
    traces = [[*steps[:101], *steps[100:]]] * 2 + [[*steps[:21], *steps[20:]]]
    tab.upload(xes(tmp_path / "log.xes", traces), sequence(tmp_path / "model.pnml", steps))
    tab.go("Diagnose")
    first, second = (tab.part("net").locator(f'[data-activity="step {n}"]') for n in (100, 20))
    expect(first).to_be_in_viewport(ratio=1)
    assert first.locator("text").first.bounding_box()["height"] >= 10
    expect(second).not_to_be_in_viewport()
    tab.part("findings").get_by_role("option").nth(1).click()
    expect(second).to_be_in_viewport(ratio=1)


def test_the_net_follows_a_change_of_theme(tab):
    tab.load_sample("running-example")
    tab.go("Diagnose")
    label = tab.part("net").locator('[data-activity="B"] text').first
    expect(label).to_have_css("fill", _rgb(PALETTES["light"].text))
    tab.page.emulate_media(color_scheme="dark")
    expect(label).to_have_css("fill", _rgb(PALETTES["dark"].text))


def _rgb(colour):
    return f"rgb{tuple(bytes.fromhex(colour[1:]))}"
