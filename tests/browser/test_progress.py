from playwright.sync_api import expect

from benchmarks.browser_driver import PATIENCE_MS
from patterngen import write_model
from patterngen.net import net_of
from tests.browser.files import sequence, xes


def test_a_slow_or_failing_model_holds_up_no_other_and_can_be_cancelled(tab, server, tmp_path):
    models = {"Slow": "ab", "Broken": "ba", "Quick": "aab"}
    files = [sequence(tmp_path / f"{name}.pnml", labels) for name, labels in models.items()]
    tab.upload(xes(tmp_path / "log.xes", ["aab"]), *files)
    tab.go("Compare", settle=False)
    status, rows = tab.part("status"), tab.part("scores").get_by_role("rowheader")
    expect(rows).to_have_text(["Quick"], timeout=PATIENCE_MS)
    expect(status).to_contain_text("Scoring Slow Taking its time, 40%")
    expect(status).to_contain_text("Scoring Broken failed. Something went wrong")
    expect(tab.page.locator("body")).not_to_contain_text("an internal detail")

    tab.press("Cancel")
    expect(status).to_contain_text("Scoring Slow was cancelled.")
    tab.go("Diagnose")
    expect(status).to_contain_text("Scoring Slow was cancelled.")
    tab.go("Compare")

    (server.output.parent / "go").touch()
    tab.press("Start again")
    expect(rows).to_have_text(["Slow", "Quick"])


def test_an_unbounded_place_is_named_before_the_score(tab, tmp_path):
    tab.load_sample("running-example")
    tab.go("Compare")
    tab.go("Data")
    model = tmp_path / "Endless.pnml"
    write_model(net_of("X: i > i heap; A: heap >; B: i > o"), model)
    tab.upload(model)
    warning = "Endless is unbounded: place heap can fill up"
    expect(tab.part("page-data")).to_contain_text(warning)
    tab.go("Compare", settle=False)
    expect(tab.part("status")).to_contain_text("Scoring Endless")
    expect(tab.part("status")).to_contain_text(warning)
    tab.press("Cancel")
