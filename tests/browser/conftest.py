"""One Chromium and one dashboard for all browser tests; each test is a new visitor."""

import os
from urllib.parse import urlsplit

import pytest

from benchmarks import browser_driver
from benchmarks.browser_driver import COUNTING, Tab

# A model named Slow is scored only once a file "go" is in the server's folder, and one named
# Endless never; Broken hits a bug.
TROUBLE = """
import os, time

def troubled(patterns, net, *, progress, score=measure.score, **options):
    while net.name == "Endless" or (net.name == "Slow" and not os.path.exists("go")):
        progress("Taking its time", 0.4)
        time.sleep(0.05)
    if net.name == "Broken":
        raise KeyError("an internal detail")
    return score(patterns, net, progress=progress, **options)

measure.score = troubled
"""


@pytest.fixture(scope="session")
def browser():
    if browser_driver.find_chromium() is None:
        reason = "no browser: put chromium on PATH, or name one in PATTERNGEN_CHROMIUM"
        if os.environ.get("CI", "").lower() == "true":
            pytest.fail(reason)
        pytest.skip(reason)
    with browser_driver.chromium() as running:
        yield running


@pytest.fixture(scope="session")
def server(browser):
    with browser_driver.server(prelude=COUNTING + TROUBLE) as running:
        yield running


@pytest.fixture(scope="session")
def window(browser, server):
    """Tabs that share a process and its compiled scripts open twice as fast. One keeps it alive."""
    context = browser.new_context()
    context.new_page().goto(f"{server.url}/_stcore/health")
    return context


@pytest.fixture
def visit(browser, window):
    """Opens an address as a new visitor. No visit may see a traceback or leave this machine."""
    tabs, faults = [], []

    def watch(request):
        address = urlsplit(request.url)
        if address.scheme in ("http", "https") and address.hostname != "127.0.0.1":
            faults.append(request.url)

    def open_tab(url, own_browser=False):
        tab = Tab(browser if own_browser else window)
        tabs.append(tab)
        tab.page.on("request", watch)
        tab.page.on("pageerror", lambda error: faults.append(error.message))
        tab.open(url)
        return tab

    yield open_tab
    for tab in tabs:
        faults += tab.page.get_by_test_id("stException").all_inner_texts()
        tab.page.close()
    assert faults == []


@pytest.fixture
def tab(visit, server):
    return visit(server.url)
