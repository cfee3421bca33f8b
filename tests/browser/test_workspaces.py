"""Addresses, refreshing, and keeping visitors apart."""

import pytest
from playwright.sync_api import expect

from benchmarks import browser_driver
from patterngen.dashboard.widgets.navigation import PAGES
from tests.browser.files import sequence, xes


@pytest.mark.parametrize("name", PAGES)
def test_a_deep_link_as_the_first_request_after_the_start(visit, name):
    # One of them through `streamlit run app.py`, so that both ways to start are covered.
    with browser_driver.server(by_streamlit=name == "diagnose") as cold:
        tab = visit(f"{cold.url}/{name}")
        expect(tab.part(f"page-{name}")).to_contain_text("Load sample")
        expect(tab.page.get_by_test_id("stTopNavLink").first).to_contain_text("Data")
        expect(tab.page.get_by_text("Concurrency oracle")).to_be_visible()
        expect(tab.page.get_by_text("Page not found")).to_have_count(0)
        expect(tab.page.get_by_role("button", name="Deploy")).to_have_count(0)
        expect(tab.part("sample-claims").locator("button")).to_have_css(
            "background-color", "rgb(15, 118, 110)"
        )


def test_data_settings_and_the_selection_survive_a_refresh(tab):
    tab.load_sample("running-example")
    tab.go("Diagnose")
    tab.part("matching").get_by_text("Partial").click()
    expect(tab.headline).to_contain_text("0.91")
    second = tab.part("findings").get_by_role("option").nth(1)
    second.click()
    tab.settle()

    tab.page.reload()
    expect(tab.headline).to_contain_text("0.91")
    expect(second).to_have_attribute("aria-selected", "true")
    expect(tab.page.get_by_role("combobox", name="Concurrency oracle")).to_have_value("Local")
    tab.page.go_back()
    expect(tab.part("log")).to_contain_text("running example")


def test_browsers_are_kept_apart_unless_the_address_is_passed_on(visit, server, tmp_path):
    first = visit(server.url)
    first.load_sample("running-example")
    second = visit(f"{server.url}/compare", own_browser=True)
    expect(second.page.get_by_text("No log is loaded yet")).to_be_visible()
    second.go("Data")
    second.upload(xes(tmp_path / "log.xes", ["aab"]), sequence(tmp_path / "Other.pnml", "ab"))
    second.go("Compare")
    first.go("Compare")
    expect(first.headline).to_contain_text("0.86")
    expect(first.part("scores").get_by_role("row")).to_have_count(2)
    expect(first.part("scores")).not_to_contain_text("Other")
    expect(second.part("scores").get_by_role("rowheader")).to_have_text(["Other"])

    address = first.page.url
    second.open(address)
    expect(second.headline).to_contain_text("0.86")
    first.press("Clear the workspace")
    first.press("Remove the log and all models")
    second.open(address)
    expect(second.page.get_by_text("No log is loaded yet")).to_be_visible()


def test_an_unknown_id_gives_a_new_workspace_and_says_so(visit, server):
    tab = visit(f"{server.url}/?workspace=guess")
    expect(tab.part("arrivals")).to_contain_text("is gone")
    assert "guess" not in tab.page.url
