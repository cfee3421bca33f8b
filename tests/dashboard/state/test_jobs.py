import threading

import pytest

from patterngen.dashboard.state import jobs
from patterngen.dashboard.state.jobs import Job, Stream
from patterngen.dashboard.state.lru_cache import Recent
from patterngen.errors import InputError

LONG = 30


class Endless:
    """Work that reports until it is stopped."""

    def __init__(self):
        self.began, self.stopped = threading.Event(), threading.Event()

    def __call__(self, progress):
        try:
            while True:
                progress("Counting", 0.25)
                self.began.set()
                self.stopped.wait(0.005)
        finally:
            self.stopped.set()


def finished(job):
    assert job.wait(LONG)
    return job


def test_a_job_gives_its_value():
    job = finished(Job("Adding", lambda progress: 1 + 1))
    assert (job.state, job.value) == ("done", 2)


def test_a_job_shows_its_stage_and_stops_when_cancelled():
    work = Endless()
    job = Job("Counting", work)
    assert work.began.wait(LONG)
    assert (job.state, job.stage, job.share) == ("running", "Counting", 0.25)
    job.cancel()
    assert job.state == "cancelled"
    assert work.stopped.wait(LONG)


def test_a_slow_job_holds_up_no_other():
    slow = Job("Slow", Endless())
    assert finished(Job("Quick", lambda progress: "ok")).value == "ok"
    assert slow.state == "running"
    slow.cancel()


def test_a_late_value_of_a_cancelled_attempt_is_ignored():
    gate, entered, threads = threading.Event(), threading.Event(), []

    def work(progress):
        threads.append(threading.current_thread())
        if len(threads) > 1:
            return "new"
        entered.set()
        gate.wait(LONG)
        return "old"

    job = Job("Deaf", work)
    assert entered.wait(LONG)
    job.cancel()
    job.start()
    finished(job)
    gate.set()
    threads[0].join(LONG)
    assert job.value == "new"


@pytest.mark.parametrize(
    ("error", "message", "logged"),
    [
        (InputError("No final marking."), "No final marking.", False),
        (MemoryError(), "out of memory", False),
        (KeyError("secret"), "Something went wrong", True),
    ],
)
def test_a_failure_becomes_a_plain_message(error, message, logged, caplog):
    def work(progress):
        raise error

    job = finished(Job("Failing", work))
    assert job.state == "failed"
    assert message in str(job.error)
    assert "secret" not in str(job.error)
    assert ("secret" in caplog.text) == logged


def test_past_the_bound_a_job_waits_its_turn(monkeypatch):
    monkeypatch.setattr(jobs, "_slots", threading.BoundedSemaphore(1))
    work = Endless()
    first = Job("First", work)
    assert work.began.wait(LONG)
    second = Job("Second", lambda progress: "ran")
    assert not second.wait(0.3)
    first.cancel()
    assert finished(second).value == "ran"


def test_a_stream_shows_results_before_it_ends():
    gate, yielded = threading.Event(), threading.Event()

    def work(progress):
        yield 1
        yielded.set()
        gate.wait(LONG)
        yield 2

    stream = Stream("Counting", work)
    assert yielded.wait(LONG)
    assert (stream.state, stream.items) == ("running", [1])
    gate.set()
    assert finished(stream).items == [1, 2]


def test_the_cache_lets_go_of_what_was_used_longest_ago():
    dropped = []
    cache = Recent(2, on_drop=dropped.append)
    for key in "abac":
        cache.get(key, key.upper)
    assert dropped == ["B"]
    assert cache.get("a", lambda: "made again") == "A"
