"""A model as SVG, in either notation, with what it loses drawn over a layout that never moves.

The viewer relies on these attributes of the root: `data-layout` is equal while coordinates stay,
`data-focus` is the box around what is marked and `data-lead` its first part, `data-start` is where
runs start, and `data-length` is the width that the model has in one row.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import lru_cache

from patterngen.layout.geometry import Box, Point, around
from patterngen.layout.labels import narrow
from patterngen.measure.results import Finding, ModelResult
from patterngen.net import Net
from patterngen.patterns.pattern import Demand
from patterngen.views.drawing.legend import Key, legend_below
from patterngen.views.drawing.model import bpmn_parts, net_parts
from patterngen.views.drawing.model.bpmn_scene import bpmn_scene
from patterngen.views.drawing.model.marks import Marks, marks_of_change
from patterngen.views.drawing.model.overlay import Points, curve, nearest, place_ghosts
from patterngen.views.drawing.model.scene import (
    CONTAINERS,
    NOTATIONS,
    Figure,
    Notation,
    Scene,
    overlaid,
    petri_scene,
)
from patterngen.views.drawing.shapes import rectangle, svg
from patterngen.views.findings import activity_losses, finding_for, loss_scale, unfulfilled
from patterngen.views.markup import Markup, numbers, tag
from patterngen.views.text.shortfalls import missing_links
from patterngen.views.theme import PALETTES, Theme

GHOSTS_ALWAYS_SHOWN = 12
LINKS_SHOWN = 8
PAGE = 1400
"""The width of a row whose labels can be read on a small laptop, or on paper turned sideways."""
_FIGURES = {"place": net_parts.place, "silent": net_parts.silent, **bpmn_parts.FIGURES}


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
    excess: Collection[str] = (),
    removed: Collection[str] = (),
    before: Net | None = None,
    ringed: Collection[str] = (),
    notation: Notation = "petri",
    room: int | None = PAGE,
) -> Markup:
    """Draw `net`, tinted by the losses of `model` on a colour scale that ends at `scale`.

    `chosen` marks a finding. `activity` rings its transitions, and so does `ringed`, which the view
    also goes to. `added`, `removed` and `excess` mark places and transitions by id. A Petri net
    also shows, as removed, what only the net `before` has. Rows are at most `room` wide.
    A `standalone` drawing has a size, a background and a legend; an `excerpt` shows only the
    surroundings of what is marked.
    """
    marks = Marks(frozenset(added), frozenset(removed), frozenset(excess))
    if before and notation == "petri":
        net, marks = overlaid(before, net), marks_of_change(before, net, marks)
    palette = PALETTES[theme]
    scene = bpmn_scene(net, room) if notation == "bpmn" else petri_scene(net, room)
    name = model.name if model else net.name
    model = None if scale == 0 else model
    finding = finding_for(model, chosen) if model else None
    losses = activity_losses(model) if model else {}
    scale = scale or loss_scale([model] if model else [])
    marked = dict.fromkeys(finding.activities, finding.kind) if finding else {}

    tasks = [figure for figure in scene.figures if figure.activity is not None]
    ghosts = _ghosts(scene, _spots(tasks), model, finding) if model else []
    spots = _spots(tasks + ghosts)
    frame = around([scene.frame, *(ghost.box.grown(26) for ghost in ghosts)])

    def draw(figure: Figure) -> Markup:
        label = figure.activity or ""
        selected = label == activity or label in ringed
        look = net_parts.Look(
            losses.get(label, {}), scale, marked.get(label), selected, marks.role(figure)
        )
        return net_parts.transition(figure, look, palette)

    focus = [box for label in (*marked, *ringed) for box in spots.get(label, ())]
    links = []
    if model and finding and finding.loss > 0:
        badges = (
            net_parts.badge_box(box, kind, loss)
            for label, boxes in spots.items()
            for box in boxes
            for kind, loss in losses.get(label, {}).items()
        )
        solid = (f.box for f in (*scene.figures, *ghosts) if f.kind not in CONTAINERS)
        for title, points in _links(finding, model, spots, [*solid, *badges], frame):
            links.append(net_parts.missing(points, finding.kind, title, palette))
            focus += [Box(x, y, 0, 0) for x, y in (points.min(0).tolist(), points.max(0).tolist())]
    focus = focus or _with_a_role(scene, marks)

    legend = None
    if excerpt and focus:
        frame = _window(around(focus).grown(40), frame)
    if standalone:
        key = Key(scale, bool(marks.added), bool(marks.removed), bool(marks.excess), notation)
        legend, frame = legend_below(frame, key, palette)
    starts = (f.box for f in scene.figures if f.tokens[0] or f.kind == "start")
    return svg(
        frame,
        rectangle(frame, 0, fill=palette.background) if standalone else None,
        _skeleton(scene, marks, theme),
        *map(draw, tasks + ghosts),
        *links,
        legend,
        sized=standalone or excerpt,
        class_="pg-net",
        style=f"--pg-width:{frame.width:.0f}px",
        role="group",
        aria_label=f"{NOTATIONS[notation]} of {name}",
        data_notation=notation,
        data_layout=scene.key,
        data_length=numbers(scene.length),
        data_start=numbers(*next(starts, scene.frame)[:2]),
        data_lead=numbers(*focus[0][:2]) if focus else None,
        data_focus=numbers(*around(focus).grown(20).corner_and_size) if focus else None,
    )


def _spots(figures: Sequence[Figure]) -> dict[str, list[Box]]:
    spots: dict[str, list[Box]] = {}
    for figure in figures:
        spots.setdefault(figure.activity or "", []).append(figure.box)
    return spots


def _with_a_role(scene: Scene, marks: Marks) -> list[Box]:
    corners = (Box(*at, 0, 0) for arc in scene.arcs if marks.role(arc) for at in arc.corners)
    return [*(figure.box for figure in scene.figures if marks.role(figure)), *corners]


def _window(focus: Box, frame: Box) -> Box:
    """A part of `frame` that holds `focus` and fills the width of a page."""
    width = min(max(focus.width, PAGE), frame.width)
    height = min(max(focus.height, 280), frame.height)
    x = min(max(focus.x, frame.left + width / 2), frame.right - width / 2)
    y = min(max(focus.y, frame.top + height / 2), frame.bottom - height / 2)
    return Box(x, y, width, height)


@lru_cache(maxsize=32)
def _skeleton(scene: Scene, marks: Marks, theme: Theme) -> Markup:
    """All that no finding's loss changes: the arcs, and the figures that are no activities."""
    palette = PALETTES[theme]
    roles = {figure.id: marks.role(figure) for figure in scene.figures}
    signs = {f.id for f in scene.figures if roles[f.id] and f.kind != "place"}
    # Arcs share lines, so marked ones go on top.
    arcs = (
        net_parts.arc(arc, marks.role(arc), palette, signs.isdisjoint((arc.source, arc.target)))
        for arc in sorted(scene.arcs, key=lambda arc: marks.role(arc) is not None)
    )
    under: list[Markup] = []
    over: list[Markup] = []
    for figure in scene.figures:
        if figure.activity is None:
            drawn = _FIGURES[figure.kind](figure, roles[figure.id], palette)
            (under if figure.kind in CONTAINERS else over).append(drawn)
    return tag("g", *under, *arcs, *over)


def _ghosts(
    scene: Scene,
    spots: Mapping[str, Sequence[Box]],
    model: ModelResult,
    chosen: Finding | None,
) -> list[Figure]:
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
        return next((spots[a][0] for a in neighbours), scene.frame)[:2]

    # The chosen finding's own come last, so that they push no other ghost aside.
    shown = [*list(costliest)[:GHOSTS_ALWAYS_SHOWN], *(chosen.activities if chosen else ())]
    boxes = place_ghosts(scene, {a: wanted(costliest[a]) for a in shown if a in costliest})
    return [Figure(a, "ghost", frozenset(), a, narrow(a), box=box) for a, box in boxes.items()]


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
            title, least = f"Missing: from {first} on to {second}", 30
        points = curve(*nearest(spots[first], spots[second]), taken, frame, least)
        x, y = points[len(points) // 2].tolist()
        taken.append(Box(x, y, 18, 18))
        yield title, points
