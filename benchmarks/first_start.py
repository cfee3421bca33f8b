"""What a newcomer waits for while no kernel is compiled, and what the same takes afterwards.

    python -m benchmarks.first_start DATA [--against FOLDER]

Every first run gets an empty cache of its own. Commands are timed from the start of the process;
pages from the click on the sample, or the drop of the log, until the verdict is on the screen.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

from benchmarks.browser_driver import PATIENCE_MS, ROOT, Tab, chromium, free_port, serving
from benchmarks.measuring import print_header, print_row

_PATTERNGEN = [sys.executable, "-P", "-m", "patterngen"]
_QUIET_SECONDS = 10


def command(files: list[Path], env: Mapping[str, str]) -> float:
    began = time.perf_counter()
    subprocess.run([*_PATTERNGEN, "score", *files], env=env, check=True, capture_output=True)
    return time.perf_counter() - began


def page(log: Path | None, env: Mapping[str, str]) -> float:
    """Without a log, the sample."""
    port = free_port()
    start = [*_PATTERNGEN, "--port", str(port), "--no-browser"]
    with chromium() as browser, serving(start, port, env) as running:
        tab = Tab(browser)
        tab.page.set_default_timeout(PATIENCE_MS)
        tab.open(running.url)
        began = time.perf_counter()
        if log:
            tab.upload(log, settle=False)
            tab.press("Discover models", settle=False)
        else:
            tab.part("sample-claims").get_by_role("button").click()
        tab.page.get_by_text("Compare the models").first.click()
        tab.part("page-compare").get_by_text("generalize").first.wait_for()
        return time.perf_counter() - began


def first_and_later(run: Callable[[Mapping[str, str]], float], checkout: Path) -> list[float]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as cache:
        env = os.environ | {"PYTHONPATH": str(checkout), "NUMBA_CACHE_DIR": cache}
        first = run(env)
        _wait_for_compilers(env)
        return [first, run(env)]


def _wait_for_compilers(env: Mapping[str, str]) -> None:
    """They outlive the command that started them, and would slow the next run."""
    cache, before = Path(env["NUMBA_CACHE_DIR"]), None
    while (files := set(cache.rglob("*"))) != before:
        before = files
        time.sleep(_QUIET_SECONDS)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("data", type=Path)
    parser.add_argument("--against", type=Path, help="the folder of another checkout")
    arguments = parser.parse_args()
    data, claims = arguments.data.resolve(), ROOT / "sample_data" / "claims"
    sample = [claims / n for n in ("claims.xes.gz", "split_miner.pnml", "inductive_miner.pnml")]
    real = [data / "logs" / "BPIC15_2f.xes.gz", data / "models" / "BPIC15_2f_im.pnml"]
    runs = {
        "`score` on the sample": partial(command, sample),
        "page: load the sample": partial(page, None),
        "`score` on BPIC15_2f_im": partial(command, real),
        "page: upload RTFMP and discover": partial(page, data / "logs" / "RTFMP.xes.gz"),
    }
    checkouts = [ROOT, *([arguments.against.resolve()] if arguments.against else [])]
    titles = ["first", "later", "other checkout, first", "later"]
    print_header("until the verdict", *titles[: 2 * len(checkouts)])
    for name, run in runs.items():
        waits = [wait for checkout in checkouts for wait in first_and_later(run, checkout)]
        print_row(name, *(f"{wait:.1f}" for wait in waits))


if __name__ == "__main__":
    main()
