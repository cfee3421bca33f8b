"""The logs and models that come with patterngen."""

import re
from dataclasses import dataclass
from pathlib import Path

from patterngen.locations import app_root
from patterngen.settings import Settings


@dataclass(frozen=True)
class Sample:
    key: str
    title: str
    description: str
    log: Path
    models: tuple[tuple[str, Path], ...]
    """Each model's name and file."""
    settings: Settings


def _models(folder: Path, *names: str) -> tuple[tuple[str, Path], ...]:
    return tuple((name, folder / f"{re.sub(r'[ ,]', '_', name.lower())}.pnml") for name in names)


_DATA = app_root() / "sample_data"
_NINE_NETS = _models(
    _DATA / "anti_alignment",
    "Generating",
    "Single trace",
    "Flower",
    "Distinct traces",
    "G,H parallel",
    "G,H self loops",
    "D self loop",
    "All parallel",
    "Round robin",
)

SAMPLES = (
    Sample(
        "claims",
        "Insurance claims (simulated)",
        "3,000 simulated claims with rework and parallel checks. Split Miner's model and "
        "Inductive Miner's fail in different places.",
        _DATA / "claims" / "claims.xes.gz",
        _models(_DATA / "claims", "Split Miner", "Inductive Miner"),
        Settings(),
    ),
    Sample(
        "running-example",
        "The paper's running example",
        "Four activities and one net, small enough to follow by hand. The settings are the "
        "paper's, which give its 0.86.",
        _DATA / "running_example" / "running_example.xes.gz",
        _models(_DATA / "running_example", "Running example"),
        Settings(oracle="local", occurrence=0, balance=1, matching="interleavings"),
    ),
    Sample(
        "nine-nets",
        "Nine nets, original log",
        "The anti-alignment data set: five variants, and nine nets that range from a single "
        "trace to a flower. No noise filter.",
        _DATA / "anti_alignment" / "original.xes.gz",
        _NINE_NETS,
        Settings(noise=0),
    ),
    Sample(
        "nine-nets-concurrent",
        "Nine nets, concurrent log",
        "The same nine nets against a log in which D, F, G and H happen in every order. "
        "No noise filter.",
        _DATA / "anti_alignment" / "concurrent.xes.gz",
        _NINE_NETS,
        Settings(noise=0),
    ),
)
