"""Write the samples: python scripts/make_samples.py [FOLDER]. Every run gives the same files."""

import gzip
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from simulation.claims import simulate
from simulation.files import csv_of_work, xes_of_log, xes_of_work

from patterngen.discovery import discover
from patterngen.io.models.pnml.writing import pnml_of
from patterngen.locations import app_root
from patterngen.log import log_of
from patterngen.net import Net
from patterngen.paper import examples
from patterngen.samples import SAMPLES, Sample

SAMPLE_DATA = app_root() / "sample_data"


def files() -> Iterator[tuple[Path, bytes]]:
    """Each sample file's path and unpacked content."""
    claims, running, original, concurrent = SAMPLES
    cases = simulate()
    yield claims.log, xes_of_work(claims.title, cases)
    yield claims.log.with_name("claims.csv.gz"), csv_of_work(cases)
    log = log_of([work.activity for work in done] for done in cases.values())
    yield from _models(claims, [discover(log, "split"), discover(log, "inductive")])
    yield running.log, xes_of_log(examples.RUNNING_LOG)
    yield from _models(running, [examples.RUNNING_NET])
    yield original.log, xes_of_log(examples.ORIGINAL_LOG)
    yield concurrent.log, xes_of_log(examples.CONCURRENT_LOG)
    yield from _models(original, examples.NINE_NETS)


def _models(sample: Sample, nets: Sequence[Net]) -> Iterator[tuple[Path, bytes]]:
    paths = dict(sample.models)
    return ((paths[net.name], pnml_of(net)) for net in nets)


def main(folder: Path) -> None:
    for path, content in files():
        target = folder / path.relative_to(SAMPLE_DATA)
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_bytes(gzip.compress(content, mtime=0) if path.suffix == ".gz" else content)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else SAMPLE_DATA)
