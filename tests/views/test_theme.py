from itertools import combinations
from math import dist

import numpy as np
import pytest

from patterngen.views.theme import PALETTES, tint


def linear(value):
    share = value / 255
    return share / 12.92 if share <= 0.04045 else ((share + 0.055) / 1.055) ** 2.4


def luminance(colour):
    red, green, blue = map(linear, bytes.fromhex(colour[1:]))
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


@pytest.mark.parametrize("theme", PALETTES)
def test_text_has_the_contrast_that_wcag_asks_for(theme):
    p = PALETTES[theme]
    fills = (p.sync, p.kept, *(tint(p, hue, 1) for hue in (p.repetitive, p.concurrent)))
    inks = (p.muted, p.repetitive, p.concurrent, p.excess, *p.series)
    for pair in (*((p.text, fill) for fill in fills), *((ink, p.background) for ink in inks)):
        dark, light = sorted(map(luminance, pair))
        assert (light + 0.05) / (dark + 0.05) >= 4.5, pair


def seen_with(colour, cone):
    """CIELAB of what someone without L or M cones sees, by the projection of Viénot et al."""
    rgb = np.array([linear(value) for value in bytes.fromhex(colour[1:])])
    to_cones = np.array(
        [[17.8824, 43.5161, 4.11935], [3.45565, 27.1554, 3.86714], [0.0299566, 0.184309, 1.46709]]
    )
    cones = to_cones @ rgb
    cones[cone] = np.dot(((0, 2.02344, -2.52581), (0.494207, 0, 1.24827))[cone], cones)
    to_xyz = [[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]]
    seen = np.linalg.solve(to_cones, cones).clip(0, 1)
    x, y, z = np.cbrt(to_xyz @ seen / (0.9505, 1, 1.089))
    return 116 * y - 16, 500 * (x - y), 200 * (y - z)


@pytest.mark.parametrize("theme", PALETTES)
@pytest.mark.parametrize("cone", [0, 1])
def test_the_three_hues_stay_apart_without_red_or_green_cones(theme, cone):
    p = PALETTES[theme]
    for pair in combinations((p.repetitive, p.concurrent, p.excess), 2):
        assert dist(*(seen_with(colour, cone) for colour in pair)) > 25, pair
