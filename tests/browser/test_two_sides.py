"""Excess and thin evidence on Diagnose, and the patterns behind a finding."""

import csv
import io
from itertools import product

from playwright.sync_api import expect

from patterngen.io.models.pnml.writing import pnml_of
from patterngen.net import net_of
from tests.browser.files import sequence
from tests.views.examples import IN_LINE, LOOSE, ORDERLY, STRAYS


def upload(tab, folder, words, net):
    events = (f"case {k},{a}\n" for k, word in enumerate(words.split()) for a in word)
    (folder / "log.csv").write_text("case,activity\n" + "".join(events), encoding="utf-8")
    (folder / "M.pnml").write_bytes(pnml_of(net_of(net, "M")))
    tab.upload(folder / "log.csv", folder / "M.pnml")


def test_a_loose_model_wins_on_generalization_and_opens_on_its_excess(tab, tmp_path):
    upload(tab, tmp_path, ORDERLY, LOOSE)
    tab.upload(sequence(tmp_path / "Line.pnml", "abcd"))
    tab.go("Compare")
    expect(tab.headline).to_contain_text("M generalizes better than Line")
    expect(tab.headline).to_contain_text("above all f, which is not in the log")
    expect(tab.headline.locator(".pg-turns")).to_contain_text("But Line is ahead overall")

    tab.go("Diagnose")
    expect(tab.headline).to_contain_text("M has an excess of 0.35")
    findings = tab.part("findings").get_by_role("option")
    marks = tab.part("net").locator(".pg-excess")
    expect(findings).to_have_count(3)
    expect(marks.first).to_have_attribute("data-activity", "f")
    findings.filter(has_text="b in a case without c").click()
    expect(tab.part("run").locator(".pg-allowed .pg-gap")).to_have_text("no c")
    expect(tab.part("run").locator(".pg-real .pg-move")).to_have_text(list("abcd"))
    expect(marks.first).not_to_have_attribute("data-activity", "f")
    tab.press("Idea for a fix")
    expect(tab.part("idea")).to_contain_text("excess 0.35 to")
    tab.part("net").locator('.pg-transition[data-activity="b"]').click(force=True)
    expect(findings).to_have_count(2)

    tab.page.get_by_text("Allows too little").click()
    expect(tab.headline).to_contain_text("it fulfils every pattern")


def test_thin_findings_come_last_and_a_findings_patterns_and_cases_can_all_be_had(tab, tmp_path):
    many = " ".join("XX" + "".join(tail) for tail in product("PQRSTU", "pqrstu", "12"))
    upload(tab, tmp_path, STRAYS + many, f"{IN_LINE}; -: i>x; X: x>x; -: x>o")
    tab.go("Diagnose")
    tab.page.get_by_text("Allows too little").click()
    findings = tab.part("findings").get_by_role("option")
    expect(findings).to_contain_text(["F and G", "Thin evidence"])
    expect(findings.last).to_contain_text("after B in 60 cases, and directly before it in 2")

    tab.go("Patterns")
    groups, rows = (tab.part(key).get_by_role("option") for key in ("groups", "rows"))
    expect(groups).to_contain_text(["F, G in varying order", "Thin evidence", "X repeats"])
    groups.last.click()
    expect(rows).to_have_count(50)
    expect(tab.part("evidence")).to_contain_text("follows every copy")
    tab.press("Show more")
    expect(rows).to_have_count(72)
    assert len(set(rows.all_inner_texts())) == 72
    _, ids = tab.download("get-cases")
    listed = [row["Case id"] for row in csv.DictReader(io.StringIO(ids.decode("utf-8-sig")))]
    assert sorted(listed) == sorted(f"case {k}" for k in range(68, 140))
