"""A Petri net as SVG, with what it loses drawn over a layout that never moves.

The viewer relies on these attributes of the root: `data-layout` is equal while coordinates stay,
`data-focus` is the box around what is marked, and `data-start` is the initial place.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import lru_cache

from patterngen.layout.geometry import Box, Point, around
from patterngen.measure.results import Finding, ModelResult
from patterngen.net import Net
from patterngen.patterns.pattern import Demand
from patterngen.views.drawing import net_parts
from patterngen.views.drawing.legend import legend_below
from patterngen.views.drawing.net_layout import NetLayout, layout_of
from patterngen.views.drawing.overlay import Points, curve, nearest, place_ghosts
from patterngen.views.drawing.shapes import rectangle, svg
from patterngen.views.findings import activity_losses, finding_for, loss_scale, unfulfilled
from patterngen.views.markup import Markup, numbers, tag
from patterngen.views.text.shortfalls import missing_links
from patterngen.views.theme import PALETTES, Theme

GHOSTS_ALWAYS_SHOWN = 12
LINKS_SHOWN = 8


def net_svg(
    net: Net,
    model: ModelResult | None = None,
    *,
    chosen: Demand | None = None,
    activity: str | None = None,
    scale: float | None = None,
    added: Collection[str] = (),
    theme: Theme = "light",
    standalone: bool = False,
    excerpt: bool = False,
) -> Markup:
    """Draw `net`, tinted by the losses of `model` on a colour scale that ends at `scale`.

    `chosen` marks a finding, `activity` rings its transitions, and `added` marks places and
    transitions by id. A `standalone` drawing has a size, a background and a legend; an
    `excerpt` shows only the surroundings of what is marked.
    """
    palette, layout = PALETTES[theme], layout_of(net)
    finding = finding_for(model, chosen) if model else None
    losses = activity_losses(model) if model else {}
    scale = scale or loss_scale([model] if model else [])
    marked = dict.fromkeys(finding.activities, finding.kind) if finding else {}

    def draw(name: str | None, label: str, box: Box) -> Markup:
        look = net_parts.Look(
            losses.get(label, {}), scale, marked.get(label), label == activity, name in added
        )
        return net_parts.transition(name, label, box, look, palette)

    spots: dict[str, list[Box]] = {}
    transitions = []
    for t in net.transitions:
        box = layout.boxes[t.id]
        if t.label is not None:
            transitions.append(draw(t.id, t.label, box))
            spots.setdefault(t.label, []).append(box)
    start = layout.boxes[net.initial[0]][:2] if net.initial else (layout.frame.left, layout.frame.y)
    ghosts = _ghosts(layout, spots, model, finding) if model else {}
    spots |= {label: [box] for label, box in ghosts.items()}
    frame = around([layout.frame, *(box.grown(56) for box in ghosts.values())])

    focus = [box for label in marked for box in spots.get(label, ())]
    links = []
    if model and finding and finding.loss > 0:
        badges = (
            net_parts.badge_box(box, kind, loss)
            for label, boxes in spots.items()
            for box in boxes
            for kind, loss in losses.get(label, {}).items()
        )
        others = [*layout.boxes.values(), *ghosts.values(), *badges]
        for title, points in _links(finding, model, spots, others, frame):
            links.append(net_parts.missing(points, finding.kind, title, palette))
            focus += [Box(x, y, 0, 0) for x, y in (points.min(0).tolist(), points.max(0).tolist())]
    focus = focus or [box for name, box in layout.boxes.items() if name in added]

    legend = None
    if excerpt and focus:
        frame = _window(around(focus).grown(40), frame)
    if standalone:
        legend, frame = legend_below(frame, scale or None, bool(added), palette)
    return svg(
        frame,
        rectangle(frame, 0, fill=palette.background) if standalone else None,
        _skeleton(net, frozenset(added), theme),
        *transitions,
        *(draw(None, label, box) for label, box in ghosts.items()),
        *links,
        legend,
        sized=standalone or excerpt,
        class_="pg-net",
        style=f"--pg-width:{frame.width:.0f}px",
        role="group",
        aria_label=f"Petri net of {model.name if model else net.name}",
        data_layout=layout.key,
        data_start=numbers(*start),
        data_focus=numbers(*around(focus).grown(24).corner_and_size) if focus else None,
    )


def _window(focus: Box, frame: Box) -> Box:
    """A part of `frame` that holds `focus` and fills the width of a page."""
    width = min(max(focus.width, 1200), frame.width)
    height = min(max(focus.height, 280), frame.height)
    x = min(max(focus.x, frame.left + width / 2), frame.right - width / 2)
    y = min(max(focus.y, frame.top + height / 2), frame.bottom - height / 2)
    return Box(x, y, width, height)


@lru_cache(maxsize=32)
def _skeleton(net: Net, added: frozenset[str], theme: Theme) -> Markup:
    """All that no finding changes: arcs, places and silent transitions."""
    palette, layout = PALETTES[theme], layout_of(net)
    parts = [net_parts.arc(a, a.source in added or a.target in added, palette) for a in layout.arcs]
    for name in net.places:
        final = max((marking.count(name) for marking in net.finals), default=0)
        tokens, box = net.initial.count(name), layout.boxes[name]
        parts.append(net_parts.place(name, box, tokens, final, name in added, palette))
    for name in (t.id for t in net.transitions if t.label is None):
        parts.append(net_parts.silent(name, layout.boxes[name], name in added, palette))
    return tag("g", *parts)


def _ghosts(
    layout: NetLayout,
    spots: Mapping[str, Sequence[Box]],
    model: ModelResult,
    chosen: Finding | None,
) -> dict[str, Box]:
    """The costliest activities that the net lacks, each near where the log has it."""
    costliest: dict[str, Finding] = {}
    for finding in unfulfilled(model):
        for activity in finding.activities:
            if activity not in spots:
                costliest.setdefault(activity, finding)

    def wanted(finding: Finding) -> Point:
        pattern = model.score.patterns[int(finding.patterns[0])]
        earlier, later = pattern.trace[: pattern.start], pattern.trace[pattern.stop :]
        neighbours = (a for a in (*finding.activities, *earlier[::-1], *later) if a in spots)
        return next((spots[a][0] for a in neighbours), layout.frame)[:2]

    # The chosen finding's own come last, so that they push no other ghost aside.
    shown = [*list(costliest)[:GHOSTS_ALWAYS_SHOWN], *(chosen.activities if chosen else ())]
    return place_ghosts(layout, {a: wanted(costliest[a]) for a in shown if a in costliest})


def _links(
    finding: Finding,
    model: ModelResult,
    spots: Mapping[str, Sequence[Box]],
    others: Sequence[Box],
    frame: Box,
) -> Iterator[tuple[str, Points]]:
    taken = list(others)
    for first, second in missing_links(finding, model)[:LINKS_SHOWN]:
        title, least = f"Missing: {first} concurrent with {second}", 0
        if finding.kind == "repetitive":
            title, least = f"Missing: from {first} on to {second}", 50
        points = curve(*nearest(spots[first], spots[second]), taken, frame, least)
        x, y = points[len(points) // 2].tolist()
        taken.append(Box(x, y, 18, 18))
        yield title, points
