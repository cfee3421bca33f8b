import io
import subprocess
import sys

import pandas as pd
import pytest

import patterngen
from patterngen import InputError, evaluate
from patterngen.log import log_of
from patterngen.net import net_of
from patterngen.paper.examples import RUNNING_LOG, RUNNING_NET
from patterngen.pm4py_adapter.nets import to_pm4py
from tests.outside import ROOT

LOG = ROOT / "sample_data/running_example/running_example.xes.gz"
MODEL = ROOT / "sample_data/running_example/running_example.pnml"
SCORE = pytest.approx(0.810811, abs=5e-7)


def test_the_public_names_are_few():
    public = """Cancelled ExcessFinding Finding InputError Log LogFilter ModelResult Net ReadOptions
        Result Settings discover evaluate explain filter_log improve read_log read_model
        recommend write_model"""
    assert sorted(patterngen.__all__) == public.split()
    assert all(callable(getattr(patterngen, name)) for name in patterngen.__all__)
    assert not hasattr(patterngen, "bind")


def frame():
    traces = [v.activities for v in RUNNING_LOG.variants for _ in range(v.count)]
    rows = [(str(case), activity) for case, trace in enumerate(traces) for activity in trace]
    table = pd.DataFrame(rows, columns=["case:concept:name", "concept:name"])
    return table.assign(**{"time:timestamp": pd.to_datetime(table.index, unit="s", utc=True)})


def event_log():
    import pm4py

    return pm4py.convert_to_event_log(frame())


@pytest.mark.parametrize("log", [lambda: str(LOG), LOG.read_bytes, frame, event_log])
def test_every_form_of_log(log):
    assert evaluate(log(), MODEL).models[0].generalization == SCORE


def test_every_form_of_model():
    forms = [str(MODEL), MODEL.read_bytes(), RUNNING_NET, to_pm4py(RUNNING_NET)]
    for model in [*forms, io.BytesIO(MODEL.read_bytes())]:
        assert [m.generalization for m in evaluate(RUNNING_LOG, model).models] == [SCORE]
    for several in (forms, tuple(forms), iter(forms), dict(enumerate(forms))):
        assert [m.generalization for m in evaluate(RUNNING_LOG, several).models] == [SCORE] * 4


def test_models_get_distinct_names():
    names = [model.name for model in evaluate(RUNNING_LOG, [MODEL] * 3).models]
    assert names == ["running_example", "running_example (2)", "running_example (3)"]
    assert evaluate(RUNNING_LOG, {"mine": MODEL}).models[0].name == "mine"


def test_a_mapping_renames_and_silences_and_a_slip_in_it_is_refused():
    log, net = log_of(["aa"]), net_of("x: i > p; y: p > i; -: i > o")
    assert evaluate(log, net, mapping={"x": "a", "y": None}).models[0].generalization == 1
    with pytest.raises(InputError, match="'z'"):
        evaluate(log, net, mapping={"z": "a"})


def test_an_error_names_its_model():
    with pytest.raises(InputError, match=r"^broken: .*no complete run"):
        evaluate(RUNNING_LOG, {"fine": MODEL, "broken": net_of("A: i > p")})
    with pytest.raises(InputError, match="no model"):
        evaluate(RUNNING_LOG, [])


def test_scoring_a_file_loads_no_heavy_library():
    heavy = {"pandas", "pm4py", "streamlit", "plotly", "pyarrow"}
    code = f"""
import sys, patterngen
assert "numba" not in sys.modules
from patterngen.cli import main
assert main(["score", {str(LOG)!r}, {str(MODEL)!r}]) == 0
assert not {heavy} & set(sys.modules)
"""
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True).stderr == b""


@pytest.mark.parametrize(
    ("slip", "cause"),
    [
        (lambda: evaluate(LOG, MODEL, MODEL), "Several models go in one list"),
        (lambda: evaluate(LOG, MODEL, {"noise": 0.1}), "patterngen.Settings, not dict"),
        (lambda: patterngen.improve(LOG, MODEL, 0.1), "patterngen.Settings, not float"),
        (lambda: patterngen.read_log(LOG, {"case": "id"}), "patterngen.ReadOptions"),
        (lambda: patterngen.explain(RUNNING_NET, None), "patterngen.ModelResult, not Net"),
        (lambda: patterngen.explain(evaluate(LOG, MODEL).models[0], 0), "patterngen.Finding"),
        (lambda: patterngen.Settings(noise="0.1"), "must be a number"),
    ],
)
def test_an_argument_of_the_wrong_kind_is_named(slip, cause):
    with pytest.raises(InputError, match=cause):
        slip()
