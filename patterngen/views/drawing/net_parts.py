"""Places, transitions, arcs and missing links, as SVG."""

from collections.abc import Mapping
from typing import NamedTuple

from patterngen.layout.geometry import Box
from patterngen.layout.labels import text_width, wrapped
from patterngen.patterns.pattern import Kind
from patterngen.views.drawing.net_layout import Arc
from patterngen.views.drawing.overlay import GHOST_CAPTION, Points
from patterngen.views.drawing.shapes import arrow, arrowhead, label, rectangle, text
from patterngen.views.findings import KINDS, NOUNS
from patterngen.views.markup import Attributes, Markup, joined, numbers, tag
from patterngen.views.text.numbers import counted, figure, spelled
from patterngen.views.theme import SIGNS, Palette, mix, tint

DASHES = "6 4"


class Look(NamedTuple):
    """How one visible transition or ghost stands out."""

    losses: Mapping[Kind, float]
    scale: float
    marked: Kind | None = None
    selected: bool = False
    added: bool = False


def place(name: str, box: Box, tokens: int, final: int, added: bool, palette: Palette) -> Markup:
    """`final` is the most tokens that a final marking has here."""
    centre = {"cx": box.x, "cy": box.y}
    stroke = palette.added if added else palette.text if tokens or final else palette.line
    roles = [f"starts with {counted(tokens, 'token')}"] * bool(tokens)
    roles += [f"ends with {counted(final, 'token')}"] * bool(final)
    outline: Attributes = {"stroke": stroke, "stroke_width": 2.5 if added else 1.3}
    fill = tint(palette, palette.added, 0.4) if added else palette.background
    count = tokens or final
    return tag(
        "g",
        tag("title", ", ".join([f"Place {name}", *roles])),
        tag("circle", **centre, r=box.width / 2, fill=fill, **outline),
        tag("circle", **centre, r=box.width / 2 - 4, fill="none", **outline) if final else None,
        tag("circle", **centre, r=5, fill=palette.text) if tokens == 1 else None,
        text(box[:2], str(count), palette.text, 11) if count > 1 else None,
        class_=_classes("pg-place", added=added),
        data_id=name,
    )


def silent(name: str, box: Box, added: bool, palette: Palette) -> Markup:
    fill, stroke = (palette.added,) * 2 if added else (palette.silent, palette.line)
    return tag(
        "g",
        tag("title", f"Silent transition {name}"),
        _halo(box, palette.added) if added else None,
        rectangle(box, 2, fill=fill, stroke=stroke),
        class_=_classes("pg-silent", added=added),
        data_id=name,
    )


def transition(name: str | None, activity: str, box: Box, look: Look, palette: Palette) -> Markup:
    """A visible transition; without a `name`, the ghost of an activity that the model lacks."""
    ghost = name is None
    kinds = [kind for kind in KINDS if kind in look.losses]
    hue = palette.added if look.added else palette.hue(look.marked) if look.marked else None
    heaviest = max(kinds, key=look.losses.__getitem__, default=None)
    faint = mix(palette.line, palette.hue(heaviest), 0.6) if heaviest else palette.line
    outline = rectangle(
        box,
        fill="none",
        stroke=hue or faint,
        stroke_width=2.5 if hue else 1.3,
        stroke_dasharray="4 3" if ghost else None,
    )
    ring = rectangle(box.grown(5), 10, fill="none", stroke=palette.accent, stroke_width=2)
    tip = [activity, *["Not in the model"] * ghost]
    tip += [f"In findings that lose {spelled(look.losses[k])} to {NOUNS[k]}" for k in kinds]
    return tag(
        "g",
        tag("title", "\n".join(tip)),
        _halo(box, hue) if hue else None,
        rectangle(box, fill=palette.background) if ghost else _fill(box, kinds, look, palette),
        outline,
        ring if look.selected else None,
        label(box._replace(y=box.y - 7 * ghost), wrapped(activity), palette.text),
        text((box.x, box.bottom - 16), GHOST_CAPTION, palette.text, 10) if ghost else None,
        *(_badge(box, kind, look.losses[kind], palette) for kind in kinds),
        class_=_classes(
            "pg-transition",
            ghost=ghost,
            marked=look.marked is not None,
            selected=look.selected,
            added=look.added,
        ),
        data_id=name,
        data_activity=activity,
        font_style="italic" if ghost else None,
        role="button",
        tabindex=0,
        cursor="pointer",
    )


def _fill(box: Box, kinds: list[Kind], look: Look, palette: Palette) -> Markup:
    """One tint, or repetition on the left and concurrency on the right."""
    tints = [tint(palette, palette.hue(kind), look.losses[kind] / look.scale) for kind in kinds]
    plain = tint(palette, palette.added, 0.4) if look.added else palette.surface
    whole = rectangle(box, fill=tints[0] if tints else plain)
    if len(tints) < 2:
        return whole
    across, down = box.width / 2 - 6, box.height - 12
    half = f"M{numbers(box.x, box.top)}h{across:g}q6 0 6 6v{down:g}q0 6-6 6h{-across:g}z"
    return joined(whole, tag("path", d=half, fill=tints[1]))


def badge_box(box: Box, kind: Kind, loss: float) -> Box:
    """On a right corner, leaving the left for a loop."""
    width = text_width(figure(loss), 10) + 20
    left = max(box.right - width + 6, box.left + 24)
    return Box(left + width / 2, box.top - 2 if kind == "repetitive" else box.bottom + 2, width, 14)


def _badge(box: Box, kind: Kind, loss: float, palette: Palette) -> Markup:
    """The loss in figures, so that neither kind nor size rests on colour alone."""
    content, pill = f"{SIGNS[kind]} {figure(loss)}", badge_box(box, kind, loss)
    return joined(
        rectangle(pill, 7, fill=palette.background, stroke=palette.hue(kind), stroke_width=0.8),
        text(pill[:2], content, palette.hue(kind), 10, font_style="normal"),
    )


def _halo(box: Box, hue: str) -> Markup:
    return rectangle(box.grown(6), 11, fill=hue, fill_opacity=0.25)


def arc(drawn: Arc, added: bool, palette: Palette) -> Markup:
    line = arrow(drawn.route, palette.added, 2.2) if added else arrow(drawn.route, palette.line)
    if drawn.weight == 1:
        return line
    points = drawn.route.points
    before, after = points[(len(points) - 1) // 2], points[len(points) // 2]
    at = ((before[0] + after[0]) / 2, (before[1] + after[1]) / 2 - 9)
    return joined(line, text(at, str(drawn.weight), palette.text, 11, class_="pg-weight"))


def missing(points: Points, kind: Kind, title: str, palette: Palette) -> Markup:
    """A dashed arc for a missing loop, or a dashed link for missing concurrency."""
    hue = palette.hue(kind)
    kept = [*points[: -1 : max(1, len(points) // 50)], points[-1]]
    # It lies over transitions, and must not take their clicks.
    line = {
        "pointer_events": "none",
        "points": numbers(*(value for point in kept for value in point)),
        "fill": "none",
    }
    start, middle, end = ((x, y) for x, y in points[[0, len(points) // 2, -1]].tolist())
    if kind == "repetitive":
        x, y = points[max(len(points) - 4, 0)]
        ends = arrowhead((x, y), end, hue, 11)
    else:
        ends = joined(*(tag("circle", cx=x, cy=y, r=3.5, fill=hue) for x, y in (start, end)))
    sign = joined(
        tag("circle", cx=middle[0], cy=middle[1], r=9, fill=hue),
        text(middle, SIGNS[kind], palette.background, 12, font_weight="bold"),
    )
    return tag(
        "g",
        tag("title", title),
        tag("polyline", **line, stroke=palette.background, stroke_width=6, stroke_opacity=0.75),
        tag("polyline", **line, stroke=hue, stroke_width=2.4, stroke_dasharray=DASHES),
        ends,
        sign,
        class_="pg-missing pg-marked",
    )


def _classes(base: str, **flags: bool) -> str:
    return " ".join([base, *(f"pg-{name}" for name, on in flags.items() if on)])
