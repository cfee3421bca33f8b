"""The key to a net's colours and lines, for a page and for a saved drawing."""

from collections.abc import Iterator
from typing import NamedTuple

from patterngen.layout.geometry import Box, around
from patterngen.layout.labels import text_width
from patterngen.views.drawing.model.bpmn_parts import FIGURES
from patterngen.views.drawing.model.net_parts import DASHES, sign
from patterngen.views.drawing.model.scene import Figure, Notation
from patterngen.views.drawing.shapes import arrowhead, rectangle, svg, text
from patterngen.views.findings import KINDS, NOUNS
from patterngen.views.markup import Attributes, Markup, fragment, joined, numbers, tag
from patterngen.views.text.numbers import figure
from patterngen.views.theme import PALETTES, SIGNS, Palette, Theme, tint

_WIDE, _NARROW = Box(18, 9, 36, 18), Box(26, 9, 20, 18)
_ROW = 24
_BPMN = {"xor": "One way", "and": "All ways", "start": "Start", "end": "End"}


class Key(NamedTuple):
    """What a legend explains. Without a `scale` it leaves out all that belongs to losses."""

    scale: float | None = None
    added: bool = False
    removed: bool = False
    excess: bool = False
    notation: Notation = "petri"


def legend_html(key: Key, theme: Theme) -> Markup:
    """A line that wraps."""
    return fragment(_line(key, theme), theme)


def legend_body(
    scale: float | None, added: bool = False, theme: Theme = "light", excess: bool = False
) -> Markup:
    """`legend_html` for a Petri net, without style."""
    return _line(Key(scale, added, excess=excess), theme)


def _line(key: Key, theme: Theme) -> Markup:
    entries = (
        tag("span", svg(room, icon, sized=True, aria_hidden="true"), caption)
        for room, icon, caption in _entries(key, PALETTES[theme])
    )
    return tag("div", *entries, class_="pg-legend")


def legend_below(frame: Box, key: Key, palette: Palette) -> tuple[Markup, Box]:
    """The legend in rows under `frame`, and the frame that holds both."""
    left = frame.left + 24
    right = max(frame.right - 24, left + 420)
    x, y, parts = left, frame.bottom, []
    for room, icon, caption in _entries(key, palette):
        width = room.width + text_width(caption, 12) + 26
        if x + width > right:
            x, y = left, y + _ROW
        words = text((room.right + 6, room.y), caption, palette.muted, 12, text_anchor="start")
        parts.append(tag("g", icon, words, transform=f"translate({numbers(x - room.left, y)})"))
        x += width
    return joined(*parts), around([frame, Box(right, y + _ROW, 48, 24)])


def _entries(key: Key, palette: Palette) -> Iterator[tuple[Box, Markup, str]]:
    box = Box(18, 9, 26, 15)
    if key.scale:
        for kind in KINDS:
            steps = (
                rectangle(
                    Box(4.5 + 9 * n, 9, 9, 14), 0, fill=tint(palette, palette.hue(kind), n / 3)
                )
                for n in range(4)
            )
            yield (
                _WIDE,
                joined(*steps),
                f"{SIGNS[kind]} Loss to {NOUNS[kind]}, up to {figure(key.scale)}",
            )
        head = arrowhead((0, 9), (36, 9), palette.repetitive, 10)
        yield _WIDE, joined(_dashed(palette.repetitive), head), "Missing loop"
        dots = (tag("circle", cx=x, cy=9, r=3.5, fill=palette.concurrent) for x in (4, 32))
        yield _WIDE, joined(_dashed(palette.concurrent), *dots), "Missing concurrency"
        ghost = rectangle(box, 4, fill="none", stroke=palette.line, stroke_dasharray="4 3")
        yield _WIDE, ghost, "Not in the model"
    if key.added:
        fill = tint(palette, palette.added, 0.4)
        yield (
            _WIDE,
            rectangle(box, 4, fill=fill, stroke=palette.added, stroke_width=2),
            "Added or changed",
        )
    if key.removed:
        yield _WIDE, joined(_dashed(palette.excess), sign("removed", (16, 9), palette)), "Removed"
    if key.excess:
        line = tag("path", d="M2 9H34", stroke=palette.excess, stroke_width=2.2)
        yield _WIDE, joined(line, sign("excess", (18, 9), palette)), "Allows too much"
    if key.notation == "bpmn":
        for kind_of_figure, caption in _BPMN.items():
            drawn = Figure("", kind_of_figure, frozenset(), box=Box(26, 9, 17, 17))
            yield _NARROW, FIGURES[kind_of_figure](drawn, None, palette), caption
        return
    yield (
        _NARROW,
        rectangle(Box(28, 9, 7, 16), 2, fill=palette.silent, stroke=palette.line),
        "Silent",
    )
    ring: Attributes = {"cx": 26, "cy": 9, "stroke": palette.text}
    outer = tag("circle", **ring, r=8, fill="none")
    yield _NARROW, joined(outer, tag("circle", **ring, r=2.5, fill=palette.text)), "Start"
    yield _NARROW, joined(outer, tag("circle", **ring, r=5, fill="none")), "End"


def _dashed(hue: str) -> Markup:
    return tag("path", d="M2 9H30", stroke=hue, stroke_width=2.4, stroke_dasharray=DASHES)
