"""Files that need a word from the user."""

from playwright.sync_api import expect

from tests.browser.files import sequence, xes

POOL = """<process id="{0}" name="{0}"><startEvent id="s{0}"/><task id="t{0}" name="{1}"/>
<endEvent id="e{0}"/><sequenceFlow id="f{0}" sourceRef="s{0}" targetRef="t{0}"/>
<sequenceFlow id="g{0}" sourceRef="t{0}" targetRef="e{0}"/></process>"""


def written(path, content):
    path.write_text(content, encoding="utf-8")
    return path


def test_a_failed_upload_leaves_what_was_loaded(tab, tmp_path):
    tab.load_sample("running-example")
    tab.upload(written(tmp_path / "cut.xes", "<log><trace><event>"))
    expect(tab.page.get_by_role("alert")).to_contain_text("cut.xes")
    expect(tab.part("log")).to_contain_text("running example")
    tab.press("Dismiss")
    expect(tab.page.get_by_role("alert")).to_have_count(0)
    tab.go("Compare")
    expect(tab.headline).to_contain_text("0.86")


def test_ambiguous_dates_are_asked_and_columns_can_be_changed(tab, tmp_path):
    rows = ["case,activity,who,timestamp", "1,a,x,01/02/2024 10:00", "1,b,x,02/01/2024 10:00"]
    tab.upload(written(tmp_path / "dates.csv", "\n".join(rows)))
    expect(tab.part("arrivals")).to_contain_text("Choose which comes first.")
    tab.select("Dates", "Day first (31/12)")
    tab.page.locator("summary", has_text="Variants").click()
    variants = tab.page.get_by_role("grid", include_hidden=True).filter(has_text="→")
    expect(variants).to_contain_text("b → a")

    expect(tab.page.get_by_role("combobox", name="Case column")).to_have_value("case")
    tab.select("Activity column", "who")
    tab.press("Read with these options")
    expect(variants).to_contain_text("x → x")


def test_columns_that_cannot_be_guessed_are_chosen_beside_a_preview(tab, tmp_path):
    rows = ["foo,bar", "k,a", "k,b", "l,a"]
    tab.upload(written(tmp_path / "odd.csv", "\n".join(rows)))
    expect(tab.part("arrivals").get_by_test_id("stDataFrame")).to_be_visible()
    tab.select("Case column", "foo")
    tab.select("Activity column", "bar")
    tab.press("Read with these options")
    expect(tab.part("log").locator("dd")).to_have_text(["2", "3", "2", "2"])


def test_a_label_is_mapped_and_a_model_removed(tab, tmp_path):
    log = xes(tmp_path / "log.xes", [["pay", "pay"]])
    tab.upload(log, sequence(tmp_path / "model.pnml", ["zahlen"]))
    card = tab.page.locator('[class*="st-key-model-"]')
    expect(card.locator(".ui-warning")).to_contain_text("shares no label")
    expect(card.locator(".ui-chip")).to_have_text(["zahlen", "pay"])
    tab.press("Labels")
    tab.select("Stands for", "pay")
    expect(card.locator(".ui-chip, .ui-warning")).to_have_count(0)
    tab.go("Diagnose")
    expect(tab.part("net").locator(".pg-transition:not(.pg-ghost)")).to_have_attribute(
        "data-activity", "pay"
    )
    tab.go("Data")
    tab.press("Remove")
    expect(card).to_have_count(0)


def test_a_pool_is_chosen_and_can_be_changed(tab, tmp_path):
    pools = POOL.format("Shop", "sell") + POOL.format("Buyer", "buy")
    diagram = (
        f'<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL">{pools}</definitions>'
    )
    tab.upload(
        xes(tmp_path / "log.xes", [["sell", "buy"]]), written(tmp_path / "two.bpmn", diagram)
    )
    lacking = tab.page.locator('[class*="st-key-model-"] .ui-chip')
    tab.select("Pool", "Shop")
    expect(lacking).to_have_text(["buy"])
    tab.select("Pool", "Buyer")
    expect(lacking).to_have_text(["sell"])


def test_a_notice_offers_its_option_as_one_click(tab, tmp_path):
    rows = ["1,Pay,2024-01-01", "1,Pay,2024-01-01", "2,pay.,2024-01-02", "2,Pay,2024-01-03"]
    tab.upload(written(tmp_path / "twice.csv", "\n".join(["case,activity,time", *rows])))
    counts = tab.part("log").locator("dd")
    expect(counts).to_have_text(["2", "4", "2", "2"])
    expect(tab.part("log")).not_to_contain_text("--")
    tab.press("Drop duplicate rows")
    tab.press("Merge similar names")
    expect(counts).to_have_text(["2", "3", "2", "1"])
    expect(tab.page.get_by_role("checkbox", name="Drop duplicate rows")).to_be_checked()
