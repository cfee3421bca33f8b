"""Keeping the labels of a scatter chart off each other, which Plotly does not do."""

from collections.abc import Sequence
from html import unescape

from patterngen.layout.geometry import Box, Point
from patterngen.layout.labels import text_width

# The unit square of a narrow chart, in pixels; a wider one only has more room.
_WIDTH, _HEIGHT = 340, 240
_PLOT = Box(_WIDTH / 2, _HEIGHT / 2 - 12, _WIDTH + 36, _HEIGHT + 44)
_DIRECTIONS = ((0, -1), (0, 1), (1, 0), (-1, 0), (1, -1), (-1, -1), (1, 1), (-1, 1))


def label_offsets(points: Sequence[Point], labels: Sequence[str]) -> list[Point]:
    """For points in the unit square, the pixels right and down to the centre of each label."""
    dots = [Box(x * _WIDTH, (1 - y) * _HEIGHT, 10, 10) for x, y in points]
    taken = list(dots)
    for dot, label in zip(dots, labels, strict=True):
        rows = [unescape(row) for row in label.split("<br>")]
        width, height = max(text_width(row, 12) for row in rows) + 6, 14 * len(rows)
        candidates = [
            Box(dot.x + right * (width / 2 + gap), dot.y + down * (height / 2 + gap), width, height)
            for gap in (9, 24, 44, 70, 100)
            for right, down in _DIRECTIONS
        ]
        taken.append(min(candidates, key=lambda box: _trouble(box, dot, taken)))
    boxes = taken[len(dots) :]
    return [(box.x - dot.x, box.y - dot.y) for dot, box in zip(dots, boxes, strict=True)]


def _trouble(box: Box, dot: Box, taken: Sequence[Box]) -> int:
    """The area that a label and the line to its dot hide, or that sticks out of the plot."""
    line = [
        Box(dot.x + (box.x - dot.x) * n / 12, dot.y + (box.y - dot.y) * n / 12, 3, 3)
        for n in range(12)
    ]
    hidden = sum(
        _overlap(part, other) for other in taken if other is not dot for part in (box, *line)
    )
    outside = box.width * box.height - _overlap(box, _PLOT)
    return round(2 * outside + hidden)


def _overlap(a: Box, b: Box) -> float:
    across = min(a.right, b.right) - max(a.left, b.left)
    down = min(a.bottom, b.bottom) - max(a.top, b.top)
    return max(across, 0) * max(down, 0)
