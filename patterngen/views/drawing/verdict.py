"""The verdict's steps side by side, for a page and for the report."""

from patterngen.measure.results import Result
from patterngen.views.markup import Markup, joined, stylesheet, tag
from patterngen.views.text.definitions import DEFINITIONS
from patterngen.views.text.verdict import Point, verdict_points

_TERMS = {
    "generalization": ("generalization",),
    "price": ("precision", "excess"),
    "overall": ("overall",),
}


def verdict_html(result: Result) -> Markup:
    """Takes its colours from the text around it, so it serves both themes."""
    points = [part for point in verdict_points(result) for part in (" ", _point(point))]
    return tag("div", stylesheet("verdict"), *points[1:], class_="pg-verdict")


def _point(point: Point) -> Markup:
    terms = [*_TERMS[point.topic]]
    terms += [term for term in ("thin evidence", "solid generalization") if term in point.detail]
    return tag(
        "p",
        tag("strong", point.claim),
        joined(" ", tag("span", point.detail)) if point.detail else None,
        class_="pg-turns" if point.turns else None,
        title="\n\n".join(f"{term.capitalize()}: {DEFINITIONS[term]}" for term in terms),
    )
