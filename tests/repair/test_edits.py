"""Each kind of edit, where it is the one that a modeller would make."""

from itertools import product

import pytest

from patterngen.alignment import automaton_of
from patterngen.log import log_of
from patterngen.net import net_of
from patterngen.paper.examples import RUNNING_LOG, RUNNING_NET
from patterngen.repair import ranked
from patterngen.repair.language import fingerprint
from patterngen.settings import Settings
from patterngen.views.text.ideas import change_text, idea_sentence
from tests.repair.helpers import advice_for, best_idea

SEQUENCE = "s: i>p; a: p>q; b: q>r; e: r>o"

# Traces, the net, the best idea, and the net as one would draw it after that edit.
EDITS = {
    "self-loop": (
        "sabe saaabe",
        SEQUENCE,
        "Let a repeat",
        f"{SEQUENCE}; -: q>p",
    ),
    "way back": (
        "sabe sababe",
        SEQUENCE,
        "Let a and b alternate, with a silent step from b to a",
        f"{SEQUENCE}; -: r>p",
    ),
    "way back over a whole net": (
        "ab abab",
        "a: i>p; b: p>o",
        "Let a and b alternate, with a silent step from b to a",
        "-: i>q; a: q>p; b: p>r; -: r>q; -: r>o",
    ),
    "parallel": (
        "sabe sbae",
        SEQUENCE,
        "Put a in parallel with b",
        "s: i>p q; a: p>p2; b: q>q2; e: p2 q2>o",
    ),
    "three in parallel": (
        "sabce sacbe sbace sbcae scabe scbae",
        "s: i>p; a: p>q; b: q>r; c: r>t; e: t>o",
        "Put a, b and c in parallel",
        "s: i>p q r; a: p>p2; b: q>q2; c: r>r2; e: p2 q2 r2>o",
    ),
    "parallel with an optional step": (
        "sabe sbae sae",
        f"{SEQUENCE}; -: q>r",
        "Put a in parallel with b",
        "s: i>p q; a: p>p2; b: q>q2; -: q>q2; e: p2 q2>o",
    ),
    "missing activity": (
        "sabe sbae sae",
        "s: i>p; a: p>q; e: q>o",
        "Add b, as an optional step in parallel with a",
        "s: i>p q; a: p>p2; b: q>q2; -: q>q2; e: p2 q2>o",
    ),
    "missing repeat": (
        "se sxxe",
        "s: i>p; e: p>o",
        "Let x happen any number of times after s",
        "s: i>p; x: p>p; e: p>o",
    ),
}


@pytest.mark.parametrize("name", EDITS)
def test_the_best_idea_is_the_edit_that_one_would_draw(name):
    traces, net, description, drawn = EDITS[name]
    idea, expected = best_idea(traces, net), net_of(drawn)
    assert idea.description == description
    assert fingerprint(idea.net) == fingerprint(expected)
    assert idea.net.size == expected.size
    assert idea.after.generalization == 1


def words(net, letters, longest):
    accepts = automaton_of(net).accepts
    every = (word for n in range(longest + 1) for word in product(letters, repeat=n))
    return {"".join(word) for word in every if accepts(word)}


def ideas_for(traces, net, **settings):
    advice = advice_for(log_of(traces.split()), net_of(net), Settings(**settings))
    return {idea.description: idea for one in advice for idea in one.ideas}


def test_a_missing_order_is_added_where_other_runs_pass_between_the_two():
    net = "x: i>q; a: i>q; b: q>r; y: q>o; e: r>o"
    idea = ideas_for("abe bae xbe ay", net)["Let b happen before or after a"]
    assert words(idea.net, "abexy", 4) == words(net_of(net), "abexy", 4) | {"bae"}


def test_a_step_that_blocks_a_repeat_becomes_optional():
    net = "s: i>p; x: p>q; a: q>r; -: r>p; e: r>o"
    ideas = ideas_for("sxae saaae sae", net)
    assert fingerprint(ideas["Make x optional"].net) == fingerprint(net_of(f"{net}; -: p>q"))


def test_a_whole_missing_piece_is_added_when_only_whole_orders_count():
    ideas = ideas_for("sabe sbae", "s: i>p; e: p>o", matching="interleavings")
    idea = ideas["Add a and b, as an optional parallel block after s"]
    assert words(idea.net, "sabe", 4) == {"se", "sabe", "sbae"}


def test_an_activity_that_never_repeats_gets_no_loop():
    ideas = ideas_for("sabe sbae sae", f"{SEQUENCE}; c: q>o; c: i>q").values()
    assert ideas
    for idea in ideas:
        assert max(map(len, words(idea.net, "sabe", 7))) <= 5


def test_a_sentence_tells_which_of_two_transitions_it_means():
    net = "x: i>p; a: p>q; u: q>o; y: i>r; a: r>t; v: t>o"
    assert best_idea("xau yaaav", net).description == "Let a repeat (after y)"
    assert best_idea("xaaau yav", net).description == "Let a repeat (after x)"


def test_only_the_new_and_the_changed_nodes_are_marked():
    idea = best_idea("sabe sababe", SEQUENCE)
    assert idea.added == {idea.net.transitions[-1].id}
    assert idea.net.transitions[:-1] == net_of(SEQUENCE).transitions


PAPERS = Settings(oracle="local", occurrence=0, balance=1, matching="interleavings")


@pytest.mark.parametrize("settings", [Settings(), PAPERS], ids=["defaults", "paper"])
def test_the_running_example_gets_the_papers_two_ideas(settings):
    first, second, *_ = ranked(advice_for(RUNNING_LOG, RUNNING_NET, settings))
    assert first.description == "Put A in parallel with B and C"
    by_hand = "-: i>x; X: x>x; -: x>a b c; A: a>a; B: b>b2; C: c>c2; -: a b2 c2>o"
    assert fingerprint(first.net) == fingerprint(net_of(by_hand))
    assert second.description == "Let X and A alternate, with a silent step from A to X"
    assert automaton_of(second.net).accepts("XAXAXAXACB")
    assert second.after.repetitive == 1


def test_a_sentence_gives_the_measured_effect():
    assert idea_sentence(best_idea("sabe sababe", SEQUENCE)) == (
        "Let a and b alternate, with a silent step from b to a: "
        "generalization 0.00 to 1.00, precision 1.00 to 0.92, 1 more transition."
    )


@pytest.mark.parametrize(
    ("before", "after", "text"),
    [
        (0.5, 0.5, "stays 0.50"),
        (0.981, 0.977, "0.981 to 0.977"),
        (1, 0.9995, "1.0000 to 0.9995"),
    ],
)
def test_rounding_hides_no_change(before, after, text):
    assert change_text(before, after) == text
