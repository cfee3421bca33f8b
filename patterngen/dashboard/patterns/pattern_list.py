"""The log's patterns, grouped by finding, with their fulfilment under each model."""

from typing import Any

import streamlit as st

from patterngen.dashboard.state.analysis import Ready
from patterngen.dashboard.state.session import remembered
from patterngen.dashboard.widgets import components, downloads, evidence, long_list, results, text
from patterngen.measure.results import Result
from patterngen.views.findings import KINDS, PatternGroup, demand_of, pattern_groups
from patterngen.views.text.definitions import DEFINITIONS
from patterngen.views.text.finding_sentences import NO_PATTERNS, sentences, spelled_out
from patterngen.views.text.numbers import counted
from patterngen.views.text.pattern_rows import fulfilments_note, place_of, rows_note, trace_note
from patterngen.views.theme import PALETTES, SIGNS

_HEIGHT = "clamp(230px, 33vh, 460px)"
_FULFILLED = {"Any fulfilment": None, "Unfulfilled by a model": False, "Fulfilled by all": True}


def summary(result: Result) -> str:
    if not len(result.patterns):
        return f"{NO_PATTERNS}."
    counts = result.patterns.counts()
    repeats, pieces = (counts[kind]["patterns"] for kind in KINDS)
    sentence = f"The log has {repeats:,} repetitive and {counted(pieces, 'concurrent pattern')}."
    if pieces:
        sentence += (
            f" The concurrent ones allow {counted(counts['concurrent']['orders'], 'order')}."
        )
    return sentence


def show(ready: Ready) -> None:
    """The filters, the findings beside the chosen one's patterns, and a pattern's alignments."""
    if results.without_patterns(ready.result):
        return
    filters = _filters(ready)
    state = (ready.result.models, *filters.values())
    groups = ready.analysis.view(("groups", state), lambda: pattern_groups(ready.result, **filters))
    if not groups:
        text.note("info", "No pattern passes these filters.")
        return
    choices = ready.space.choices
    number = next((k for k, g in enumerate(groups) if g.demand == choices.get("listed-finding")), 0)
    group = groups[number]
    row = int((group.patterns == choices.get("listed", -1)).argmax())
    left, right = st.columns(2)
    with left, st.container(gap="xsmall"):
        _findings(ready, groups, number)
    with right, st.container(gap="xsmall"):
        _patterns(ready, group, row)
    if ready.models:
        _alignments(ready, int(group.patterns[row]))
    else:
        text.caption("Add a model to see how it fares on each pattern.")


def _findings(ready: Ready, groups: list[PatternGroup], chosen: int) -> None:
    result, palette = ready.result, PALETTES[components.theme()]
    fulfilments = ready.analysis.view(
        ("fulfilments", result.models),
        lambda: [{demand_of(f): f.fulfilment for f in model.findings} for model in result.models],
    )
    most = max(group.cases for group in groups)

    def item(group: PatternGroup) -> components.Item:
        demand = group.demand
        failing = f", {group.failing:,} unfulfilled" if group.failing else ""
        names = spelled_out(demand, result.patterns, components.bold, ", ")
        return components.Item(
            title="",
            text=f"{names} {'repeats' if demand.kind == 'repetitive' else 'in varying order'}",
            note=sentences(
                "Thin evidence." * group.thin,
                f"{counted(len(group.patterns), 'pattern')}{failing}.",
                fulfilments_note(result.models, (each.get(demand) for each in fulfilments)),
            ),
            figure=f"{SIGNS[demand.kind]} {counted(group.cases, 'case')}",
            colour=palette.hue(demand.kind),
            share=group.cases / most,
        )

    with st.container(key="findings-head"):
        st.markdown(
            rows_note(len(groups), sum(len(g.patterns) for g in groups), bool(ready.models)),
            help="\n\n".join(
                f"**{term.capitalize()}**: {DEFINITIONS[term]}"
                for term in ("pattern", "finding", "fulfilment", "thin evidence")
            ),
        )
    long_list.show(
        ready.space,
        "groups",
        groups,
        chosen,
        item,
        lambda group: ready.space.choices.update({"listed-finding": group.demand}),
        height=_HEIGHT,
        about=(ready.analysis, len(groups)),
    )


def _patterns(ready: Ready, group: PatternGroup, chosen: int) -> None:
    result, indices = ready.result, group.patterns.tolist()
    first, most = result.patterns[indices[0]], int(result.patterns.weights[indices].max())
    fulfilments = [model.score.fulfilments[result.settings.matching] for model in result.models]
    colour = PALETTES[components.theme()].hue(group.demand.kind)

    def item(index: int) -> components.Item:
        pattern = first if index == indices[0] else result.patterns[index]
        return components.Item(
            title="",
            text=place_of(pattern, components.bold),
            note=sentences(
                trace_note(pattern, first),
                fulfilments_note(result.models, (float(each[index]) for each in fulfilments)),
            ),
            figure=counted(pattern.weight, "case"),
            colour=colour,
            share=pattern.weight / most,
        )

    with st.container(horizontal=True, horizontal_alignment="distribute", key="patterns-head"):
        st.markdown(f"The chosen finding's {counted(len(indices), 'pattern')}", width="content")
        downloads.case_ids(result.patterns, group.demand, "tertiary")
    long_list.show(
        ready.space,
        "rows",
        indices,
        chosen,
        item,
        lambda index: ready.space.choices.update(listed=index),
        height=_HEIGHT,
        about=group.demand,
    )


def _alignments(ready: Ready, pattern: int) -> None:
    fulfilments = {
        number: model.score.fulfilments[ready.result.settings.matching][pattern]
        for number, model in ready.models.items()
    }
    with st.container(horizontal=True, vertical_alignment="center"):
        text.heading("Alignments")
        worst = min(fulfilments, key=fulfilments.__getitem__)
        model = results.choose_model(ready, "aligned", default=worst)
        silent = evidence.silent_toggle(ready)
    evidence.show(ready, model, pattern, silent)


def _filters(ready: Ready) -> dict[str, Any]:
    def choose(label: str, options: dict[str, Any]) -> Any:
        kept = remembered(ready.space, f"only-{label}", next(iter(options)), among=options)
        name = st.selectbox(label.capitalize(), list(options), label_visibility="collapsed", **kept)
        return options[name]

    held = sorted({a for demand in ready.result.patterns.demands for a in demand.activities})
    with st.container(horizontal=True):
        return {
            "kind": choose("kind", {"Both kinds": None} | {k.capitalize(): k for k in KINDS}),
            "activity": choose("activity", {"Any activity": None} | {a: a for a in held}),
            "fulfilled": choose("fulfilment", _FULFILLED) if ready.models else None,
        }
