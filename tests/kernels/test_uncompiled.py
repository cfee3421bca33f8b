"""Kernels give the same figures, compiled or not."""

import ast
import random
from pathlib import Path

import pytest

import patterngen
from patterngen import Log, Settings, evaluate, explain, measure
from patterngen.alignment import automaton
from patterngen.io.logs import xes
from patterngen.kernels import dispatch
from patterngen.log import log_of
from patterngen.net import net_of
from patterngen.patterns import pieces
from patterngen.samples import SAMPLES
from tests.measure.random_cases import random_case


def figures(log, nets, settings, baselines=False):
    """All that a result says, flat, with each first finding's alignments."""
    automaton._outcome.cache_clear()
    log = Log(log.variants) if isinstance(log, Log) else log  # nothing is remembered of a copy
    result = evaluate(log, nets, settings, baselines=baselines)
    moves = [
        [witness.moves for witness in explain(model, finding).witnesses]
        for model in result.models
        for finding in model.findings[:1]
    ]
    return list(flat([result.to_dict(), moves]))


def flat(value):
    if isinstance(value, dict | list | tuple):
        for item in value.items() if isinstance(value, dict) else value:
            yield from flat(item)
    else:
        yield value


@pytest.fixture
def agree(monkeypatch):
    measure.warm_up()

    def check(*case, **options):
        compiled = figures(*case, **options)
        with monkeypatch.context() as patch:
            patch.setattr(dispatch, "COMPILE", "never")
            assert figures(*case, **options) == pytest.approx(compiled, abs=1e-12)

    yield check
    automaton._outcome.cache_clear()


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.title)
def test_on_the_samples(sample, agree):
    agree(sample.log, dict(sample.models[:2]), Settings())


@pytest.mark.parametrize("way", ["automaton", "markings", "search"])
def test_on_random_cases(way, agree, monkeypatch):
    if way == "markings":
        monkeypatch.setattr(automaton, "_minimal", lambda states: None)
    if way == "search":
        monkeypatch.setattr(automaton, "MOST_STATES", 0)
    for seed in range(1 if way == "search" else 4):
        baselines = way == "automaton"
        agree(*random_case(seed), Settings(), baselines=baselines)


def test_on_more_labels_and_markings_than_a_cell_has_bits(agree, monkeypatch):
    names = [f"a{k:02}" for k in range(70)]
    steps = "; ".join(
        f"{name}: p{k} > p{k + 1}; -: p{k} > p{k + 1}" for k, name in enumerate(names)
    )
    net = net_of(f"-: i > p0; {steps}; -: p70 > o")
    traces = {
        tuple(sorted(random.Random(k).sample(names, 8)) + names[-2:] * k): 20 for k in range(4)
    }
    agree(log_of(traces), net, Settings())


def test_uncompiled_even_a_large_xes_file_goes_to_the_general_reader(monkeypatch):
    monkeypatch.setattr(dispatch, "COMPILE", "never")
    monkeypatch.setattr(xes, "_WORTH_COMPILING", 0)
    monkeypatch.setattr(xes, "add_plain_traces", lambda *arguments: pytest.fail("it takes minutes"))
    assert patterngen.read_log(SAMPLES[0].log).cases


def test_on_pieces_without_a_lattice(agree, monkeypatch):
    monkeypatch.setattr(pieces, "MOST_DOWNSETS", 4)
    monkeypatch.setattr("patterngen.measure.concurrent.judge.ORDERS_PER_SECOND", 1)
    net = net_of("a: i > p; b: p > q; c: q > r; x: r > o")
    agree(log_of(["abcx", "abxc", "axbc", "xabc"]), net, Settings())


def test_every_shift_to_the_left_in_a_kernel_has_64_bits():
    """Uncompiled, `1 << k` is as narrow as `k`'s array, and overflows in silence."""
    shifted = [
        (path.name, ast.unparse(node.left if isinstance(node, ast.BinOp) else node))
        for path in Path(patterngen.__file__).parent.rglob("*.py")
        if b"<<" in path.read_bytes()
        for function in ast.parse(path.read_bytes()).body
        if {"kernel", "inner_kernel"}
        & set(map(ast.unparse, getattr(function, "decorator_list", [])))
        for node in ast.walk(function)
        if isinstance(getattr(node, "op", None), ast.LShift)
    ]
    assert shifted
    assert [s for s in shifted if not s[1].startswith(("ONE", "np.int64(", "np.uint64("))] == []
