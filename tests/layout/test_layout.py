import random
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations, pairwise

import pytest

from patterngen.io.models.read import read_model
from patterngen.layout import graph, levels
from patterngen.layout.geometry import Box, around
from patterngen.layout.graph import Node, lay_out
from patterngen.layout.labels import narrow
from patterngen.layout.wrapping import wrap
from patterngen.views.drawing.model.scene import petri_scene
from tests.outside import DATA, needs_data

SHAPES = (
    Node(70, 44),
    Node(18, 18, round=True),
    Node(8, 20, minor=True),
    Node(30, 30, diamond=True),
)


def process(size, seed):
    """A chain with skips, loops and edges from a node to itself."""
    rng = random.Random(seed)
    edges = list(pairwise(range(size)))
    for tail in rng.choices(range(size), k=size // 2):
        edges.append((tail, min(max(tail + rng.choice((-4, -1, 0, 2, 3, 25)), 0), size - 1)))
    return rng.choices(SHAPES, k=size), list(dict.fromkeys(edges))


def check(boxes, lines, edges, tidy=True):
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
    for line, (tail, head) in zip(lines, edges, strict=True):
        assert boxes[tail].grown(0.1).overlaps(Box(*line[0], 0, 0))
        assert boxes[head].grown(0.1).overlaps(Box(*line[-1], 0, 0))
        for a, b in pairwise(line) if tidy and tail != head else ():
            assert a[0] == b[0] or a[1] == b[1]
            segment = around([Box(*a, 0, 0), Box(*b, 0, 0)])
            assert {n for n, box in enumerate(boxes) if box.overlaps(segment)} <= {tail, head}


def corners(layout):
    return [route.corners for route in layout.routes]


@pytest.mark.parametrize("seed", range(6))
def test_arcs_join_their_own_ends_and_cross_no_box_in_one_row_or_several(seed):
    nodes, edges = process(36, seed)
    flat = lay_out(nodes, edges)
    rows = wrap(flat, 700)
    assert rows.frame.width < 750 < flat.frame.width / 2
    for layout in (flat, rows):
        check(layout.boxes, corners(layout), edges)


def test_rows_read_like_text_and_end_where_few_arcs_pass():
    edges = [*pairwise(range(12)), (4, 7), (4, 6)]
    boxes = wrap(lay_out([SHAPES[0]] * 12, edges), 800).boxes
    starts = [n for n, (a, b) in enumerate(pairwise(boxes), 1) if b.x < a.x]
    # The middle lies among the skips.
    assert starts in ([4], [7], [8]) and boxes[starts[0]].top > boxes[0].bottom


@needs_data
@pytest.mark.parametrize("name", ["SEPSIS_sm", "BPIC15_2f_im", "receipt_sm"])
def test_no_line_in_a_real_net_suggests_a_false_arc(name):
    scene = petri_scene(read_model(DATA / "models" / f"{name}.pnml"), 1400)
    number = {figure.id: n for n, figure in enumerate(scene.figures)}
    edges = [(number[arc.source], number[arc.target]) for arc in scene.arcs]
    check([f.box for f in scene.figures], [arc.corners for arc in scene.arcs], edges)
    segments = [
        (arc, around([Box(*a, 1, 1), Box(*b, 1, 1)]), a[0] == b[0])
        for arc in scene.arcs
        for a, b in pairwise(arc.corners)
    ]
    for (one, first, upright), (other, second, also) in combinations(segments, 2):
        if upright == also and first.overlaps(second):
            assert one.source == other.source or one.target == other.target


def test_a_graph_that_would_stall_graphviz_is_laid_out_without_it(monkeypatch):
    nodes, edges = process(200, 0)
    monkeypatch.setattr(levels, "PATIENCE", 0.001)
    late = lay_out(nodes, edges)
    check(late.boxes, corners(late), edges, tidy=False)
    monkeypatch.setattr(graph, "MOST_ITEMS", 100)
    monkeypatch.setattr(graph, "levels_of", None)
    assert lay_out(nodes, edges) == late


def test_a_large_graph_gets_the_same_layout_from_another_process(monkeypatch):
    nodes, edges = process(80, 1)
    with monkeypatch.context() as patched:
        patched.setattr(levels, "_run_here", None)
        apart = lay_out(nodes, edges)
    monkeypatch.setattr(levels, "SMALL", 10**6)
    assert lay_out(nodes, edges) == apart


def test_threads_get_the_same_layouts():
    graphs = [process(12, seed) for seed in range(12)]
    with ThreadPoolExecutor(6) as pool:
        together = list(pool.map(lambda each: lay_out(*each), graphs))
    assert together == [lay_out(*each) for each in graphs]


def test_names_break_into_narrow_lines_and_lose_nothing():
    assert narrow("ER Triage") == ("ER Triage",)
    assert narrow("01_HOOFD_010") == ("01_HOOFD_", "010")
    assert narrow("Send Appeal to Prefecture") == ("Send Appeal", "to Prefecture")
