"""The Improve page, and the way to it from Diagnose."""

from playwright.sync_api import expect

from patterngen import evaluate
from patterngen.io.models.pnml.writing import pnml_of
from patterngen.net import net_of
from patterngen.paper.examples import RUNNING_LOG
from patterngen.samples import SAMPLES
from tests.browser.files import sequence, xes
from tests.outside import DATA, needs_data

PARALLEL = "Put A in parallel with B and C"
ALTERNATE = "Let X and A alternate"


def ideas(tab):
    return tab.part("ideas").locator(".picker button")


def apply_best(tab, budget):
    tab.press("Limits")
    field = tab.page.get_by_role("spinbutton", name="Precision budget")
    field.fill(budget)
    field.press("Enter")
    tab.settle()
    tab.page.keyboard.press("Escape")
    tab.settle()
    tab.press("Apply the best ideas")


def test_ideas_are_applied_undone_compared_and_downloaded(tab):
    tab.load_sample("running-example")
    tab.go("Improve")
    expect(ideas(tab).first).to_contain_text("Remove the skip past A: excess 0.20 to 0.00")
    expect(ideas(tab).filter(has_text=PARALLEL)).to_have_count(1)
    tab.page.get_by_role("radio", name="Allow more").click()
    expect(ideas(tab).first).to_contain_text(f"{PARALLEL}: generalization 0.86 to 0.93")
    ideas(tab).filter(has_text=ALTERNATE).click()
    expect(tab.part("edited-net").locator(".pg-added")).to_have_count(1)

    tab.press("Apply this idea")
    expect(tab.headline).to_contain_text("with 1 edit: generalization 0.86 to 0.93")
    # The budget counts from the net before any edit, and that edit cost more than this.
    apply_best(tab, "0.05")
    expect(tab.part("improve-actions")).to_contain_text("No edit was applied")
    apply_best(tab, "0.2")
    expect(tab.headline).to_contain_text("with 2 edits: generalization 0.86 to 1.00")

    tab.page.reload()
    tab.settle()
    name, pnml = tab.download("pnml-edited")
    assert name == "Running_example_edited.pnml"
    settings = next(sample.settings for sample in SAMPLES if sample.key == "running-example")
    assert evaluate(RUNNING_LOG, pnml, settings).models[0].generalization == 1
    tab.part("to-compare").get_by_role("button").click()
    expect(tab.part("scores")).to_contain_text("Running example, edited")

    tab.go("Improve")
    tab.press("Undo")
    expect(tab.headline).to_contain_text("with 1 edit")
    tab.press("Undo")
    expect(tab.headline).to_contain_text("for its cost takes Running example from")
    tab.go("Compare")
    expect(tab.part("scores")).not_to_contain_text("edited")


@needs_data
def test_the_chosen_idea_stays_in_view_while_more_arrive(tab):
    tab.upload(DATA / "logs/SEPSIS.xes.gz", DATA / "models/SEPSIS_im.pnml")
    tab.go("Improve")
    expect(ideas(tab).last).not_to_be_in_viewport()
    expect(tab.part("ideas").locator('[aria-selected="true"]')).to_be_in_viewport()


def test_a_finding_on_diagnose_leads_to_its_idea_with_names_as_typed(tab, tmp_path):
    s, a, b, e = names = ["*s*", "<b>a</b>", ":red[b]", "$e$ $5"]
    traces = [[s, a, b, e]] * 3 + [[s, b, a, e]] * 3 + [[s, s, a, b, e]]
    tab.upload(xes(tmp_path / "log.xes", traces), sequence(tmp_path / "net.pnml", names))
    tab.go("Diagnose")
    tab.part("findings").locator(".picker button", has_text="repeats").click()
    tab.settle()
    tab.press("Idea for a fix")
    expect(tab.part("idea")).to_contain_text(f"Let {s} repeat: generalization")
    tab.press("See it on the net")
    expect(ideas(tab).first).to_contain_text(f"Put {a} in parallel with {b}")
    expect(tab.part("ideas").locator('[aria-selected="true"]')).to_contain_text(f"Let {s} repeat")


def test_without_data_a_loss_or_a_way_to_try_edits_the_page_says_so(tab, tmp_path):
    tab.go("Improve")
    expect(tab.headline).to_contain_text("tries edits")
    tab.go("Data")
    nets = {"perfect": "-: i>p q; a: p>r; b: q>t; c: r t>o", "hard": "a: i>i p; b: p>; c: i>o"}
    for name, net in nets.items():
        (tmp_path / f"{name}.pnml").write_bytes(pnml_of(net_of(net, name)))
    tab.upload(xes(tmp_path / "log.xes", ["abc", "bac"]), *sorted(tmp_path.glob("*.pnml")))
    tab.go("Improve")
    tab.select("Model", "perfect")
    expect(tab.headline).to_contain_text("no edit to try")
    tab.select("Model", "hard")
    expect(tab.part("improve-actions")).to_contain_text(
        "No edit can be tried. The net is unbounded"
    )
    tab.go("Diagnose")
    tab.press("Idea for a fix")
    expect(tab.part("idea")).to_contain_text("no idea for this finding. The net is unbounded")
