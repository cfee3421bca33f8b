"""Names that Markdown, HTML, DOT, Plotly or a spreadsheet would take for instructions."""

import csv
import io

from playwright.sync_api import expect

from tests.browser.files import sequence, xes

NAMES = ["<b>x</b>", "*a* $5 $x$", "a\\", ":red[r]", "=1+1", "10"]
MODEL = "<i>m</i> *1*"


def shows_all(locator, names=NAMES):
    for name in names:
        expect(locator).to_contain_text(name)


def test_names_show_as_typed_everywhere(tab, tmp_path):
    repeats = [[*NAMES[: n + 1], *NAMES[n:]] for n in range(len(NAMES))]
    swapped = [NAMES[1], NAMES[0], *NAMES[2:]]
    tab.upload(
        xes(tmp_path / "log.xes", [*repeats, swapped]),
        sequence(tmp_path / "first.pnml", NAMES),
        sequence(tmp_path / "second.pnml", ["other"]),
    )
    shows_all(tab.page.locator(".ui-chips", has_text="the model lacks"))
    tab.press("Rename")
    tab.page.get_by_role("textbox", name="Name").fill(MODEL)
    tab.page.keyboard.press("Enter")
    expect(tab.page.locator(".ui-heading", has_text=MODEL)).to_be_visible()

    tab.go("Compare")
    shows_all(tab.headline, [MODEL])
    for key in ("scores", "losses", "kinds", "tradeoff", "differences"):
        shows_all(tab.part(key), [MODEL])
    for key in ("net-left", "net-right"):
        labels = tab.part(key).locator(".pg-transition text").all_text_contents()
        assert set(NAMES) <= set(labels)

    tab.go("Diagnose")
    shows_all(tab.part("findings").locator(".picker"))
    shows_all(tab.part("evidence").locator(".markup"))
    for name in NAMES[:4]:
        tab.part("net").get_by_text(name, exact=True).first.click(force=True)
        expect(tab.part("findings-head")).to_contain_text(f"with {name}")

    tab.go("Patterns")
    tab.select("Activity", NAMES[1])
    tab.page.get_by_role("tab", name="Concurrent pairs").click()
    shows_all(tab.part("pairs"), NAMES[:2])
    tab.press("Download")
    for key in ("get-findings", "get-patterns"):
        table = csv.reader(io.StringIO(tab.download(key)[1].decode("utf-8-sig")))
        cells = [cell for row in table for cell in row]
        assert not any(cell.startswith("=") for cell in cells)
        assert all(any(name in cell for cell in cells) for name in NAMES)
