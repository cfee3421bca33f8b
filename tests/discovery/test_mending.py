import pytest

from patterngen import evaluate, read_log
from patterngen.alignment import automaton_of, is_sound
from patterngen.discovery import discover
from patterngen.discovery.nets import fault_of
from patterngen.log import log_of
from patterngen.net import net_of
from tests.discovery import plain
from tests.discovery.logs import messy_log
from tests.outside import DATA, needs_data


def overall(log, *nets):
    return [evaluate(log, net).models[0].overall for net in nets]


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("a: i > p q; b: p q > o", None),
        ("a: i > p; b: i > q; c: p q > o", "has no complete run"),
        ("a: i > o; b: i > p", "can get stuck"),
        ("a: i > i p; b: i > o", "is unbounded"),
        ("a: i > o; b: p > o", "has steps that can never happen"),
    ],
)
def test_faults(text, fault):
    assert fault_of(net_of(text)) == fault


@pytest.mark.parametrize(("extra", "fault"), [("", None), ("; x: p0 > lost", "can get stuck")])
def test_faults_of_a_net_with_too_many_markings_to_list(extra, fault):
    before, after = (" ".join(f"{side}{k}" for k in range(20)) for side in "pq")
    steps = "; ".join(f"a{k}: p{k} > q{k}" for k in range(20))
    assert fault_of(net_of(f"s: i > {before}; {steps}; e: {after} > o{extra}")) == fault


def test_a_replaced_net_never_scores_below_epsilon_0_and_often_keeps_parallel_work():
    better_and_parallel = 0
    for log in map(messy_log, range(30)):
        net = discover(log, "split", epsilon=0.7)
        assert is_sound(net)
        if not is_sound(plain.split(log, epsilon=0.7)):
            ours, without = overall(log, net, discover(log, "split", epsilon=0))
            assert ours >= without
            parallel = any(len(t.outputs) > 1 for t in net.transitions)
            better_and_parallel += "mended" in net.notices[0] and parallel and ours > without
    assert better_and_parallel


def test_a_loop_that_epsilon_0_leaves_without_a_way_out_gets_it_back():
    net = discover(log_of(["sabcdbae"]), "split", epsilon=0)
    assert "can get stuck" in net.notices[0]
    assert is_sound(net)
    assert automaton_of(net).accepts("sabcdbae")


def test_the_original_spares_pairs_with_a_self_loop():
    uneven = log_of({tuple("sabe"): 20, tuple("sababe"): 5, tuple("saabe"): 1, tuple("sxe"): 1})
    assert not automaton_of(discover(uneven, "split", eta=0)).accepts("sababe")
    assert automaton_of(discover(uneven, "split-2018", eta=0)).accepts("sababe")
    balanced = log_of(["sabe", "sbae", "saabe", "sbaae"])
    assert not automaton_of(discover(balanced, "split")).accepts("sababe")
    assert automaton_of(discover(balanced, "split-2018")).accepts("sababe")
    without_loops = log_of(["sabe", "sbae"])
    assert discover(without_loops, "split-2018") == discover(without_loops, "split")


@needs_data
@pytest.mark.parametrize(("name", "wanted"), [("SEPSIS", 0.871), ("BPIC13_cp", 0.983)])
def test_the_original_scores_as_its_own_nets_do(name, wanted):
    log = read_log(DATA / "logs" / f"{name}.xes.gz")
    (model,) = evaluate(log, discover(log, "split-2018")).models
    assert model.generalization == pytest.approx(wanted, abs=5e-4)


@needs_data
def test_hospital_billing_gets_a_net_that_bills():
    log = read_log(DATA / "field" / "hospital_billing.csv.gz")
    net = discover(log, "split")
    assert is_sound(net)
    assert net.labels == log.activities
    assert automaton_of(net).accepts(["NEW", "FIN", "RELEASE", "CODE OK", "BILLED"])
    assert net.notices[0].startswith("With epsilon 0.1 and eta 0.4, Split Miner's net can get")
