import json
import random
from itertools import permutations
from math import comb

import pytest

from patterngen import Cancelled, Settings, evaluate, words
from patterngen.log import log_of
from patterngen.net import net_of
from patterngen.patterns import find_patterns, pieces
from patterngen.patterns.repeats import find_repeats


def bodies_by_definition(trace):
    bodies, i = [], 0
    while i < len(trace):
        body, covered = None, 1
        for length in range(1, (len(trace) - i) // 2 + 1):
            copies = 1
            while trace.startswith(trace[i : i + length] * (copies + 1), i):
                copies += 1
            shiftable = i and trace[i - 1] == trace[i + length - 1]
            if copies > 1 and not shiftable and copies * length > covered:
                body, covered = trace[i : i + length], copies * length
        bodies += [body] if body else []
        i += covered
    return bodies


def nested_powers(rng, depth):
    if not depth:
        return rng.choice("abc")
    return "".join(nested_powers(rng, depth - 1) * rng.randint(1, 3) for _ in range(2))


def test_repeats_within_repeats_are_those_of_the_definition():
    rng = random.Random(0)
    traces = [nested_powers(rng, 3)[rng.randrange(4) :] for _ in range(200)]
    traces += ["".join(rng.choices("ab", k=80)) for _ in range(100)]
    for trace in traces:
        repeats = find_repeats(log_of([trace]))
        found = ["".join(words.trace_of(repeats.log, repeats.body(k))) for k in range(len(repeats))]
        assert found == bodies_by_definition(trace), trace


@pytest.mark.parametrize("stage", ["Finding repeats", "Finding partial orders"])
def test_a_long_stage_reports_as_it_goes_and_can_be_cancelled(stage, monkeypatch):
    log = log_of(map("".join, permutations("abcd", 4)))
    whole = find_patterns(log, Settings()).counts()
    monkeypatch.setattr(words, "_BATCH_EVENTS", 10)
    assert find_patterns(log, Settings()).counts() == whole

    def cancel_halfway(name, share):
        if name == stage and share > 0.5:
            raise Cancelled

    with pytest.raises(Cancelled):
        find_patterns(log, Settings(), cancel_halfway)


def test_the_orders_of_two_long_chains_are_estimated(monkeypatch):
    monkeypatch.setattr(pieces, "MOST_DOWNSETS", 4)
    patterns = find_patterns(log_of(["a" * 12 + "b" * 8, "ba"]), Settings(oracle="alpha"))
    assert max(p.orders for p in patterns if p.kind == "concurrent") == pytest.approx(comb(20, 8))


def test_a_count_of_orders_with_thousands_of_digits_survives_json():
    log = log_of(["abx" * 15_000, "ba"])
    result = evaluate(log, net_of("a: i > p; b: p > q; x: q > i; -: i > o"), Settings(noise=0))
    assert result.patterns.counts()["concurrent"]["orders"] == 2**15_000 + 2
    read_back = json.loads(json.dumps(result.to_dict()))["patterns"]
    assert read_back["concurrent"]["orders"] == "2.817961e+4515"
    assert read_back["concurrent"]["patterns"] == 15_001
