"""The colours of every view. Orange, blue and magenta stay apart under common colour blindness."""

from dataclasses import dataclass
from typing import Literal

from patterngen.patterns.pattern import Kind

Theme = Literal["light", "dark"]

FONT = "Helvetica, Arial, sans-serif"
SIGNS: dict[Kind, str] = {"repetitive": "↻", "concurrent": "∥"}
EXCESS_SIGN = "▲"


@dataclass(frozen=True)
class Palette:
    background: str
    surface: str
    text: str
    muted: str
    line: str
    grid: str
    silent: str
    accent: str
    repetitive: str
    concurrent: str
    kept: str
    added: str
    excess: str
    sync: str
    log: str
    model: str
    series: tuple[str, ...]
    """For models; none of them looks like the hue of a kind."""

    def hue(self, kind: Kind) -> str:
        return self.repetitive if kind == "repetitive" else self.concurrent


PALETTES: dict[Theme, Palette] = {
    "light": Palette(
        background="#ffffff",
        surface="#f6f8fa",
        text="#1b2430",
        muted="#5a6675",
        line="#7d8896",
        grid="#e1e6ec",
        silent="#2b3440",
        accent="#1b2430",
        repetitive="#c75300",
        concurrent="#0b6cb8",
        kept="#ccd5df",
        added="#00805e",
        excess="#9c1458",
        sync="#a5dcb9",
        log="#ffd84d",
        model="#7a4bb5",
        series=("#008768", "#b2479a", "#3d4856", "#8f7400", "#6a5acd"),
    ),
    "dark": Palette(
        background="#0e1117",
        surface="#1c222c",
        text="#eef1f5",
        muted="#a0abb9",
        line="#8490a0",
        grid="#2c3440",
        silent="#525e6e",
        accent="#ffffff",
        repetitive="#f59440",
        concurrent="#56b0f0",
        kept="#3d4856",
        added="#3ecfa0",
        excess="#ff6fa5",
        sync="#1f6647",
        log="#f2cc45",
        model="#8455c2",
        series=("#3ecfa0", "#e58fd0", "#d5dce5", "#e3cf4f", "#a79bf5"),
    ),
}


def mix(start: str, end: str, share: float) -> str:
    """The colour that lies `share` of the way from `start` to `end`.

    >>> mix("#000000", "#ff8000", 0.5)
    '#804000'
    """
    pairs = zip(bytes.fromhex(start[1:]), bytes.fromhex(end[1:]), strict=True)
    return "#" + bytes(round(a + (b - a) * share) for a, b in pairs).hex()


def tint(palette: Palette, hue: str, share: float) -> str:
    """A fill for a share of a scale: the least is still seen, and text reads on the deepest."""
    return mix(palette.surface, hue, 0.1 + 0.45 * min(share, 1))
