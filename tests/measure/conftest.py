import pytest

from patterngen.alignment import automaton
from patterngen.measure import warm_up


@pytest.fixture
def limits(monkeypatch):
    """Lower the engine's limits, to force small cases down the ways that hard ones take."""
    warm_up()

    def lower(name, value):
        monkeypatch.setattr(f"patterngen.{name}", value)
        automaton._outcome.cache_clear()

    yield lower
    automaton._outcome.cache_clear()


@pytest.fixture(params=["automaton", "markings", "search"])
def way(request, limits):
    """Each way in which the engine aligns."""
    if request.param == "markings":
        limits("alignment.automaton._minimal", lambda states: None)
    if request.param == "search":
        limits("alignment.automaton.MOST_STATES", 0)
    return request.param
