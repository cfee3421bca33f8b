"""How the two models differ, as sentences to choose from."""

import streamlit as st

from patterngen.dashboard.compare.pair import Pair, choose
from patterngen.dashboard.state.analysis import PATIENCE, Ready
from patterngen.dashboard.widgets import components, progress, text
from patterngen.measure.contrasts import contrasts
from patterngen.views.text import differences
from patterngen.views.text.numbers import counted
from patterngen.views.theme import PALETTES

_IN_SIGHT = 4


def show(ready: Ready, shown: Pair) -> None:
    first, second = (model.score.net for model in shown.models)
    log = ready.result.log
    job = ready.analysis.job(
        ("contrasts", first, second),
        "Comparing the models",
        lambda _: contrasts(log, first, second),
    )
    job.wait(PATIENCE)
    if job.state != "done":
        progress.watch([job], "contrasting")
        return
    found, complete = job.value
    names = [model.name for model in shown.models]
    if not found:
        text.caption(differences.alike(names) if complete else differences.ONLY_LABELS)
        return
    palette = PALETTES[components.theme()]
    items = [
        components.Item(
            title="",
            text=differences.contrast_sentence(contrast, names, components.bold),
            figure=counted(contrast.cases, "case") if contrast.cases else "no case",
            colour=palette.muted,
            share=contrast.cases / log.cases,
            note=differences.whole_list(contrast) if contrast == shown.marked else "",
        )
        for contrast in found
    ]
    st.markdown(f"**{counted(len(found), 'difference')}**, by cases", help=differences.MEANING)
    components.picker(
        items,
        found.index(shown.marked) if shown.marked in found else None,
        "contrasts",
        lambda index: choose(ready, shown, found[index]),
        height="auto" if len(found) <= _IN_SIGHT else "7.85rem",
        dense=True,
    )
    if not complete:
        text.caption(differences.ONLY_LABELS)
