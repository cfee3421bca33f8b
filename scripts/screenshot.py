"""Makes docs/screenshot.png, the README's picture, from the simulated sample.

python -m scripts.screenshot
"""

from benchmarks.browser_driver import ROOT, Tab, chromium, server


def main() -> None:
    target = ROOT / "docs" / "screenshot.png"
    with chromium() as browser, server() as running:
        tab = Tab(browser, size=(1920, 1080))
        tab.open(running.url)
        tab.load_sample("claims")
        tab.go("Compare")
        tab.page.wait_for_timeout(1000)  # The viewers tell their width, and are wrapped to it.
        tab.settle()
        tab.page.mouse.move(1000, 10)
        tab.page.screenshot(path=target, animations="disabled")
    print(f"Wrote {target}")


if __name__ == "__main__":
    main()
