import gzip
import os
import subprocess
import sys

import pytest

from patterngen import Settings, evaluate, read_log
from patterngen.paper import examples
from patterngen.patterns import find_patterns
from patterngen.samples import SAMPLES
from tests.outside import ROOT

CLAIMS, RUNNING, ORIGINAL, CONCURRENT = SAMPLES
CHECKS = ("Check for fraud", "Get repair quote", "Inspect damage")


def scored(sample):
    return evaluate(sample.log, dict(sample.models), sample.settings)


def contents(folder):
    """Unpacked, because versions of zlib pack differently."""
    return {
        path.relative_to(folder): (gzip.decompress if path.suffix == ".gz" else bytes)(
            path.read_bytes()
        ).replace(b"\r\n", b"\n")
        for path in folder.glob("*/*")
    }


def test_the_script_writes_the_files_that_are_checked_in(tmp_path):
    script = ROOT / "scripts" / "make_samples.py"
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    subprocess.run([sys.executable, script, tmp_path], env=environment, check=True)
    written, kept = contents(tmp_path), contents(ROOT / "sample_data")
    assert written.keys() == kept.keys()
    assert [path for path in kept if written[path] != kept[path]] == []


def test_the_claims_models_fail_in_different_places():
    split, inductive = scored(CLAIMS).models
    assert (split.findings[0].kind, split.findings[0].activities) == ("concurrent", CHECKS)
    assert inductive.findings[0].kind == "repetitive"
    assert inductive.findings[0].activities == ("Review estimate", "Revise estimate")
    assert split.concurrent < 0.9 and split.repetitive == pytest.approx(1)
    assert inductive.repetitive < 0.9 and inductive.concurrent == pytest.approx(1)


def test_the_claims_read_the_same_from_csv_and_their_checks_overlap():
    xes, csv = read_log(CLAIMS.log), read_log(CLAIMS.log.with_name("claims.csv.gz"))
    assert (xes.cases, len(xes.activities)) == (3000, 16)
    in_xes, in_csv = ({v.activities: v.count for v in log.variants} for log in (xes, csv))
    assert in_xes == in_csv
    assert xes.overlaps == csv.overlaps
    assert CHECKS[1:] in find_patterns(xes, Settings(oracle="overlap")).pairs


def test_the_running_example_gives_the_papers_figure():
    assert scored(RUNNING).models[0].generalization == pytest.approx(0.860606, abs=1e-6)


@pytest.mark.parametrize(
    ("sample", "log"), [(ORIGINAL, examples.ORIGINAL_LOG), (CONCURRENT, examples.CONCURRENT_LOG)]
)
def test_the_nine_nets_score_the_same_from_their_files(sample, log):
    wanted = evaluate(log, examples.NINE_NETS, sample.settings).models
    assert [(m.name, m.generalization, m.precision) for m in scored(sample).models] == [
        (m.name, m.generalization, m.precision) for m in wanted
    ]
