"""Places, transitions, arcs and missing links, as SVG."""

from collections.abc import Mapping
from itertools import pairwise
from math import dist
from typing import NamedTuple

from patterngen.layout.geometry import Box, Point
from patterngen.layout.labels import text_width
from patterngen.patterns.pattern import Kind
from patterngen.views.drawing.model.marks import Role, hue_of
from patterngen.views.drawing.model.overlay import GHOST_CAPTION, Points
from patterngen.views.drawing.model.scene import Arc, Figure
from patterngen.views.drawing.shapes import arrow, arrowhead, label, rectangle, text
from patterngen.views.findings import KINDS, NOUNS
from patterngen.views.markup import Attributes, Markup, joined, numbers, tag
from patterngen.views.text.numbers import counted, spelled
from patterngen.views.text.numbers import figure as figure_text
from patterngen.views.theme import EXCESS_SIGN, SIGNS, Palette, mix, tint

DASHES = "6 4"


class Look(NamedTuple):
    """How one visible transition or ghost stands out."""

    losses: Mapping[Kind, float]
    scale: float
    marked: Kind | None = None
    selected: bool = False
    role: Role | None = None


def place(figure: Figure, role: Role | None, palette: Palette) -> Markup:
    box, (tokens, final), hue = figure.box, figure.tokens, hue_of(role, palette)
    centre = {"cx": box.x, "cy": box.y}
    facts = [f"starts with {counted(tokens, 'token')}"] * bool(tokens)
    facts += [f"ends with {counted(final, 'token')}"] * bool(final)
    count = tokens or final
    line = outline(role, palette.text if count else palette.line, palette)
    fill = tint(palette, hue, 0.4) if hue and role != "removed" else palette.background
    return group(
        "pg-place",
        figure,
        role,
        tag("title", ", ".join([f"Place {figure.id}", *facts])),
        tag("circle", **centre, r=box.width / 2, fill=fill, **line),
        tag("circle", **centre, r=box.width / 2 - 4, fill="none", **line) if final else None,
        tag("circle", **centre, r=4.5, fill=palette.text) if tokens == 1 else None,
        text(box[:2], str(count), palette.text, 11) if count > 1 else None,
    )


def silent(figure: Figure, role: Role | None, palette: Palette) -> Markup:
    box, hue = figure.box, hue_of(role, palette)
    fill = palette.background if role == "removed" else hue or palette.silent
    return group(
        "pg-silent",
        figure,
        role,
        tag("title", f"Silent transition {figure.id}"),
        _halo(box, hue) if hue and role != "removed" else None,
        rectangle(box, 2, fill=fill, stroke=hue or palette.line),
        sign(role, (box.x + 8, box.top - 2), palette),
    )


def transition(figure: Figure, look: Look, palette: Palette) -> Markup:
    """A visible transition or a task, or the ghost of an activity that the model lacks."""
    box, ghost = figure.box, figure.kind == "ghost"
    kinds = [kind for kind in KINDS if kind in look.losses]
    hue = hue_of(look.role, palette) or (palette.hue(look.marked) if look.marked else None)
    heaviest = max(kinds, key=look.losses.__getitem__, default=None)
    faint = mix(palette.line, palette.hue(heaviest), 0.6) if heaviest else palette.line
    radius = box.height / 2 if figure.name_box else 6
    border = rectangle(
        box,
        radius,
        fill="none",
        stroke=hue or faint,
        stroke_width=2.5 if hue else 1.3,
        stroke_dasharray="4 3" if ghost or look.role == "removed" else None,
    )
    ring = rectangle(box.grown(4), radius + 3, fill="none", stroke=palette.accent, stroke_width=2)
    tip = [figure.activity or "", *["Not in the model"] * ghost]
    tip += [f"In findings that lose {spelled(look.losses[k])} to {NOUNS[k]}" for k in kinds]
    plain = rectangle(box, fill=palette.background)
    words = figure.name_box or box._replace(y=box.y - 7 * (ghost or figure.marker == "loop"))
    return tag(
        "g",
        tag("title", "\n".join(tip)),
        _halo(box, hue) if hue else None,
        plain if ghost else _fill(box, radius, kinds, look, palette),
        border,
        ring if look.selected else None,
        label(words, figure.lines, palette.muted if look.role == "removed" else palette.text),
        text((box.x, box.bottom - 13), GHOST_CAPTION, palette.text, 10) if ghost else None,
        text((box.x, box.bottom - 9), "↺", palette.text) if figure.marker == "loop" else None,
        *(_badge(box, kind, look.losses[kind], palette) for kind in kinds),
        sign(look.role, (box.left + 2, box.top), palette),
        class_=_classes(
            "pg-transition",
            look.role,
            ghost=ghost,
            marked=look.marked is not None,
            selected=look.selected,
        ),
        data_id=None if ghost else figure.id,
        data_activity=figure.activity,
        font_style="italic" if ghost else None,
        role="button",
        tabindex=0,
        cursor="pointer",
    )


def group(name: str, figure: Figure, role: Role | None, *children: str | None) -> Markup:
    return tag("g", *children, class_=_classes(name, role), data_id=figure.id)


def outline(role: Role | None, plain: str, palette: Palette) -> Attributes:
    return {
        "stroke": hue_of(role, palette) or plain,
        "stroke_width": 2.2 if role else 1.3,
        "stroke_dasharray": "4 3" if role == "removed" else None,
    }


def sign(role: Role | None, at: Point, palette: Palette) -> Markup | None:
    """So that excess and removal do not rest on colour alone."""
    if role not in ("excess", "removed"):
        return None
    cross = f"M{numbers(at[0] - 3, at[1] - 3)}l6 6m0-6l-6 6"
    return joined(
        tag("circle", cx=at[0], cy=at[1], r=7.5, fill=palette.excess),
        text((at[0], at[1] - 0.7), EXCESS_SIGN, palette.background, 8)
        if role == "excess"
        else tag("path", d=cross, stroke=palette.background, stroke_width=1.8),
    )


def _fill(box: Box, radius: float, kinds: list[Kind], look: Look, palette: Palette) -> Markup:
    """One tint, or repetition on the left and concurrency on the right."""
    tints = [tint(palette, palette.hue(kind), look.losses[kind] / look.scale) for kind in kinds]
    hue = None if look.role == "removed" else hue_of(look.role, palette)
    plain = tints[0] if tints else palette.surface
    whole = rectangle(box, radius, fill=tint(palette, hue, 0.3) if hue else plain)
    if len(tints) < 2 or hue or radius != 6:
        return whole
    across, down = box.width / 2 - 6, box.height - 12
    half = f"M{numbers(box.x, box.top)}h{across:g}q6 0 6 6v{down:g}q0 6-6 6h{-across:g}z"
    return joined(whole, tag("path", d=half, fill=tints[1]))


def badge_box(box: Box, kind: Kind, loss: float) -> Box:
    """On a right corner, leaving the left for a loop."""
    width = text_width(figure_text(loss), 10) + 20
    left = max(box.right - width + 4, box.left + 12)
    return Box(left + width / 2, box.top - 2 if kind == "repetitive" else box.bottom + 2, width, 14)


def _badge(box: Box, kind: Kind, loss: float, palette: Palette) -> Markup:
    """The loss in figures, so that neither kind nor size rests on colour alone."""
    content, pill = f"{SIGNS[kind]} {figure_text(loss)}", badge_box(box, kind, loss)
    return joined(
        rectangle(pill, 7, fill=palette.background, stroke=palette.hue(kind), stroke_width=0.8),
        text(pill[:2], content, palette.hue(kind), 10, font_style="normal"),
    )


def _halo(box: Box, hue: str) -> Markup:
    return rectangle(box.grown(5), 10, fill=hue, fill_opacity=0.25)


def arc(drawn: Arc, role: Role | None, palette: Palette, signed: bool = False) -> Markup:
    """A `signed` arc bears its role's sign, since no figure at its ends does."""
    if not drawn.is_flow:
        points = numbers(*(value for corner in drawn.corners for value in corner))
        return tag("polyline", points=points, fill="none", stroke=palette.line, stroke_dasharray=2)
    hue, dashes = hue_of(role, palette), "5 4" if role == "removed" else None
    line = arrow(drawn.corners, hue or palette.line, 2.2 if hue else 1.2, dashes)
    (x0, y0), (x1, y1) = max(pairwise(drawn.corners), key=lambda ends: dist(*ends))
    x, y = (x0 + x1) / 2, (y0 + y1) / 2
    if drawn.caption:
        line = joined(line, text((x, y - 9), drawn.caption, palette.text, 11, class_="pg-weight"))
    return tag(
        "g",
        line,
        sign(role, (x, y), palette) if signed else None,
        class_=f"pg-arc pg-{role}-arc" if role else "pg-arc",
        data_from=drawn.source,
        data_to=drawn.target,
    )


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
    badge = joined(
        tag("circle", cx=middle[0], cy=middle[1], r=9, fill=hue),
        text(middle, SIGNS[kind], palette.background, 12, font_weight="bold"),
    )
    return tag(
        "g",
        tag("title", title),
        tag("polyline", **line, stroke=palette.background, stroke_width=6, stroke_opacity=0.75),
        tag("polyline", **line, stroke=hue, stroke_width=2.4, stroke_dasharray=DASHES),
        ends,
        badge,
        class_="pg-missing pg-marked",
    )


def _classes(base: str, role: Role | None, **flags: bool) -> str:
    names = [role, *(name for name, on in flags.items() if on)]
    return " ".join([base, *(f"pg-{name}" for name in names if name)])
