"""A concurrent pattern's partial order as a small graph."""

from patterngen.layout.graph import Node, lay_out
from patterngen.layout.labels import wrapped
from patterngen.patterns.pattern import Piece
from patterngen.views.drawing.shapes import arrow, label, node_for, rectangle, svg
from patterngen.views.markup import Markup, tag
from patterngen.views.theme import PALETTES, Theme, tint

_DOT = Node(8, 8, round=True)


def partial_order_svg(piece: Piece, theme: Theme) -> Markup:
    """An arrow is "comes before"; the dots at both ends stand for the rest of the trace."""
    palette = PALETTES[theme]
    events = piece.trace[piece.start : piece.stop]
    lines = [wrapped(event, 26, 2) for event in events]
    start, end = len(events), len(events) + 1
    tails, heads = {tail for tail, _ in piece.edges}, {head for _, head in piece.edges}
    edges = [
        *((start, event) for event in range(len(events)) if event not in heads),
        *piece.edges,
        *((event, end) for event in range(len(events)) if event not in tails),
    ]
    layout = lay_out([*(node_for(each, padding=6) for each in lines), _DOT, _DOT], edges, gap=14)
    fill = tint(palette, palette.concurrent, 0)
    boxes = (
        tag(
            "g",
            tag("title", event),
            rectangle(box, fill=fill, stroke=palette.concurrent),
            label(box, each, palette.text),
        )
        for event, each, box in zip(events, lines, layout.boxes, strict=False)
    )
    return svg(
        layout.frame.grown(3),
        *(arrow(route.corners, palette.line) for route in layout.routes),
        *boxes,
        *(tag("circle", cx=b.x, cy=b.y, r=4, fill=palette.line) for b in layout.boxes[start:]),
        sized=True,
        class_="pg-partial-order",
        style=f"min-width:{0.75 * layout.frame.width:.0f}px",
        role="img",
        aria_label="The pattern's partial order",
    )
