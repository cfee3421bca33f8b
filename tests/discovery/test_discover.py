import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from patterngen import Cancelled, InputError, read_log, read_model
from patterngen.alignment import automaton_of, is_bounded, is_sound
from patterngen.discovery import MINERS, TITLES, discover
from patterngen.log import log_of
from patterngen.paper.examples import ORIGINAL_LOG, RUNNING_LOG
from patterngen.samples import SAMPLES
from tests.discovery import plain
from tests.discovery.logs import messy_log
from tests.outside import DATA, ROOT, needs_data

every_miner = pytest.mark.parametrize("miner", TITLES)


def language(net):
    """Minimal automata are numbered alike, so equal languages give equal arrays."""
    automaton = automaton_of(net)
    return automaton.labels, [part.tolist() for part in automaton.states]


@pytest.mark.parametrize("seed", range(40))
def test_inductive_miner_gives_pm4pys_model(seed):
    log, noise = messy_log(seed), (0, 0.2, 0.5, 1)[seed % 4]
    net = discover(log, "inductive", noise=noise)
    assert language(net) == language(plain.inductive(log, noise))
    assert is_sound(net)


@pytest.mark.parametrize("seed", range(80))
def test_split_miner_gives_pm4pys_model_or_says_why_not(seed):
    log, settings = messy_log(seed), {"epsilon": (0.1, 0.4, 1)[seed % 3], "eta": seed % 5 / 4}
    net, theirs = discover(log, "split", **settings), plain.split(log, **settings)
    assert is_sound(net)
    if is_sound(theirs):
        assert language(net) == language(theirs)
        assert not any(notice.startswith("With") for notice in net.notices)
    else:
        assert ("Split Miner's net is unbounded" in net.notices[0]) != is_bounded(theirs)
        assert "It was mended" in net.notices[0] or "This net comes from" in net.notices[0]


def test_split_miner_keeps_self_loops():
    accepts = automaton_of(discover(log_of(["ABC", "ABBC"]), "split")).accepts
    assert [accepts(word) for word in ("ABC", "ABBBBC", "AC")] == [True, True, False]


@every_miner
@pytest.mark.parametrize("traces", [["A"], ["AAA"], ["A", "B"], ["AB", "BA"], ["ABAB"]], ids=str)
def test_tiny_logs(miner, traces):
    net = discover(log_of(traces), miner)
    assert net.name == TITLES[miner]
    assert all(map(automaton_of(net).accepts, traces))


@every_miner
def test_any_text_can_be_an_activity(miner):
    names = (
        "__end__",
        "xor_1",
        "",
        " a ",
        "a\nb",
        "tau",
        "__start__",
        "a+complete",
        "7",
        "\0",
        "é",
    )
    net = discover(log_of([names, names[:3] + names[4:]]), miner)
    assert net.labels == tuple(sorted(names))
    assert automaton_of(net).accepts(names)


def test_activities_that_a_miner_drops_are_named():
    assert discover(log_of(["ehbchedgf"]), "split").notices == (
        'Split Miner filtered out these activities: "b", "c", "h".',
    )
    assert discover(read_log(SAMPLES[0].log), "inductive").notices == (
        'Inductive Miner filtered out these activities: "Revise estimate".',
    )


def test_empty_traces():
    log = log_of(["AB", "AB", "", ""])
    assert automaton_of(discover(log, "inductive")).accepts("")
    assert discover(log, "split").notices == (
        "Split Miner leaves out cases without events (2 here).",
    )


@every_miner
@pytest.mark.parametrize("traces", [[], [""]])
def test_a_log_without_events_is_refused(miner, traces):
    with pytest.raises(InputError, match="no events"):
        discover(log_of(traces), miner)


@pytest.mark.parametrize("name", ["epsilon", "eta", "noise"])
@pytest.mark.parametrize("value", [-0.1, 1.5, float("nan"), "0.2", None])
def test_bad_settings_are_refused(name, value):
    with pytest.raises(InputError, match=f"{name} must be between 0 and 1"):
        discover(ORIGINAL_LOG, "split", **{name: value})


def test_an_unknown_miner_is_refused():
    with pytest.raises(InputError, match="one of split, inductive, split-2018, not 'alpha'"):
        discover(ORIGINAL_LOG, "alpha")


@every_miner
def test_cancelling(miner):
    def cancel(stage, share):
        if stage.startswith("Running"):
            raise Cancelled

    with pytest.raises(Cancelled):
        discover(ORIGINAL_LOG, miner, progress=cancel)


def test_threads_do_not_disturb_each_other():
    jobs = [(log, miner) for log in (ORIGINAL_LOG, RUNNING_LOG, messy_log(1)) for miner in MINERS]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda job: discover(*job), jobs)) == [discover(*job) for job in jobs]


def test_every_process_gives_the_same_files_and_prints_nothing_else():
    script = """
from hashlib import sha256
from patterngen.discovery import MINERS, discover
from patterngen.io.models.pnml.writing import pnml_of
from tests.discovery.logs import messy_log
nets = [discover(messy_log(seed), miner) for seed in range(25) for miner in MINERS]
print(sha256(b"".join(map(pnml_of, nets))).hexdigest())
"""
    runs = [
        subprocess.run(
            [sys.executable, "-c", script],
            env=os.environ | {"PYTHONHASHSEED": seed},
            cwd=ROOT,
            capture_output=True,
            text=True,
            check=True,
        )
        for seed in "12"
    ]
    assert runs[0].stdout == runs[1].stdout
    assert (len(runs[0].stdout.split()), runs[0].stderr) == (1, "")


@needs_data
@pytest.mark.parametrize("name", ["SEPSIS", "BPIC13_cp", "BPIC15_1f"])
def test_public_logs_give_the_models_that_pm4py_gave(name):
    log = read_log(DATA / "logs" / f"{name}.xes.gz")
    for miner, suffix in (("split", "sm"), ("inductive", "im")):
        wanted = read_model(DATA / "models" / f"{name}_{suffix}.pnml")
        assert language(discover(log, miner)) == language(wanted)


@needs_data
def test_epsilon_0_is_taken_where_it_scores_better_than_the_mended_nets():
    log = read_log(DATA / "logs" / "receipt.xes.gz")
    net = discover(log, "split")
    assert is_bounded(plain.split(log)) is False
    assert is_bounded(net)
    assert "is unbounded. This net comes from epsilon 0 and eta 0.4" in net.notices[0]
    assert net == discover(log, "split", epsilon=0)
