"""The figures of a BPMN diagram that are no activity of the model, as SVG."""

from collections.abc import Callable

from patterngen.layout.geometry import Box
from patterngen.views.drawing.model.bpmn_scene import EVENTS, GATEWAYS
from patterngen.views.drawing.model.marks import Role, hue_of
from patterngen.views.drawing.model.net_parts import group, outline, sign
from patterngen.views.drawing.model.scene import Figure
from patterngen.views.drawing.shapes import LINE_HEIGHT, label, rectangle
from patterngen.views.markup import Markup, numbers, tag
from patterngen.views.theme import Palette, tint

MEANINGS = {
    "xor": "Exclusive gateway: one of the ways",
    "and": "Parallel gateway: all of the ways",
    "or": "Inclusive gateway: one or more of the ways",
    "event-based": "Event-based gateway: the way whose event comes first",
    "complex": "Complex gateway",
    "start": "Start",
    "end": "End",
    "catch": "Waits for an event",
    "throw": "Causes an event",
    "boundary": "Boundary event",
}
# Drawn around the origin, for a figure that is 28 wide.
_CROSS, _PLUS = "M-4-4l8 8m0-8l-8 8", "M-6 0h12M0-6v12"
_RING = "M-6 0a6 6 0 1 0 12 0a6 6 0 1 0-12 0"
_SYMBOLS = {
    "xor": _CROSS,
    "and": _PLUS,
    "or": _RING,
    "complex": _CROSS + _PLUS,
    "event-based": "M0-6l5.7 4.1-2.2 6.8h-7l-2.2-6.8z",
    "timer": f"{_RING}M0-4v4h3",
    "message": "M-6-4h12v8h-12zl6 4 6-4",
    "error": "M-5 5l3-10 4 6 3-6-3 10-4-6z",
    "escalation": "M0-6l4 11-4-4-4 4z",
    "signal": "M0-6l5.5 10h-11z",
    "link": "M-5-2h5v-3l5 5-5 5v-3h-5z",
    "cancel": _CROSS,
    "terminate": _RING,
}


def gateway(figure: Figure, role: Role | None, palette: Palette) -> Markup:
    box = figure.box
    corners = numbers(box.left, box.y, box.x, box.top, box.right, box.y, box.x, box.bottom)
    # Parallel gateways are filled: at a glance, + and x are hard to tell apart.
    filled = figure.kind == "and" and not role
    fill = palette.silent if filled else _fill(role, palette)
    ink = "#ffffff" if filled else hue_of(role, palette) or palette.text
    return _named(
        figure,
        role,
        palette,
        tag("polygon", points=corners, fill=fill, **outline(role, palette.line, palette)),
        _symbol(figure.kind, box, ink, 2),
    )


def event(figure: Figure, role: Role | None, palette: Palette) -> Markup:
    box, line = figure.box, outline(role, palette.text, palette)
    centre, radius = {"cx": box.x, "cy": box.y}, box.height / 2
    between = figure.kind not in ("start", "end")
    if figure.kind == "end":
        line["stroke_width"], radius = 3.4, radius - 1
    return _named(
        figure,
        role,
        palette,
        tag("circle", **centre, r=radius, fill=_fill(role, palette), **line),
        tag("circle", **centre, r=radius - 3, fill="none", **line) if between else None,
        _symbol(figure.marker, box, palette.text, 1.1),
    )


def _container(figure: Figure, role: Role | None, palette: Palette) -> Markup:
    box = figure.box
    if figure.kind == "subprocess":
        heading = box._replace(y=box.top + 4 + LINE_HEIGHT * len(figure.lines) / 2)
        radius, name = 8, label(heading, figure.lines, palette.muted)
    else:
        upright = f"translate({numbers(box.left + 15, box.y)}) rotate(-90)"
        words = label(Box(0, 0, 0, 0), figure.lines, palette.muted)
        radius, name = 0, tag("g", words, transform=upright)
    border = rectangle(box, radius, fill="none", stroke=palette.line, stroke_width=0.8)
    return group(f"pg-{figure.kind}", figure, None, border, name)


def _silent_task(figure: Figure, role: Role | None, palette: Palette) -> Markup:
    line = outline(role, palette.line, palette)
    body = rectangle(figure.box, 6, fill=_fill(role, palette), **line)
    words = label(figure.box, figure.lines, palette.muted)
    return group("pg-silent", figure, role, tag("title", f"Silent: {figure.name}"), body, words)


def _remark(figure: Figure, role: Role | None, palette: Palette) -> Markup:
    """Data, a note, or the name of a flow: none of them orders anything."""
    box = figure.box
    down = f"v{box.height:g}"
    path = {
        "data": f"M{numbers(box.left, box.top)}{down}H{box.right:g}V{box.top + 9:g}l-9-9z",
        "note": f"M{numbers(box.left + 10, box.top)}h-10{down}h10",
    }.get(figure.kind)
    return group(
        f"pg-{figure.kind}-remark",
        figure,
        None,
        tag("title", figure.name),
        tag("path", d=path, fill="none", stroke=palette.line) if path else None,
        label(figure.name_box or box, figure.lines, palette.muted),
    )


def _named(figure: Figure, role: Role | None, palette: Palette, *body: Markup | None) -> Markup:
    return group(
        f"pg-{'gateway' if figure.kind in GATEWAYS else 'event'} pg-{figure.kind}",
        figure,
        role,
        tag("title", f"{figure.name}\n{MEANINGS[figure.kind]}".strip()),
        *body,
        label(figure.name_box, figure.lines, palette.muted) if figure.name_box else None,
        sign(role, (figure.box.left + 1, figure.box.top + 1), palette),
    )


def _symbol(name: str, box: Box, ink: str, width: float) -> Markup | None:
    if name not in _SYMBOLS:
        return None
    moved = f"translate({numbers(box.x, box.y)}) scale({numbers(box.height / 28)})"
    fill = ink if name == "terminate" else "none"
    return tag("path", d=_SYMBOLS[name], transform=moved, fill=fill, stroke=ink, stroke_width=width)


def _fill(role: Role | None, palette: Palette) -> str:
    hue = hue_of(role, palette)
    return tint(palette, hue, 0.3) if hue and role != "removed" else palette.background


FIGURES: dict[str, Callable[[Figure, Role | None, Palette], Markup]] = {
    **dict.fromkeys(GATEWAYS, gateway),
    **dict.fromkeys(EVENTS, event),
    **dict.fromkeys(("pool", "lane", "subprocess"), _container),
    **dict.fromkeys(("data", "note", "caption"), _remark),
    "task": _silent_task,
}
