"""Install patterngen outside the checkout, and see that its command opens the dashboard.

    python -m scripts.check_install [--git]

It is installed from a wheel, or with `--git` from the last commit, into a new environment that
borrows this one's other packages.
"""

import os
import subprocess
import sys
import sysconfig
import tempfile
import venv
from pathlib import Path

from playwright.sync_api import expect

from benchmarks.browser_driver import ROOT, Tab, chromium, free_port, serving
from patterngen.samples import SAMPLES

_SAMPLES_ARE_INSIDE = """
import pathlib, sys, patterngen.samples as samples
for sample in samples.SAMPLES:
    for path in (sample.log, *dict(sample.models).values()):
        assert path.is_file() and path.is_relative_to(pathlib.Path(sys.prefix).resolve()), path
"""


def install(folder: Path, from_git: bool) -> Path:
    """Returns the new environment's folder of commands."""
    source = f"git+{ROOT.as_uri()}"
    if not from_git:
        _run(sys.executable, "-m", "build", "--outdir", folder, ROOT)
        source = str(next(folder.glob("*.whl")))
    venv.create(folder / "env")
    paths = sysconfig.get_paths("venv", {"base": folder / "env", "platbase": folder / "env"})
    commands = Path(paths["scripts"])
    python = commands / Path(sys.executable).name
    _run(sys.executable, "-m", "pip", "--python", python, "install", "--no-deps", source)
    # A folder named in a .pth file has its own .pth files ignored, so the checkout stays unseen.
    borrowed = Path(paths["purelib"]) / "borrowed.pth"
    borrowed.write_text(sysconfig.get_path("purelib"), encoding="utf-8")
    _run(python, "-I", "-c", _SAMPLES_ARE_INSIDE)
    return commands


def main() -> None:
    os.environ.pop("PYTHONPATH", None)
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        command = install(Path(folder), "--git" in sys.argv[1:]) / "patterngen"
        port = free_port()
        with serving([str(command), "--no-browser", f"--port={port}"], port) as server:
            tab = Tab(browser)
            tab.open(server.url)
            for sample in SAMPLES:
                expect(tab.part("page-data")).to_contain_text(sample.title)
            tab.load_sample("running-example")
            tab.go("Diagnose")
            expect(tab.headline).to_contain_text("0.86")
            expect(tab.page.locator("svg.pg-net")).to_have_count(1)
    print("The installed command opens the dashboard and scores its sample.")


def _run(*command: str | Path) -> None:
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)


if __name__ == "__main__":
    main()
