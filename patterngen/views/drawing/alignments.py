"""A pattern's alignments as rows of chevrons, with the pattern's own positions framed."""

from collections.abc import Sequence
from itertools import accumulate

from patterngen.layout.labels import text_width
from patterngen.measure.results import Evidence, ModelResult, Witness
from patterngen.patterns.pattern import Pattern, Piece, Repeat
from patterngen.views.drawing.alignment_folding import Run, Step, folded
from patterngen.views.drawing.partial_order import partial_order_svg
from patterngen.views.markup import CHECKBOX, Markup, fragment, joined, tag
from patterngen.views.text.definitions import DEFINITIONS
from patterngen.views.text.numbers import amount, counted, figure, percent
from patterngen.views.theme import Theme

ROW_WIDTH = 790
"""About the pixels of one line. Context fills what the pattern leaves; a click opens the rest."""
_BUTTON_WIDTH = 130

_MOVES = {
    "sync": ("Synchronous", "in both"),
    "log": ("Log move", "only in the trace"),
    "model": ("Model move", "only in the model"),
    "silent": ("Silent", "no activity"),
}


def evidence_html(
    evidence: Evidence,
    model: ModelResult,
    index: int,
    *,
    silent: bool = False,
    theme: Theme = "light",
) -> Markup:
    """Why pattern `index` has its fulfilment under `model`."""
    return fragment(
        joined(evidence_body(evidence, model, index, silent, theme), moves_legend(silent)), theme
    )


def evidence_body(
    evidence: Evidence, model: ModelResult, index: int, silent: bool, theme: Theme
) -> Markup:
    """`evidence_html` without style and legend, for a page that has them once."""
    pattern = evidence.pattern
    graph = None
    if isinstance(pattern, Piece):
        head, note = _fitting_orders(evidence, pattern, model, index), _selection(evidence, pattern)
        graph = tag("div", partial_order_svg(pattern, theme), class_="pg-scroll")
    else:
        assert isinstance(pattern, Repeat)
        head = _followed_positions(evidence, pattern)
        note = f"Extended to {pattern.copies} copies, to test whether the model keeps repeating."
    if not evidence.witnesses:
        note = "No alignment is shown: the trace is too long, or the search for one took too long."
    rows = (_row(witness, pattern, silent) for witness in evidence.witnesses)
    return tag(
        "div",
        tag(
            "div",
            tag("strong", head),
            cases_note(pattern.weight, pattern.case_ids),
            class_="pg-head",
        ),
        tag("div", tag("div", *rows, class_="pg-rows"), graph, class_="pg-orders"),
        tag("p", note, class_="pg-note"),
        class_=f"pg-evidence pg-{pattern.kind}",
    )


def moves_legend(silent: bool) -> Markup:
    entries = (
        tag("span", tag("span", name, class_=f"pg-move pg-{kind}"), meaning)
        for kind, (name, meaning) in _MOVES.items()
        if silent or kind != "silent"
    )
    frame = tag("span", tag("span", class_="pg-frame"), "the pattern")
    return tag("div", *entries, frame, class_="pg-legend")


def _fitting_orders(evidence: Evidence, piece: Piece, model: ModelResult, index: int) -> str:
    share = float(model.score.fulfilments["interleavings"][index])
    orders = counted(piece.orders, "order")
    if evidence.complete and evidence.witnesses:
        fitting = sum(witness.fulfilment == 1 for witness in evidence.witnesses)
    elif not share >= 0:
        return f"{orders}, not scored"
    elif not model.exact:
        return f"An estimated {percent(share)} of {orders} fit"
    elif piece.orders >= 10**7:
        return f"{percent(share).capitalize()} of {orders} fit"
    else:
        fitting = round(share * piece.orders)
    return f"{amount(fitting)} of {orders} {'fits' if fitting == 1 else 'fit'}"


def _selection(evidence: Evidence, piece: Piece) -> str:
    shown = (
        "All orders" if evidence.complete else f"A selection of {len(evidence.witnesses)} orders"
    )
    return (
        f"{shown} of the whole trace, failing ones first. "
        "An order fits if the frame holds no log move."
    )


def _followed_positions(evidence: Evidence, repeat: Repeat) -> str:
    if not evidence.witnesses:
        return "Not aligned"
    length = len(repeat.body)
    followed = round(evidence.witnesses[0].fulfilment * length)
    if followed == length:
        return "The model follows every copy"
    if not followed:
        return "The model does not follow every copy"
    return f"The model follows {followed} of the body's {length} events in every copy"


def cases_note(count: int, case_ids: Sequence[str]) -> Markup:
    ids = [tag("code", case) for case in case_ids]
    lead = counted(count, "case")
    if ids:
        lead += ", such as " if len(ids) < count else ": "
    return tag("span", lead, Markup(" ".join(ids)), class_="pg-note")


def _row(witness: Witness, pattern: Pattern, silent: bool) -> Markup:
    before, inside, after = folded(witness.moves, pattern, silent=silent)
    room = ROW_WIDTH - sum(map(_width, inside))
    left, right = (sum(map(_width, side)) for side in (before, after))
    cut = len(before) - _near(before[::-1], max(room / 2, room - right))
    kept = _near(after, max(room / 2, room - left))
    fits = witness.fulfilment == 1
    return tag(
        "div",
        tag(
            "span",
            f"{'✓' if fits else '✗'} {figure(witness.fulfilment)}",
            class_="pg-fits" if fits else "pg-fails",
            title=f"Fulfilment. {DEFINITIONS['fulfilment']}",
        ),
        tag(
            "div",
            _collapsed(before[:cut]),
            *map(_run, before[cut:]),
            tag("span", *map(_run, inside), class_="pg-frame"),
            *map(_run, after[:kept]),
            _collapsed(after[kept:]),
            class_="pg-moves",
        ),
        class_="pg-row",
    )


def _width(run: Run) -> float:
    chevrons = sum(text_width(name or "", 12) + 26 for _, name in run.steps)
    return chevrons + 60 * (run.times > 1)


def _near(runs: Sequence[Run], room: float) -> int:
    """How many of `runs`, the nearest to the pattern first, stay in view."""
    reach = list(accumulate(map(_width, runs)))
    if reach and reach[-1] > max(room, _BUTTON_WIDTH):
        return sum(width <= room - _BUTTON_WIDTH for width in reach)
    return len(runs)


def _collapsed(runs: Sequence[Run]) -> Markup | None:
    if not runs:
        return None
    moves = sum(len(run.steps) * run.times for run in runs)
    off = sum(run.times for run in runs for kind, _ in run.steps if kind in ("log", "model"))
    caption = f"… {counted(moves, 'move')}" + (f", {off:,} deviating" if off else "")
    return on_demand(caption, *map(_run, runs))


def on_demand(caption: str, *chevrons: Markup) -> Markup:
    """Chevrons that a click on the caption opens."""
    switch = tag("label", CHECKBOX, caption, title="Show or hide them")
    return tag("span", switch, tag("span", *chevrons), class_="pg-more")


def _run(run: Run) -> Markup:
    chevrons = joined(*map(_chevron, run.steps))
    if run.times == 1:
        return chevrons
    return tag("span", chevrons, tag("b", f"× {run.times:,}"), class_="pg-fold")


def _chevron(step: Step) -> Markup:
    kind, activity = step
    return tag("span", activity, class_=f"pg-move pg-{kind}", title=": ".join(_MOVES[kind]))
