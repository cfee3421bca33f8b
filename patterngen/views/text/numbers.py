"""Numbers as text.

Rounding never makes a loss vanish or a score perfect, and figures that stand together add up as
they are shown.
"""

from decimal import Decimal
from math import ceil, floor, isnan
from typing import NamedTuple

from patterngen.measure.results import ModelResult
from patterngen.patterns.pattern import Kind
from patterngen.views.findings import KINDS, NEGLIGIBLE, has_patterns, lost

_LARGE = ((10**15, "quadrillion"), (10**12, "trillion"), (10**9, "billion"), (10**6, "million"))


def figure(value: float | None, absent: str = "no patterns") -> str:
    """A figure between 0 and 1.

    >>> [figure(x) for x in (0.7912, 1, 0.9981, 0.004, 1e-9)]
    ['0.79', '1.00', '0.998', '0.004', '<0.001']
    """
    if value is None or isnan(value):
        return absent
    if value <= 0 or value >= 1:
        return "1.00" if value >= 1 else "0.00"
    for digits in (3,) if value < 0.01 else (2, 3):
        if 0 < round(value, digits) < 1:
            return f"{value:.{digits}f}"
    return "<0.001" if value < 0.5 else ">0.999"


def spelled(value: float) -> str:
    """`figure` inside a sentence."""
    return _in_words(figure(value))


def _in_words(text: str) -> str:
    return text.replace("<", "less than ").replace(">", "more than ")


def apart(first: float, second: float) -> tuple[str, str]:
    """Two different figures, with the digits that it takes to see the difference."""
    if figure(first) != figure(second):
        return spelled(first), spelled(second)
    for digits in range(3, 17):
        rounded = {round(first, digits), round(second, digits)}
        if len(rounded) == 2 and not rounded & {0, 1}:
            break
    return f"{first:.{digits}f}", f"{second:.{digits}f}"


class Change(NamedTuple):
    before: str
    after: str
    by: str
    """Signed, and exactly the difference of the two as they are shown."""


def change(before: float, after: float) -> Change:
    """A figure before and after, with the digits that it takes to see the difference.

    >>> change(0.956, 0.994), change(0.964, 0.966).by
    (Change(before='0.96', after='0.99', by='+0.03'), '+0.002')
    """
    if abs(after - before) < NEGLIGIBLE:
        return Change(figure(before), figure(before), "0.00")
    for digits in range(2, 14):
        ends = (
            x < NEGLIGIBLE or x > 1 - NEGLIGIBLE or 0 < round(x, digits) < 1
            for x in (before, after)
        )
        if abs(after - before) > 10**-digits and all(ends):
            break
    first, second = f"{before:.{digits}f}", f"{after:.{digits}f}"
    return Change(first, second, f"{Decimal(second) - Decimal(first):+f}".replace("-", "−"))


class Split(NamedTuple):
    kept: str
    lost: dict[Kind, str]


def split_of(model: ModelResult) -> Split:
    """A score and its loss to each kind, which add up to 1 as they are shown.

    Where plain rounding does not, they get one more digit, and the largest remainders round up.
    """
    losses = {kind: lost(model, kind) for kind in KINDS}
    kept = figure(_claimed(model, model.generalization))
    if not kept[0].isdigit() or kept == "1.00":
        return Split(kept, {kind: figure(loss) for kind, loss in losses.items()})
    digits = len(kept) - 2
    plain = sum((round(Decimal(loss), digits) for loss in losses.values()), Decimal(kept))
    if model.exact and plain != 1:
        digits += 1
        kept = f"{model.generalization:.{digits}f}"
    unit = Decimal(10) ** -digits
    units = {kind: Decimal(loss) / unit for kind, loss in losses.items()}
    spare = int((1 - Decimal(kept)) / unit) - sum(map(floor, units.values()))
    raised = sorted(KINDS, key=lambda kind: -(units[kind] % 1))[: max(spare, 0)]
    shown = {kind: (floor(units[kind]) + (kind in raised)) * unit for kind in KINDS}
    return Split(
        kept, {k: f"<{unit}" if losses[k] and not shown[k] else str(shown[k]) for k in KINDS}
    )


def percent(share: float) -> str:
    """A share; 0% and 100% only when exactly so."""
    rounded = round(100 * share)
    if 0 < share < 1 and rounded in (0, 100):
        return "over 99%" if rounded else "under 1%"
    return f"{rounded}%"


def amount(count: int) -> str:
    """A count, in full while it can be read."""
    if count < 10**7:
        return f"{count:,}"
    if count >= 10**18:
        # Counts of orders can outgrow a float.
        return f"{Decimal(count):.1e}".replace("e+", " × 10^")
    unit, word = next(large for large in _LARGE if count >= large[0])
    return f"{count / unit:.1f} {word}"


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """A count and what it counts: `3,900 cases`, `1 case`."""
    return f"{amount(count)} {noun if count == 1 else plural or noun + 's'}"


def interval_text(interval: tuple[float, float]) -> str:
    """A range, rounded outwards so that it still holds what it held."""
    low, high = floor(round(interval[0] * 100, 9)), ceil(round(interval[1] * 100, 9))
    return f"{low / 100:.2f} to {high / 100:.2f}"


def generalization_text(model: ModelResult, *, beside_losses: bool = False) -> str:
    """The score, with its range where it is an estimate. See `split_of` for `beside_losses`."""
    within = f" ({interval_text(model.interval)})" if model.interval else ""
    if beside_losses:
        return hedged(model, split_of(model).kept) + within
    return spelled_of(model, model.generalization) + within


def spelled_of(model: ModelResult, value: float) -> str:
    """One of a model's figures inside a sentence."""
    return hedged(model, figure(_claimed(model, value)))


def hedged(model: ModelResult, text: str) -> str:
    """A model's figure that is already rounded, inside a sentence."""
    text = _in_words(text)
    return f"about {text}" if not model.exact and text[0].isdigit() else text


def figure_of(model: ModelResult, value: float | None, absent: str = "not measured") -> str:
    """One of a model's figures, with a sign where it is an estimate."""
    text = absent if value is None else figure(_claimed(model, value), absent)
    return text if model.exact or text == absent else f"≈ {text}"


def kind_text(model: ModelResult, kind: Kind) -> str:
    """A model's generalization over one kind of pattern."""
    absent = "not scored" if has_patterns(model, kind) else "no patterns"
    return figure_of(model, getattr(model, kind), absent)


def _claimed(model: ModelResult, value: float) -> float:
    """An estimate cannot claim to be more than 0.999."""
    return value if model.exact or figure(value) != ">0.999" else 1
