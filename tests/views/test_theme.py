import pytest

from patterngen.views.theme import PALETTES, tint


def luminance(colour):
    channels = [value / 255 for value in bytes.fromhex(colour[1:])]
    red, green, blue = (
        c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels
    )
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


@pytest.mark.parametrize("theme", PALETTES)
def test_text_has_the_contrast_that_wcag_asks_for(theme):
    p = PALETTES[theme]
    fills = (p.sync, p.kept, *(tint(p, hue, 1) for hue in (p.repetitive, p.concurrent)))
    inks = (p.muted, p.repetitive, p.concurrent, *p.series)
    for pair in (*((p.text, fill) for fill in fills), *((ink, p.background) for ink in inks)):
        dark, light = sorted(map(luminance, pair))
        assert (light + 0.05) / (dark + 0.05) >= 4.5, pair
