import random
from itertools import combinations

import pytest
from lxml import etree

from patterngen.errors import InputError
from patterngen.layout import geometry
from patterngen.layout.geometry import Box
from patterngen.net import Net, Transition, net_of
from patterngen.patterns.pattern import Demand
from patterngen.views.drawing.net import net_svg
from patterngen.views.findings import demand_of, loss_scale
from tests.views.examples import AWKWARD, SEQUENCE, awkward, model_of, running, with_class


def drawn(model, **options):
    return etree.fromstring(net_svg(model.score.net, model, **options))


def activities(root, name):
    return [e.get("data-activity") for e in with_class(root, name) if e.get("data-activity")]


def titles(root, name):
    return [element.findtext("{*}title") for element in with_class(root, name)]


def body_of(transition):
    return next(r for r in transition.findall("{*}rect") if r.get("fill-opacity") is None)


def boxes(root):
    found = {}
    for transition in with_class(root, "pg-transition"):
        x, y, w, h = (float(body_of(transition).get(k)) for k in ("x", "y", "width", "height"))
        found[transition.get("data-activity")] = Box(x + w / 2, y + h / 2, w, h)
    return found


def box_of(root, attribute):
    x, y, w, h = map(float, root.get(attribute).split())
    return Box(x + w / 2, y + h / 2, w, h)


def holds(outer, inner):
    return geometry.around([outer, inner]) == pytest.approx(outer)


def tangle(places, transitions, seed=0):
    rng = random.Random(seed)
    names = ["i", "o", *(f"p{n}" for n in range(places))]
    steps = (
        f"{rng.choice('AB-')}: {rng.choice(names)}>{rng.choice(names)}" for _ in range(transitions)
    )
    return net_of("; ".join(steps))


def test_nothing_moves_while_the_selection_changes():
    model = model_of("ABC ACB AXXC ABBYBYC", SEQUENCE)
    plain = drawn(model)
    assert plain.get("data-focus") is None and not with_class(plain, "pg-marked")
    for finding in model.findings:
        marked = drawn(model, chosen=demand_of(finding), theme="dark")
        assert boxes(marked) == boxes(plain)
        assert [marked.get(k) == plain.get(k) for k in ("viewBox", "data-layout")] == [True] * 2
        assert set(activities(marked, "pg-marked")) == set(finding.activities)
        focus = box_of(marked, "data-focus")
        assert all(holds(focus, boxes(marked)[activity]) for activity in finding.activities)


def test_only_what_is_missing_is_linked():
    model = running().models[0]
    loop = drawn(model, chosen=Demand("repetitive", ("A", "X")))
    assert titles(loop, "pg-missing") == ["Missing: from A on to X"]
    # The net has B parallel with C already.
    links = drawn(model, chosen=Demand("concurrent", ("A", "B", "C")))
    assert titles(links, "pg-missing") == [
        "Missing: A concurrent with B",
        "Missing: A concurrent with C",
    ]
    fulfilled = drawn(model, chosen=Demand("repetitive", ("X",)))
    assert activities(fulfilled, "pg-marked") == ["X"] and not titles(fulfilled, "pg-missing")


def test_ghosts_stand_clear_and_inside_the_drawing():
    model = model_of(" ".join(f"AB{x}B{x}C" for x in "DEFGHIJKLMNOPQRS"), SEQUENCE)
    root = drawn(model, chosen=demand_of(model.findings[-1]))
    assert len(activities(root, "pg-ghost")) == 13
    assert not any(a.overlaps(b) for a, b in combinations(boxes(root).values(), 2))
    assert all(holds(box_of(root, "viewBox"), box) for box in boxes(root).values())


def test_tints_follow_the_kind_and_the_shared_scale():
    model = model_of("AABC AABC AABC ABBC", SEQUENCE)

    def fills(**options):
        found = with_class(drawn(model, **options), "pg-transition")
        return [bytes.fromhex(body_of(t).get("fill")[1:]) for t in found]

    a, b, c = fills()
    assert loss_scale([model]) == 0.75
    assert sum(a) < sum(b) < sum(c) and a[0] > a[2]
    assert fills(scale=2.25)[0] == b


@pytest.mark.parametrize("standalone", [False, True])
def test_names_show_as_typed(standalone):
    root = drawn(awkward().models[3], standalone=standalone)
    shown = {
        t.get("data-activity"): t.findtext("{*}text") for t in with_class(root, "pg-transition")
    }
    assert shown == {name: name for name in AWKWARD}


def test_any_name_gives_valid_xml_and_comes_back_from_a_click():
    steps = tuple(Transition(a, a, ("i",), ("o",)) for a in ("a\nb\t", " ", "nul\x00", "検査"))
    root = etree.fromstring(net_svg(Net(("i", "o"), steps, ("i",), (("o",),))))
    assert activities(root, "pg-transition") == ["a\nb\t", " ", "nul\ufffd", "検査"]


def test_markings_weights_and_added_parts():
    steps = (Transition("t", "A", ("i", "i"), ("o",) * 3), Transition("u", None, ("o",), ("o",)))
    net = Net(("i", "o"), steps, ("i", "i"), (("o",) * 3,))
    root = etree.fromstring(net_svg(net, added={"u", "o"}, standalone=True))
    assert [weight.text for weight in with_class(root, "pg-weight")] == ["2", "3"]
    assert titles(root, "pg-place") == [
        "Place i, starts with 2 tokens",
        "Place o, ends with 3 tokens",
    ]
    assert {element.get("data-id") for element in with_class(root, "pg-added")} == {"u", "o"}
    assert root.get("data-focus") and "Added or changed" in "".join(root.itertext())


def test_a_net_past_the_limit_is_refused_in_plain_words():
    with pytest.raises(InputError, match="too large to draw"):
        net_svg(tangle(10, 7000))
