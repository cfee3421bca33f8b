import random
from collections import Counter
from functools import cache

import pytest

from patterngen import evaluate, read_log
from patterngen.log import log_of
from patterngen.measure import explain_excess
from patterngen.net import net_of
from patterngen.patterns.rules import Rule
from tests.measure import brute_excess, brute_force
from tests.measure.random_cases import random_case
from tests.outside import DATA, expected, needs_data

LOG = log_of({tuple("abcd"): 60, tuple("acbd"): 30, tuple("aed"): 10})
TIGHT = "a: i > p; -: p > q r; b: q > s; c: r > t; -: s t > u; e: p > u; d: u > o"
LOOSE = f"{TIGHT}; -: s > q; -: r > t; f: u > u"
FLOWER = "-: i > p; a: p > p; b: p > p; c: p > p; d: p > p; e: p > p; -: p > o"
SEEDS = range(90)


def near(value):
    return pytest.approx(value, abs=5e-7)


def scored(log, net):
    return evaluate(log, net_of(net) if isinstance(net, str) else net).models[0]


def losses(model):
    return [(f.kind, f.activity, f.loss) for f in model.excess_findings]


def test_the_known_values():
    tight, loose, flower = (scored(LOG, net) for net in (TIGHT, LOOSE, FLOWER))
    assert (tight.precision, tight.excess, tight.excess_findings, tight.overall) == (1, 0, (), 1)
    assert (loose.precision, loose.excess) == near((0.614583, 0.349057))
    assert losses(loose) == [
        ("unseen", "f", near(0.150943)),
        ("repeat", "b", near(0.141509)),
        ("skip", "c", near(0.056604)),
    ]
    assert loose.excess_findings[2].steps == ("d",)
    assert loose.overall == near(3 / (2 + 1 / 0.6145833))
    assert (flower.precision, flower.excess) == near((0.302564, 0.561224))
    assert len(losses(flower)) == 7
    assert losses(flower)[:3] == [
        ("skip", "a", near(0.136054)),
        ("repeat", "a", near(0.132653)),
        ("skip", "d", near(0.098639)),
    ]


def test_a_finding_quotes_its_rule():
    unseen, repeat, skip = scored(LOG, LOOSE).excess_findings
    assert unseen.rule is None
    assert repeat.rule == Rule("barred", "b", "b", 0, 90)
    assert (skip.rule, skip.prefix) == (Rule("brings", "b", "c", 0, 90), ("a", "b"))


def test_small_logs_prove_little():
    assert scored(log_of({tuple("abcd"): 19}), LOOSE).excess is None
    for cases in (99, 100):
        kinds = {f.kind for f in scored(log_of({tuple("abcd"): cases}), LOOSE).excess_findings}
        assert ("unseen" in kinds) == (cases == 100)


@pytest.mark.parametrize(("strays", "found"), [(5, True), (6, False)])
def test_the_tolerance_is_exact(strays, found):
    log = log_of({tuple("abc"): 100 - strays, tuple("xc"): strays})
    model = scored(log, "a: i > p; b: p > q; -: p > q; c: q > o; x: i > q")
    assert any(f.rule.kind == "needs" for f in model.excess_findings) == found


def test_more_labels_than_fit_one_integer():
    names = [f"s{k:03}" for k in range(140)]
    places = ["i", *names[1:], "o"]
    chain = "; ".join(f"{n}: {a} > {b}" for n, a, b in zip(names, places, places[1:], strict=False))
    model = scored(log_of({tuple(names): 20}), f"{chain}; -: s130 > s131; -: s064 > s063")
    assert [(f.kind, f.activity) for f in model.excess_findings] == [
        ("repeat", "s063"),
        ("skip", "s130"),
    ]
    assert model.excess == near(2 / 143)


@cache
def case(seed):
    """Half of the logs are played from the net, so that rules hold among the model sides."""
    log, net = random_case(seed)
    rng = random.Random(seed)
    traces = [v.activities for v in log.variants]
    if seed % 2:
        traces = [brute_force.model_side(net, trace) for trace in traces]
    counts = Counter({trace: rng.choice([1, 3, 20, 60]) for trace in traces})
    counts[traces[0]] += 20
    log = log_of(counts)
    return log, net, brute_excess.excess(log, net)


def test_the_random_cases_hold_every_kind():
    kinds = Counter(finding[0] for seed in SEEDS for finding in case(seed)[2][1])
    assert min(kinds[kind] for kind in brute_excess.KINDS) >= 5


def test_against_brute_force(way):
    errors = []
    for seed in SEEDS:
        log, net, (excess, findings) = case(seed)
        model = scored(log, net)
        if way == "search":
            assert "Excess is an estimate too, from the same prefixes." in model.notices
            # The search picks other alignments among the optimal ones, unless the log fits.
            errors += [abs(model.excess - excess)] * (seed % 2)
        else:
            got = [(f.kind, f.activity, f.steps, near(f.loss)) for f in model.excess_findings]
            assert (excess, findings) == (near(model.excess), got), seed
    assert max(errors, default=0) < 0.01


def test_the_evidence_is_a_run_beside_a_real_case():
    for seed in SEEDS:
        log, net, _ = case(seed)
        model = scored(log, net)
        for finding in model.excess_findings:
            evidence, marking = explain_excess(model.score, finding), tuple(sorted(net.initial))
            for move in evidence.moves:
                marking = {t.id: m for t, m in brute_force.firings(net, marking)}[move.transition]
            assert brute_force.is_final(net, marking)
            start = (*evidence.trace, None)[: evidence.position + 1]
            assert start == (*finding.prefix, finding.steps[0])
            assert evidence.transitions and evidence.case in log.variants
            assert (finding.rule is None) == (finding.kind == "unseen")


@pytest.mark.parametrize(
    ("net", "kind", "blamed"),
    [
        ("a: i > p; b: p > q; c: q > o; -: p > q", "skip", "t.3"),
        ("a: i > p; b: p > q; c: q > r; -: q > p; -: r > o", "repeat", "t.3"),
        ("a: i > p; -: p > q r; b: q > s; c: r > t; -: s t > o", "skip", "t.1"),
        ("a: i > p; b: p > q; c: q > o; -: q > o", "skip", "t.3"),
        ("a: i > p; b: p > q; c: q > o; x: p > p", "unseen", "t.3"),
    ],
    ids=["silent skip", "way back", "parallel split", "early end", "unseen"],
)
def test_the_evidence_blames_the_transition_that_lets_it_happen(net, kind, blamed):
    model = scored(log_of({tuple("abc"): 100}), net)
    (finding,) = model.excess_findings
    assert (finding.kind, explain_excess(model.score, finding).transitions) == (kind, {blamed})


@needs_data
@pytest.mark.parametrize(
    "name", sorted({known["log"] for known in expected("excess.json", {}).values()}) or ["none"]
)
def test_real_pairs(name):
    pairs = {k: v for k, v in expected("excess.json", {}).items() if v["log"] == name}
    result = evaluate(read_log(DATA / name), [DATA / model for model in pairs])
    for model, known in zip(result.models, pairs.values(), strict=True):
        assert (model.excess, len(losses(model))) == (near(known["excess"]), known["findings"])
        largest = [(f["kind"], f["activity"], near(f["loss"])) for f in known["largest"]]
        assert losses(model)[:3] == largest
    first = {m.name: m.excess_findings[0] for m in result.models if m.excess}
    if "RTFMP" in name:
        rule = Rule("needs", "Add penalty", "Insert Fine Notification", 0, 79_860)
        assert first["RTFMP_im"].rule == rule
    if "SEPSIS" in name:
        assert first["SEPSIS_im"].steps[0].startswith("Release")
