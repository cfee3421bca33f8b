"""What programs written against a release rely on. Add to these tables; never cut or change one.

A later release may add names, flags, keys, pages, and parameters that have a default.
"""

import inspect
import json
from pathlib import Path

import pytest

import patterngen
from patterngen import ReadOptions, Settings
from patterngen.cli import main
from patterngen.cli.arguments import parse
from patterngen.dashboard.widgets import navigation
from patterngen.net import net_of
from patterngen.progress import no_progress
from tests.outside import ROOT
from tests.test_api import LOG, MODEL

DEFAULT, OPTIONS = Settings(), ReadOptions()
NOTHING = frozenset()
CLAIMS = ROOT / "sample_data/claims/claims.xes.gz"

# fmt: off
SIGNATURES = {
    "Finding": lambda kind, activities, weight, fulfilment, loss, cases, patterns: ...,
    "Log": lambda variants, name="log", notices=(), overlaps=None, keeps_starts=False: ...,
    "ModelResult": lambda name, exact, generalization, repetitive, concurrent, fitness, precision,
        interval, coverage, findings, notices, score, baselines=None: ...,
    "Net": lambda places, transitions, initial, finals, name="model", notices=(),
        literal=NOTHING: ...,
    "ReadOptions": lambda *, lifecycle="auto", classifier=None, case=None, activity=None, time=None,
        start=None, encoding=None, separator=None, sheet=None, day_first=None: ...,
    "Result": lambda log, settings, patterns, models: ...,
    "Settings": lambda *, oracle="alpha-plus", noise=0.05, count="variants", occurrence=0.4,
        balance=0.2, matching="partial", budget=30.0: ...,
    "discover": lambda log, miner, *, epsilon=0.1, eta=0.4, noise=0.2, progress=no_progress: ...,
    "evaluate": lambda log, models, settings=DEFAULT, *, mapping=None, baselines=False,
        progress=no_progress: ...,
    "explain": lambda model, finding: ...,
    "improve": lambda log, model, settings=DEFAULT, *, precision_budget=0.1, mapping=None,
        progress=no_progress: ...,
    "read_log": lambda source, options=OPTIONS, *, name=None, progress=no_progress: ...,
    "read_model": lambda source, *, name=None, pool=None: ...,
    "write_model": lambda model, path: ...,
    "ExcessFinding": lambda kind, activity, steps, loss, rule, prefix: ...,
    "LogFilter": lambda *, starts_with=(), ends_with=(), drop_activities=(), min_activity=0.0,
        top_variants=1.0: ...,
    "filter_log": lambda log, keep: ...,
    "recommend": lambda log, models=(), settings=DEFAULT, *, budget=60.0, seed=0, mapping=None,
        progress=no_progress: ...,
}
# fmt: on
KEYWORDS = {
    "ReadOptions": "lifecycle_column order time_format drop_duplicates merge_names",
    "discover": "budget",
    "improve": "direction fitness_budget include_thin",
}
ERRORS = {"InputError": ValueError, "Cancelled": Exception}

ATTRIBUTES = {
    "result": "log settings patterns models notices to_dict",
    "result.log": "variants cases events activities name notices overlaps keeps_starts counts",
    "result.log.variants.0": "activities count case_ids",
    "result.models.0": """name exact generalization repetitive concurrent fitness precision interval
        coverage findings notices score baselines""",
    "result.models.0.findings.0": "kind activities weight fulfilment loss cases patterns",
    "evidence": "pattern witnesses complete",
    "evidence.pattern": "kind activities weight trace start stop case_ids",
    "evidence.witnesses.0": "trace fulfilment moves",
    "evidence.witnesses.0.moves.0": "kind activity transition position",
    "better": "net before after edits reason to_dict",
    "better.edits.0": "kind description activities before after net",
    "better.net": "places transitions initial finals labels name notices silent size literal",
    "better.net.transitions.0": "id label inputs outputs",
    "better.before": "excess overall solid_generalization excess_findings",
    "better.before.findings.0": "thin",
    "best": "net start edits held_out fell_back notices to_dict",
}

MEASURE = """--oracle alpha-plus; --oracle alpha; --oracle overlap; --oracle local; --noise 0.1;
    --count variants; --count cases; --occurrence 0.1; --balance 0.1; --matching partial;
    --matching interleavings; --budget 1"""
READING = """--lifecycle auto; --lifecycle all; --lifecycle complete; --classifier c; --case c;
    --activity a; --time t; --start s; --day-first; --month-first; --encoding e; --separator ,;
    --sheet s"""
TABLES = "--lifecycle-column l; --order o; --time-format f; --drop-duplicates; --merge-names"
FILTER = """--starts-with a --starts-with b; --ends-with a; --drop-activity a; --min-activity 0.1;
    --top-variants 0.9"""
BINDING = "--pool p; --silent a --silent b; --map a=b --map c=d"
FLAGS = {
    "": "--port 1; --host h; --no-browser",
    "score LOG A B": f"--json; --baselines; --report r; {MEASURE}; {READING}; {BINDING}",
    "inspect FILE": f"--json; --pool p; {READING}",
    "discover LOG --miner split -o M": f"--epsilon 0; --eta 0; --output M; {READING}",
    "discover LOG --miner inductive -o M": "--noise 0",
    "improve LOG M": f"""--json; -o M; --output M; --precision-budget 0; {MEASURE}; {READING};
        {BINDING}""",
    "paper": "FOLDER; --budget 1",
    "--no-browser": "--allow-host a --allow-host b",
    "score LOG": f"--save s; {TABLES}; {FILTER}",
    "inspect LOG": f"{TABLES}; {FILTER}",
    "discover LOG --miner split-2018 -o M": f"--budget 1; {TABLES}; {FILTER}",
    "improve LOG M --direction both": f"""--direction widen; --direction tighten;
        --fitness-budget 0; --include-thin; {TABLES}; {FILTER}""",
    "recommend LOG": f"""A B; -o M; --output M; --seed 1; --json; {MEASURE}; {READING}; {TABLES};
        {FILTER}; {BINDING}""",
}

COUNTS, FIGURES = "cases events variants activities", "generalization fitness precision size"
KEYS = {
    ("score", LOG, MODEL, "--baselines"): {
        "": "log settings patterns models notices",
        "log": COUNTS,
        "settings": "oracle noise count occurrence balance matching budget",
        "patterns.repetitive": "traces patterns weight",
        "patterns.concurrent": "partial_orders orders patterns weight",
        "models.0": "name exact generalization repetitive concurrent fitness precision findings",
        "models.0.baselines": "negative_events anti_alignments token_based",
        "models.0.findings.0": "kind activities weight fulfilment loss",
    },
    ("score", LOG, "unbounded.pnml"): {"models.0": "interval coverage"},
    ("inspect", LOG): {"": "log variants notices", "log": COUNTS, "variants.0": "activities count"},
    ("inspect", MODEL): {"": "model notices", "model": "places transitions silent labels bounded"},
    ("improve", LOG, MODEL): {
        "": "before after edits stopped exact notices",
        "before": FIGURES,
        "after": FIGURES,
        "edits.0": f"kind description activities {FIGURES}",
    },
    ("score", LOG, MODEL): {
        "models.0": "excess overall solid_generalization excess_findings",
        "models.0.excess_findings.0": "kind activity steps loss",
        "models.0.findings.0": "thin",
    },
    ("improve", LOG, MODEL, "--direction", "tighten"): {
        "before": "excess overall",
        "after": "excess overall",
        "edits.0": "excess overall direction cases_lost",
    },
    ("inspect", "--top-variants", "0.5", CLAIMS): {
        "filter": "starts_with ends_with drop_activities min_activity top_variants before",
        "filter.before": COUNTS,
    },
    ("recommend", CLAIMS, "--budget", "1"): {
        "": "log start edits held_out notices",
        "held_out": "cases models",
        "held_out.models.0": f"name exact overall {FIGURES}",
    },
}

PAGES = {"data": "start", "compare": "compare", "diagnose": "diagnose"}
PAGES |= {"patterns": "patterns", "improve": "improve", "discover": "discover"}


def follow(value, path):
    for step in filter(None, path.split(".")):
        if step.isdigit() or isinstance(value, dict):
            value = value[int(step) if step.isdigit() else step]
        else:
            value = getattr(value, step)
    return value


@pytest.mark.parametrize("name", SIGNATURES)
def test_every_call_still_fits(name):
    assert name in patterngen.__all__
    now = inspect.signature(getattr(patterngen, name)).parameters
    then = inspect.signature(SIGNATURES[name]).parameters
    for position, old in enumerate(then.values()):
        if old.kind is old.POSITIONAL_OR_KEYWORD:
            assert (list(now)[position], now[old.name].kind) == (old.name, old.kind)
        if old.default is not old.empty:
            assert now[old.name].default == old.default
    assert set(KEYWORDS.get(name, "").split()) <= set(now)
    assert [p.name for p in now.values() if p.name not in then and p.default is p.empty] == []


def test_errors_are_still_caught():
    for name, base in ERRORS.items():
        assert name in patterngen.__all__
        assert issubclass(getattr(patterngen, name), base)


def test_results_keep_their_attributes():
    result = patterngen.evaluate(LOG, MODEL)
    evidence = patterngen.explain(result.models[0], result.models[0].findings[0])
    roots = {"result": result, "evidence": evidence, "better": patterngen.improve(LOG, MODEL)}
    roots["best"] = patterngen.recommend(LOG, budget=1)
    for path, names in ATTRIBUTES.items():
        assert [name for name in names.split() if not hasattr(follow(roots, path), name)] == []


@pytest.mark.parametrize("command", FLAGS)
def test_every_flag_is_still_taken(command):
    name = None if command[:1] in ("", "-") else command.split()[0]
    for flag in FLAGS[command].split(";"):
        assert parse([*command.split(), *flag.split()]).command == name


def test_the_version_is_still_shown(capsys):
    with pytest.raises(SystemExit):
        main(["--version"])
    assert capsys.readouterr().out.startswith("patterngen ")


@pytest.mark.parametrize("words", KEYS, ids=lambda words: f"{words[0]}-{Path(words[-1]).name}")
def test_json_keeps_its_keys(words, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    patterngen.write_model(net_of("A: i > i p; B: p > ; -: i > o"), "unbounded.pnml")
    assert main([*map(str, words), "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    for path, keys in KEYS[words].items():
        assert set(keys.split()) <= set(follow(printed, path)), path
    assert all(isinstance(notice, str) for notice in printed["notices"])


def test_pages_keep_their_addresses(monkeypatch):
    """tests/browser opens each of them."""
    monkeypatch.setattr(navigation.st, "Page", lambda file, **page: (file, page))
    for name, address in PAGES.items():
        file, page = navigation.page(name)
        assert name in navigation.PAGES
        assert (file, page["url_path"]) == (ROOT / "pages" / f"{name}.py", address)
        assert page["default"] == (name == "data")
