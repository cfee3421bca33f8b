import pytest

from patterngen import Settings, evaluate
from patterngen.log import log_of
from patterngen.net import net_of
from patterngen.patterns import find_patterns
from tests.outside import DATA, needs_data

IN_TURN = net_of("a: i > p; b: p > q; x: q > r; c: r > s; d: s > o")


def log_with(strays):
    """`c` and `d` vary often; `a` and `b` in `strays` of 200 cases."""
    return log_of({tuple("abxcd"): 100 - strays, tuple("abxdc"): 100, tuple("baxcd"): strays})


def test_a_finding_that_rests_on_a_few_cases_is_thin():
    result = evaluate(log_with(9), IN_TURN)
    (model,) = result.models
    assert result.patterns.thin_pairs == {("a", "b")}
    assert result.patterns.orders_of("b", "a") == (9, 191)
    assert {f.activities: f.thin for f in model.findings} == {("a", "b"): True, ("c", "d"): False}
    assert (model.generalization, model.solid_generalization) == (0.75, 0.75)
    parallel = net_of("a: i > p; b: p > q; x: q > r s; c: r > t; d: s > u; -: t u > o")
    (model,) = evaluate(log_with(9), parallel).models
    assert (model.generalization, model.solid_generalization) == (0.875, 1)


def test_a_twentieth_is_not_thin():
    (model,) = evaluate(log_with(10), IN_TURN).models
    assert not any(finding.thin for finding in model.findings)
    assert model.solid_generalization == model.generalization


def test_a_case_counts_once_for_each_order():
    patterns = find_patterns(log_of({tuple("abxabxba"): 3, tuple("xa"): 2, ("b",): 1}), Settings())
    assert patterns.orders_of("a", "b") == (3, 3)


@needs_data
@pytest.mark.parametrize(("name", "solid"), [("RTFMP", 0.795408), ("BPIC15_3f", 0.603082)])
def test_known_values(name, solid):
    result = evaluate(DATA / f"logs/{name}.xes.gz", DATA / f"models/{name}_sm.pnml")
    (model,) = result.models
    assert model.solid_generalization == pytest.approx(solid, abs=5e-7)
    assert not any(finding.thin for finding in model.findings[:5])
    if name == "RTFMP":
        (pair,) = result.patterns.thin_pairs
        assert sorted(result.patterns.orders_of(*pair)) == [15, 606]
        assert sum(finding.thin for finding in model.findings) == 1
