"""Drives the dashboard in Chromium, for the browser tests, the benchmark and the screenshot."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from playwright.sync_api import Browser, BrowserContext, Locator, expect, sync_playwright

ROOT = Path(__file__).resolve().parent.parent
PATIENCE_MS = 180_000
"""Long enough for the kernels to compile on a busy machine."""

_BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome")
_FLAGS = (
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--process-per-site",
)
_LAUNCH = "from patterngen.dashboard.launch import launch; launch(port={port}, browser=False)"
COUNTING = """
from patterngen import measure, patterns

def counted(work):
    def call(*args, **options):
        print("computing", work.__name__, flush=True)
        return work(*args, **options)
    return call

measure.score, patterns.find_patterns = counted(measure.score), counted(patterns.find_patterns)
"""
"""A prelude for `server` that makes `Server.computations` count."""
# Streamlit is briefly idle between a click and the run that it causes, so rest must last.
_AT_REST = """async () => {
  const busy = () => !document.querySelector('[data-test-script-state="notRunning"]')
    || document.querySelector('.ui-job, [data-testid="stSkeleton"], [data-testid="stFileChip"]')
    || !document.querySelector('[class*="st-key-page-"]');
  for (let calm = 0; calm < 6; calm++) {
    if (busy()) return false;
    await new Promise((resume) => setTimeout(resume, 50));
  }
  return true;
}"""


def find_chromium() -> str | None:
    """The browser that PATTERNGEN_CHROMIUM names, or else one on PATH."""
    named = os.environ.get("PATTERNGEN_CHROMIUM")
    return next(filter(None, map(shutil.which, [named] if named else _BROWSERS)), None)


@contextmanager
def chromium() -> Iterator[Browser]:
    path = find_chromium()
    if path is None:
        raise SystemExit("No Chromium found: put it on PATH or set PATTERNGEN_CHROMIUM.")
    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=_FLAGS)


@dataclass(frozen=True)
class Server:
    url: str
    pid: int
    output: Path

    def computations(self) -> int:
        """How often patterns were found or a model was scored, under the prelude `COUNTING`."""
        return self.output.read_text(encoding="utf-8").count("computing ")


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


def server(*, by_streamlit: bool = False, prelude: str = "") -> AbstractContextManager[Server]:
    """This checkout's dashboard on a free port. `prelude` is Python to run first."""
    port = free_port()
    arguments = ["-c", f"{prelude}\n{_LAUNCH.format(port=port)}"]
    if by_streamlit:
        flags = (f"--server.port={port}", "--server.headless=true")
        arguments = ["-m", "streamlit", "run", str(ROOT / "app.py"), *flags]
    return serving([sys.executable, *arguments], port, {**os.environ, "PYTHONPATH": str(ROOT)})


@contextmanager
def serving(
    command: Sequence[str], port: int, env: Mapping[str, str] | None = None
) -> Iterator[Server]:
    """Run a command that serves `port`, in an empty folder."""
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder) / "output.txt"
        with output.open("wb") as sink:
            process = subprocess.Popen(command, cwd=folder, env=env, stdout=sink, stderr=sink)
        try:
            _wait_for(port, process, output)
            yield Server(f"http://127.0.0.1:{port}", process.pid, output)
        finally:
            process.kill()
            process.wait()


def _wait_for(port: int, process: subprocess.Popen[bytes], output: Path) -> None:
    deadline = time.monotonic() + PATIENCE_MS / 1000
    while process.poll() is None and time.monotonic() < deadline:
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.02)
    raise RuntimeError(f"The dashboard did not start:\n{output.read_text(encoding='utf-8')}")


class Tab:
    """One visitor. Given a `Browser`, they have cookies, storage and a cache of their own."""

    def __init__(
        self,
        browser: Browser | BrowserContext,
        size: tuple[int, int] = (1366, 768),
        theme: Literal["light", "dark"] = "light",
    ) -> None:
        self.page = browser.new_page()
        self.page.set_viewport_size({"width": size[0], "height": size[1]})
        self.page.emulate_media(color_scheme=theme)
        self.page.set_default_timeout(60_000)

    @property
    def headline(self) -> Locator:
        return self.page.locator(".ui-headline")

    def part(self, key: str) -> Locator:
        """The element that the dashboard made with this key."""
        return self.page.locator(f".st-key-{key}")

    def link(self, title: str) -> Locator:
        return self.page.get_by_test_id("stTopNavLink").filter(has_text=title).first

    def settle(self) -> None:
        """Wait until the page is drawn and no work is under way."""
        deadline = time.monotonic() + PATIENCE_MS / 1000
        while not self.page.evaluate(_AT_REST):
            if time.monotonic() > deadline:
                raise TimeoutError(f"The page stays busy:\n{self.page.inner_text('body')}")
            self.page.wait_for_timeout(100)

    def open(self, url: str) -> None:
        self.page.goto(url)
        self.settle()

    def go(self, title: str, settle: bool = True) -> None:
        self.link(title).click()
        self.part(f"page-{title.lower()}").wait_for(state="attached")
        if settle:
            self.settle()

    def press(self, label: str, settle: bool = True) -> None:
        self.page.get_by_role("button", name=label).first.click()
        if settle:
            self.settle()

    def select(self, label: str, option: str) -> None:
        self.page.get_by_role("combobox", name=label).first.click()
        self.page.get_by_role("option", name=option, exact=True).click()
        self.settle()

    def upload(self, *paths: Path, settle: bool = True) -> None:
        used = self.page.locator('[class*="st-key-upload-"] input[type=file]').element_handle()
        used.set_input_files(paths)
        # The dashboard replaces the uploader once it has taken the files.
        self.page.wait_for_function("input => !input.isConnected", arg=used)
        if settle:
            self.settle()

    def load_sample(self, key: str) -> None:
        self.part(f"sample-{key}").get_by_role("button").click()
        self.part("loaded").locator(".ui-heading").wait_for(timeout=PATIENCE_MS)
        self.settle()

    def download(self, key: str) -> tuple[str, bytes]:
        """The name and content of the file behind the button with this key."""
        with self.page.expect_download() as started:
            self.part(key).get_by_role("button").click()
        return started.value.suggested_filename, Path(started.value.path()).read_bytes()
