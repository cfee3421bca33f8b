"""Markdown tables that set our figures beside the published ones."""

from collections.abc import Iterable, Sequence
from decimal import ROUND_HALF_UP, Decimal

NOTHING = "-"


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Padded, so that it also reads in a terminal."""
    lines = [header, *rows]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    body = ("| " + " | ".join(map(str.ljust, line, widths)) + " |" for line in lines)
    return "\n".join([f"### {title}", "", *body, ""])


def beside(ours: str, published: str) -> str:
    """Our figure, and the paper's in brackets where it differs."""
    return ours if ours == published else f"{ours} ({published})"


def two_decimals(value: float | None) -> str:
    """Halves round up, as in the paper: 0.125 is 0.13."""
    if value is None:
        return NOTHING
    return str(Decimal(f"{value:.9f}").quantize(Decimal("0.01"), ROUND_HALF_UP))
