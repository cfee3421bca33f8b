"""The paper's examples, and the public logs."""

from functools import cache

import pytest

from patterngen import ReadOptions, Settings, evaluate, read_log
from patterngen.measure import summarise
from patterngen.paper import examples
from patterngen.patterns import find_patterns
from tests.outside import DATA, expected, needs_data

NO_FILTER = {"noise": 0, "occurrence": 0, "balance": 1}


@pytest.mark.parametrize(
    ("oracle", "matching", "concurrent", "generalization"),
    [
        ("local", "interleavings", 0.846154, 0.860606),
        ("local", "partial", 0.948718, 0.909091),
        ("alpha-plus", "interleavings", 0.348148, 0.554054),
        ("alpha-plus", "partial", 0.770370, 0.810811),
    ],
)
def test_running_example(oracle, matching, concurrent, generalization, way):
    settings = Settings(oracle=oracle, matching=matching, occurrence=0, balance=1)
    (model,) = evaluate(examples.RUNNING_LOG, examples.RUNNING_NET, settings).models
    assert (model.repetitive, model.concurrent, model.generalization) == pytest.approx(
        (0.873563, concurrent, generalization), abs=5e-7
    )


@pytest.mark.parametrize(
    ("net", "original", "original_local", "concurrent"),
    [
        (examples.GENERATING, (1, 1), (1, 1), (0.7083, 0.125)),
        (examples.D_SELF_LOOP, (1, 1), (1, 1), (0.7083, 0.125)),
        (examples.SINGLE_TRACE, (0.3671, 0), (0.5, 0), (0.25, 0)),
        (examples.FLOWER, (1, 1), (1, 1), (1, 1)),
        (examples.ALL_PARALLEL, (1, 1), (1, 1), (1, 1)),
        (examples.DISTINCT_TRACES, (0.9114, 0.7341), (1, 1), (0.6771, 0.0833)),
        (examples.GH_PARALLEL, (1, 1), (1, 1), (0.7917, 0.25)),
        (examples.GH_SELF_LOOPS, (1, 1), (1, 1), (0.7917, 0.25)),
        (examples.ROUND_ROBIN, (0.7722, 0.3671), (0.75, 0.5), (0.6042, 0.0417)),
    ],
    ids=lambda value: getattr(value, "name", ""),
)
def test_anti_alignment_data_set(net, original, original_local, concurrent):
    for log, oracle, wanted in [
        (examples.ORIGINAL_LOG, "alpha-plus", original),
        (examples.ORIGINAL_LOG, "local", original_local),
        (examples.CONCURRENT_LOG, "alpha-plus", concurrent),
        (examples.CONCURRENT_LOG, "local", concurrent),
    ]:
        (model,) = evaluate(log, net, Settings(oracle=oracle, **NO_FILTER)).models
        got = model.generalization, summarise(model.score, "interleavings").generalization
        assert got == pytest.approx(wanted, abs=5e-5)


@cache
def public_log(file, lifecycle="auto"):
    return read_log(DATA / file, ReadOptions(lifecycle=lifecycle))


@needs_data
@pytest.mark.parametrize("entry", expected("expected.json", [{}]), ids=lambda e: e.get("file"))
def test_public_pairs(entry):
    log = public_log(entry["file"], *entry["options"][1:])
    result = evaluate(log, [DATA / path for path in entry["models"]])
    assert log.counts() == entry["log"]
    assert result.patterns.counts() == entry["patterns"]
    for model, wanted in zip(result.models, entry["models"].values(), strict=True):
        assert model.exact
        for key in ("fitness", "precision", "repetitive"):
            assert getattr(model, key) == pytest.approx(wanted[key], abs=5.1e-7), key
        for matching in ("partial", "interleavings"):
            figures = summarise(model.score, matching)
            got = {key: getattr(figures, key) for key in wanted[matching]}
            assert got == pytest.approx(wanted[matching], abs=5.1e-7)
        largest = [
            {"kind": f.kind, "activities": list(f.activities), "loss": round(f.loss, 6)}
            for f in model.findings
            if f.loss
        ]
        assert next(iter(largest), None) == wanted["largest_finding_partial"]


@needs_data
@pytest.mark.parametrize(
    ("name", "counts"), [("RTFMP", [28, 77, 28, 3873]), ("SEPSIS", [252, 3_047_001, 441, 635])]
)
def test_local_oracle_on_public_logs(name, counts):
    log = public_log(f"logs/{name}.xes.gz")
    found = find_patterns(log, Settings(oracle="local")).counts()["concurrent"]
    assert list(found.values()) == counts
    assert not find_patterns(log, Settings(oracle="local", occurrence=0.55, balance=0.1)).pairs
