"""Filtering the log, saving the workspace, and opening it as another visitor."""

from playwright.sync_api import expect

from patterngen.dashboard.widgets.navigation import PAGES
from tests.browser.files import sequence, xes
from tests.saved.test_version_1 import FILE

ODD = "<b>x</b> *a* :red[r]"


def pick(tab, field, option):
    tab.part(f"filter-{field}").get_by_role("combobox").click()
    tab.page.get_by_role("option", name=option).click()
    tab.page.keyboard.press("Escape")
    tab.settle()


def test_a_filter_is_previewed_named_saved_and_cleared(visit, server, tmp_path):
    traces = ["abbc"] * 6 + [["a", ODD, "b", "c"]] * 3 + ["ab"]
    tab = visit(server.url)
    tab.upload(xes(tmp_path / "log.xes", traces), sequence(tmp_path / "Plain.pnml", "abc"))
    tab.part("filter").get_by_text("Filter the log").click()
    pick(tab, "ends_with", "b (1 case)")
    expect(tab.part("filter-outcome")).to_contain_text("would keep 1 of 10 cases")
    tab.press("Discard")
    pick(tab, "ends_with", "c (9 cases)")
    pick(tab, "drop_activities", f"{ODD} (3 cases)")
    expect(tab.part("filter-outcome")).to_contain_text("would keep 9 of 10 cases, 33 of 38 events")
    expect(tab.part("filter-variants")).to_contain_text("a → b → b → c")
    expect(tab.part("active-filter")).to_have_count(0)

    tab.press("Apply the filter")
    named = f'Filtered to 9 of 10 cases: cases that end with "c"; without "{ODD}".'
    for name in reversed(PAGES[1:]):
        tab.go(name.capitalize(), settle=False)
        expect(tab.part("active-filter")).to_contain_text(named)
    tab.go("Compare")
    scores = tab.part("scores").get_by_role("cell").all_text_contents()
    assert "0.90" in scores
    name, content = tab.download("save")
    assert name == "log.patterngen"
    (tmp_path / name).write_bytes(content)

    other = visit(server.url)
    other.upload(tmp_path / name)
    other.go("Compare")
    expect(other.part("active-filter")).to_contain_text(named)
    expect(other.part("scores").get_by_role("cell")).to_have_text(scores)
    other.press("Clear the filter")
    expect(other.part("active-filter")).to_have_count(0)
    expect(other.part("scores").get_by_role("cell")).not_to_have_text(scores)


def test_version_1_opens_with_its_edits_and_a_damaged_file_changes_nothing(tab, tmp_path):
    tab.upload(FILE)
    expect(tab.page.get_by_role("combobox", name="Concurrency oracle")).to_have_value("Overlap")
    (tmp_path / "cut.patterngen").write_bytes(FILE.read_bytes()[:5000])
    tab.upload(tmp_path / "cut.patterngen")
    expect(tab.part("arrivals")).to_contain_text("cut.patterngen is damaged")
    expect(tab.part("active-filter")).to_contain_text("2,704 of 3,000 cases")

    handbook = tab.page.locator('[class*="st-key-model-"]').filter(has_text="handbook.bpmn")
    handbook.get_by_role("button", name="Labels").click()
    expect(handbook.get_by_role("combobox", name="Stands for").nth(1)).to_have_value("Check policy")
    tab.select("Another label", "Close claim")  # One of the diagram's events.
    handbook.get_by_role("combobox", name="Stands for").nth(2).click()
    tab.page.get_by_role("option", name="Silent (no activity)").click()
    expect(handbook).to_contain_text("the log records them: 'Register claim'.")

    tab.go("Improve")
    tab.select("Model", "Handbook, edited")
    expect(tab.part("page-improve")).to_contain_text("Let Pay claim repeat.")
    tab.press("Undo")
    expect(tab.part("page-improve")).not_to_contain_text("Let Pay claim repeat.")
    expect(tab.part("page-improve")).to_contain_text("Let Check policy repeat.")
