import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest
from numba.core.errors import TypingError

from patterngen import Cancelled
from patterngen.kernels import dispatch, is_compiled, uncompiled, workers
from patterngen.progress import reporting_waits

COUNTING = """
@inner_kernel
def count_up(cells, rounds):
    for _ in range(rounds):
        for i in range(len(cells)):
            cells[i] += 1
    return cells[0] * cells[0]
"""


@pytest.fixture
def first_start(monkeypatch):
    monkeypatch.setattr(dispatch, "COMPILE", "background")
    monkeypatch.setattr(dispatch, "_missing", {})
    monkeypatch.setattr(uncompiled, "_spent", 0.0)
    monkeypatch.setattr(uncompiled, "_large", False)
    monkeypatch.setattr(workers, "_workers", [])
    monkeypatch.setattr(workers, "_ordered", set())
    monkeypatch.setattr(workers, "MOST_WORKERS", 0)
    yield
    for worker in workers._workers:
        worker.kill()
        worker.communicate()


def test_small_work_runs_at_once_and_large_work_waits_for_a_worker(
    install, first_start, monkeypatch
):
    monkeypatch.setattr(workers, "MOST_WORKERS", 1)
    monkeypatch.setattr(uncompiled, "SECONDS_PER_CALL", 0.01)
    count_up, cells = install(counting=COUNTING).count_up, np.zeros(2, np.int64)
    began, wall = dispatch.monotonic(), time.monotonic()
    result = count_up(cells, 3)
    assert (result, type(result), is_compiled(count_up, cells, 3)) == (9, int, False)

    def cancel(stage, share):
        raise Cancelled

    with pytest.raises(Cancelled), reporting_waits(cancel):
        count_up(cells, 10**7)
    assert cells.tolist() == [3, 3]

    reports = []
    with reporting_waits(lambda *report: reports.append(report)):
        count_up(cells, 10**5)
    assert cells.tolist() == [10**5 + 3] * 2
    assert "Compiling" in reports[0][0]
    assert not count_up.entry.stats.cache_misses, "it was compiled here, not by the worker"
    assert dispatch.monotonic() - began < (time.monotonic() - wall) / 2


def test_after_large_work_only_light_kernels_are_tried_as_written(
    install, first_start, monkeypatch
):
    monkeypatch.setattr(uncompiled, "SECONDS_PER_CALL", 0.01)
    source = COUNTING + "".join(COUNTING.replace("count_up", name) for name in ("light", "heavy"))
    module, cells = install(counting=source), np.zeros(2, np.int64)
    with dispatch.compiled_last():
        module.light(cells, 1)
    module.count_up(cells, 10**7)
    for function in (module.light, module.heavy):
        function(cells, 1)
    assert cells.tolist() == [10**7 + 3] * 2
    assert is_compiled(module.heavy, cells, 1) and not is_compiled(module.light, cells, 1)


def test_a_worker_outlives_the_folder_that_it_was_started_from(
    install, first_start, monkeypatch, tmp_path
):
    monkeypatch.setattr(workers, "MOST_WORKERS", 1)
    count_up, cells = install(counting=COUNTING).count_up, np.zeros(2, np.int64)
    (tmp_path / "brief").mkdir()
    monkeypatch.chdir(tmp_path / "brief")
    count_up(cells, 1)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "brief").rmdir()
    dispatch.wait_for_machine_code()
    assert not count_up.entry.stats.cache_misses, "it was compiled here, not by the worker"


def test_an_overflow_is_undone_and_without_workers_the_kernel_is_compiled_here(
    install, first_start
):
    cells = np.full(2, 10**5, np.int32)
    assert install(counting=COUNTING).count_up(cells, 1) == (10**5 + 1) ** 2
    assert cells.tolist() == [10**5 + 1] * 2


def test_a_kernel_that_cannot_be_compiled_says_why(install, first_start):
    broken = install(faulty="@kernel\ndef broken(x):\n    return x.nothing").broken
    with pytest.raises(TypingError, match="nothing"):
        broken(1)


SPINNING = """
class Both(NamedTuple):
    cells: np.ndarray
    total: float

@kernel
def spin(cells, rounds):
    total = 0.0
    for i in range(rounds):
        total += np.sqrt(i + total)
    return Both(cells[1:], total)
"""
INTERRUPTING = """
import _thread, threading, numpy, spinning
spinning.spin(numpy.ones(3), 1)
try:
    threading.Timer(0.05, _thread.interrupt_main).start()
    while True:
        spinning.spin(numpy.ones(3), 10**7)
except KeyboardInterrupt:
    raise SystemExit(130)
"""


def test_an_interrupt_inside_a_kernel_is_a_plain_keyboard_interrupt(install):
    folder = Path(install(spinning=SPINNING).__file__).parent
    script = f"import sys; sys.path.append({str(folder)!r})\n{INTERRUPTING}"
    ended = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=120)
    assert (ended.returncode, ended.stderr) == (130, b"")
