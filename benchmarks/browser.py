"""How quickly the dashboard answers, in Chromium.

    python -m benchmarks.browser DATA [start] [clicks] [crowd]

DATA is the folder with `logs/`, `models/` and `expected.json`. It exits with 1 if a result is wrong
or a click scores anything again. Memory is read from /proc, so it is reported on Linux only.
"""

import argparse
import json
import re
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

from playwright.sync_api import Browser, Locator

from benchmarks.browser_driver import COUNTING, Server, Tab, chromium, server
from benchmarks.measuring import pairs_in

ROUNDS = 9
CROWD = ("BPIC12", "RTFMP", "SEPSIS", "BPIC14_f", "BPIC15_3f")

# Clicks, and counts until `selector` matches something new and a frame has been painted.
# It is timed inside the page, so that Playwright's own round trips do not count.
_TIMED_CLICK = """async (button, selector) => {
  const roots = () => [document, ...[...document.querySelectorAll('.stBidiComponent *')]
    .map((element) => element.shadowRoot).filter(Boolean)];
  const state = () => roots().flatMap((root) => [...root.querySelectorAll(selector)])
    .map((element) => element.textContent).join();
  const frame = () => new Promise((resume) => requestAnimationFrame(() => setTimeout(resume)));
  const before = state(), start = performance.now();
  button.click();
  while (!state() || state() === before) {
    if (performance.now() - start > 60000) throw new Error(`Nothing new in ${selector}`);
    await frame();
  }
  await frame();
  return (performance.now() - start) / 1000;
}"""
_EVIDENCE = ".markup:has(.pg-moves)"
_RESULT_OF = {
    "Data": '.st-key-page-data [class*="st-key-model-"]',
    "Compare": "[data-name=net-right] svg.pg-net",
    "Diagnose": "[data-name=net] svg.pg-net",
    "Patterns": _EVIDENCE,
}


def start(browser: Browser, data: Path) -> None:
    """From starting the process to the first page, with the browser already open."""
    seconds = []
    for _ in range(5):
        tab = Tab(browser)
        began = time.perf_counter()
        with server() as running:
            tab.page.goto(running.url)
            tab.part("sample-claims").wait_for()
            seconds.append(time.perf_counter() - began)
        tab.page.close()
    _report("start to first page", seconds)


def clicks(browser: Browser, data: Path) -> None:
    """BPIC12 with all its lifecycle events, and two scored models."""
    with server(prelude=COUNTING) as running:
        tab = _visitor(browser, running, data, "BPIC12")
        tab.upload(*_models(data, "BPIC12"))
        tab.go("Compare")
        _check(tab, data, "BPIC12")
        computed = running.computations()

        tab.go("Diagnose")
        findings = tab.part("findings").get_by_role("option")
        _report(
            "choose a finding", [_timed(tab, findings.nth(n + 1), _EVIDENCE) for n in range(ROUNDS)]
        )
        _report("switch the matching", [_switch_matching(tab, n) for n in range(ROUNDS)])
        seconds: dict[str, list[float]] = {title: [] for title in _RESULT_OF}
        for _ in range(ROUNDS):
            for title, selector in _RESULT_OF.items():
                seconds[title].append(_timed(tab, tab.link(title), selector))
        _report("switch page", [value for values in seconds.values() for value in values])
        for title, values in seconds.items():
            _report(f"  to {title}", values)
        charts = []
        for _ in range(ROUNDS):
            tab.go("Data")
            charts.append(_timed(tab, tab.link("Compare"), ".st-key-differences .barlayer"))
        _report("  to Compare's last chart", charts)
        _compare_clicks(tab)

        again = running.computations() - computed
        print(f"computations: {computed} to load, {again} for all clicks")
        if again or not computed:
            raise SystemExit("Clicks must score nothing again.")


def _compare_clicks(tab: Tab) -> None:
    """Each is timed until the lower model shows it."""
    lower = "[data-name=net-right] "
    differences = tab.part("contrasts").get_by_role("option")
    rounds = range(min(ROUNDS, differences.count()))
    _report(
        "Compare: choose a difference",
        [_timed(tab, differences.nth(n), lower + ".pg-selected") for n in rounds],
    )
    switches = tab.part("net-left").locator("button[data-notation]")
    _report(
        "Compare: switch the notation",
        [_timed(tab, switches.nth((n + 1) % 2), lower + "svg.pg-net") for n in range(ROUNDS + 1)],
    )


def crowd(browser: Browser, data: Path) -> None:
    """Five visitors score two models each at once, while a sixth switches the matching."""
    with server() as running:
        bystander = Tab(browser)
        bystander.open(running.url)
        bystander.load_sample("running-example")
        bystander.go("Diagnose")
        _report("a click, server idle", [_switch_matching(bystander, n + 1) for n in range(6)])
        idle = _memory(running, "VmRSS")
        tabs = {name: _visitor(browser, running, data, name) for name in CROWD}
        for name, tab in tabs.items():
            # The overlap oracle refuses these logs, so nothing is scored until all can start.
            tab.select("Concurrency oracle", "Overlap")
            tab.upload(*_models(data, name))
            tab.go("Compare")
            tab.page.get_by_role("button", name="Reset the settings").wait_for()

        began = time.perf_counter()
        for tab in tabs.values():
            tab.page.get_by_role("button", name="Reset the settings").dispatch_event("click")
        seconds: list[float] = []
        while not seconds or any(not tab.part("net-right").count() for tab in tabs.values()):
            seconds.append(_switch_matching(bystander, len(seconds) + 1))
        print(f"{'ten models scored and shown':28} {time.perf_counter() - began:6.2f} s")
        _report("a click, server busy", seconds)
        for name, tab in tabs.items():
            tab.settle()
            _check(tab, data, name)
        print(f"server memory: {idle} idle, {_memory(running, 'VmHWM')} at its peak")


def _visitor(browser: Browser, running: Server, data: Path, name: str) -> Tab:
    tab = Tab(browser)
    tab.open(running.url)
    tab.upload(data / "logs" / f"{name}.xes.gz")
    if name == "BPIC12":
        tab.page.get_by_text("Reading options").click()
        tab.select("Lifecycle events", "Keep all")
        tab.press("Read with these options")
    return tab


def _models(data: Path, name: str) -> list[Path]:
    return [data / "models" / f"{name}_{miner}.pnml" for miner in ("sm", "im")]


def _check(tab: Tab, data: Path, name: str) -> None:
    """The downloaded scores against the known ones."""
    tab.press("Download")
    found = json.loads(tab.download("get-result")[1])["models"]
    tab.page.keyboard.press("Escape")
    wanted = {
        pair.model.stem: pair.expected["partial"]["generalization"]
        for pair in pairs_in(data)
        if pair.model in _models(data, name)
    }
    scores = {model["name"]: round(model["generalization"], 6) for model in found}
    if scores != wanted or not all(model["exact"] for model in found):
        raise SystemExit(f"{name}: found {scores}, expected {wanted}")
    print(f"{name}: {scores}, as expected")


def _switch_matching(tab: Tab, turn: int) -> float:
    other = ("Interleavings", "Partial")[turn % 2]
    return _timed(tab, tab.part("matching").get_by_text(other), ".ui-figures")


def _timed(tab: Tab, button: Locator, selector: str) -> float:
    seconds = float(button.evaluate(_TIMED_CLICK, selector))
    tab.settle()
    return seconds


def _memory(running: Server, field: str) -> str:
    status = Path(f"/proc/{running.pid}/status")
    found = status.exists() and re.search(rf"{field}:\s*(\d+)", status.read_text(encoding="ascii"))
    return f"{int(found[1]) // 1024} MB" if found else "unknown"


def _report(what: str, seconds: list[float]) -> None:
    print(
        f"{what:28} {median(seconds):6.2f} s median of {len(seconds)}, at most {max(seconds):.2f} s"
    )


def main() -> None:
    parts: dict[str, Callable[[Browser, Path], None]] = {
        part.__name__: part for part in (start, clicks, crowd)
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}; by default all")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"unknown part: {', '.join(sorted(unknown))}")
    with chromium() as browser:
        for name in arguments.parts or parts:
            parts[name](browser, arguments.data.resolve())


if __name__ == "__main__":
    main()
