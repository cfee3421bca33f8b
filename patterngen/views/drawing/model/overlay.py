"""Finding room on a fixed layout for what a model lacks: ghosts and dashed curves."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from math import dist

import numpy as np
from numpy.typing import NDArray

from patterngen.layout.geometry import Box, Point, around
from patterngen.layout.labels import narrow
from patterngen.views.drawing.model.scene import CONTAINERS, Scene
from patterngen.views.drawing.shapes import node_for

Points = NDArray[np.float64]

GHOST_CAPTION = "not in model"

_GRID = 16
_REACH = 30
"""How many steps of the grid a ghost may lie from where it belongs."""
_BENDS = (0, *(side * bend for bend in (30, 50, 70, 95, 120, 150, 190, 240) for side in (1, -1)))


def place_ghosts(scene: Scene, wanted: Mapping[str, Point]) -> dict[str, Box]:
    """For each activity, the free spot that is nearest to the point where it is wanted."""
    if not wanted:
        return {}
    segments = (
        around([Box(*a, 0, 0), Box(*b, 0, 0)])
        for arc in scene.arcs
        for a, b in pairwise(arc.corners)
    )
    taken = _array([*(f.box for f in scene.figures if f.kind not in CONTAINERS), *segments])
    steps = np.arange(-_REACH, _REACH + 1) * _GRID
    ghosts: dict[str, Box] = {}
    for activity, (x, y) in wanted.items():
        width, height = node_for((*narrow(activity), GHOST_CAPTION))[:2]
        xs, ys = x + steps, y + steps
        near = taken[np.abs(taken[:, 0] - x) < steps[-1] + width + taken[:, 2]]
        across = np.abs(xs[:, None] - near[:, 0]) < (near[:, 2] + width) / 2 + 14
        down = np.abs(ys[:, None] - near[:, 1]) < (near[:, 3] + height) / 2 + 16
        blocked = across.astype(np.float32) @ down.T.astype(np.float32) > 0
        # One beside the drawing would widen it, and so shrink every label.
        blocked[np.abs(xs - scene.frame.x) > max(scene.frame.width - width, 2 * _GRID) / 2] = True
        if blocked.all():
            y = around([scene.frame, *ghosts.values()]).bottom + height
        else:
            distance = np.where(blocked, np.inf, np.hypot(steps[:, None], steps - 1))
            column, row = np.unravel_index(distance.argmin(), distance.shape)
            x, y = float(xs[column]), float(ys[row])
        ghosts[activity] = Box(x, y, width, height)
        taken = np.concatenate([taken, _array([ghosts[activity]])])
    return ghosts


def nearest(firsts: Sequence[Box], seconds: Sequence[Box]) -> tuple[Box, Box]:
    """The closest pair, where several transitions bear the same label."""
    return min(((a, b) for a in firsts for b in seconds), key=lambda p: dist(p[0][:2], p[1][:2]))


def curve(source: Box, target: Box, others: Sequence[Box], frame: Box, least: float) -> Points:
    """Points from the edge of `source` to that of `target`, bent to cross few `others`."""
    # A badge that sits on an end is part of its outline.
    own = {source, target, *(b for b in others if b.overlaps(source) or b.overlaps(target))}
    ends = _array([box.grown(3) for box in own])
    reach = around([source, target]).grown(max(_BENDS) + 100)
    near = (box for box in others if reach.left < box.x < reach.right and box not in own)
    # A tall box is a transition, and a curve that hugs it looks as if it ended there.
    obstacles = _array([box.grown(14 if box.height > 30 else 8) for box in near])
    if source == target:
        drawn = [_self_loop(source, side) for side in (-1, 1)]
    else:
        drawn = [_bent(source, target, bend) for bend in _BENDS if abs(bend) >= least]
    candidates = [points[~_inside(points, ends).any(axis=1)] for points in drawn]

    def trouble(points: Points) -> float:
        if len(points) < 2:
            return np.inf
        outside = not _inside(points, _array([frame.grown(-4)])).all()
        cramped = _length(points) < 44
        crossed = obstacles[_inside(points, obstacles).any(axis=0), 2:].prod(axis=1).sum()
        # The sign of its kind sits at the middle.
        covering = _inside(points[[len(points) // 2]], obstacles).any()
        return float(
            crossed + 3000 * covering + 1e6 * outside + 5000 * cramped + 3 * _length(points)
        )

    return min(candidates, key=trouble)


def _length(points: Points) -> float:
    return float(np.linalg.norm(np.diff(points, axis=0), axis=1).sum())


def _self_loop(box: Box, side: int) -> Points:
    edge, reach = box.y + side * box.height / 2, side * 32
    x = box.left + min(box.width / 4, 22)
    corners = ((x + 6, edge), (x + 34, edge + reach), (x - 34, edge + reach), (x - 6, edge))
    return _along(corners, 40)


def _bent(source: Box, target: Box, bend: float) -> Points:
    start, end = np.array(source[:2]), np.array(target[:2])
    along = (end - start) / max(dist(start, end), 1)
    # Upwards first, whichever way the curve runs.
    aside = np.array([along[1], -along[0]]) * (1 if along[0] >= 0 else -1) * bend * 4 / 3
    lead = (end - start) / 10
    count = int(np.clip(dist(start, end) / 4, 100, 400))
    return _along([start, start + lead + aside, end - lead + aside, end], count)


def _along(controls: Sequence[Point] | Sequence[Points], count: int) -> Points:
    """Points on a cubic curve."""
    t = np.linspace(0, 1, count)[:, None]
    weights = np.hstack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])
    return weights @ np.array(controls, np.float64)


def _array(boxes: Sequence[Box]) -> Points:
    return np.array(boxes, dtype=np.float64).reshape(-1, 4)


def _inside(points: Points, boxes: Points) -> NDArray[np.bool_]:
    """Per point and box."""
    across = np.abs(points[:, :1] - boxes[:, 0]) < boxes[:, 2] / 2
    return across & (np.abs(points[:, 1:] - boxes[:, 1]) < boxes[:, 3] / 2)
