"""The menu of all that a result can be saved as."""

import json
from collections.abc import Callable
from functools import partial

import streamlit as st

from patterngen.dashboard.widgets import text
from patterngen.dashboard.widgets.files import ButtonType, download_button, model_buttons
from patterngen.errors import InputError
from patterngen.measure.results import ModelResult, Result
from patterngen.patterns import PatternSet
from patterngen.patterns.pattern import Demand
from patterngen.views.drawing.model.scene import Notation
from patterngen.views.drawing.net import net_svg
from patterngen.views.exports.csv_files import case_ids_csv, excess_csv, findings_csv, patterns_csv
from patterngen.views.exports.report import report_html
from patterngen.views.findings import loss_scale
from patterngen.views.text.finding_sentences import finding_title


def menu(result: Result, chosen: Demand | None = None, notation: Notation = "petri") -> None:
    """Pictures of the nets have the `chosen` finding marked."""
    files: dict[tuple[str, str], tuple[str, Callable[[Result], str | bytes]]] = {
        ("report", "html"): ("Report to send to a colleague (HTML)", report_html),
        ("findings", "csv"): ("Findings (CSV)", findings_csv),
        ("excess", "csv"): ("Excess findings (CSV)", excess_csv),
        ("patterns", "csv"): ("Patterns (CSV)", patterns_csv),
        ("result", "json"): ("Result (JSON)", _json),
    }
    with st.popover("Download", icon=":material/download:"), st.container(gap=None, width=440):
        for (name, ending), (label, make) in files.items():
            stem = f"{result.log.name} {name}"
            download_button(label, partial(make, result), stem, ending, f"get-{name}", "tertiary")
        st.space("small")
        for number, model in enumerate(result.models):
            picture = partial(_picture, result, model, chosen, notation)
            with st.container(horizontal=True, vertical_alignment="center"):
                text.caption(model.name)
                download_button("SVG", picture, model.name, "svg", f"get-svg-{number}", "tertiary")
                model_buttons(model.score.net, model.name, f"model-{number}", "tertiary")


def case_ids(patterns: PatternSet, demand: Demand, type: ButtonType = "secondary") -> None:
    """The ids of all cases behind a finding, if the log has ids."""
    if patterns.log.variants[0].case_ids:
        stem = f"{patterns.log.name} cases {finding_title(demand, patterns)}"
        make = partial(case_ids_csv, patterns, demand)
        download_button("Case ids", make, stem, "csv", "get-cases", type)


def _json(result: Result) -> str:
    return json.dumps(result.to_dict(), indent=2, ensure_ascii=False)


def _picture(result: Result, model: ModelResult, chosen: Demand | None, notation: Notation) -> str:
    scale = loss_scale(result.models)
    draw = partial(net_svg, model.score.net, model, chosen=chosen, scale=scale, standalone=True)
    try:
        return draw(notation=notation)
    except InputError:  # As on the page, a net without a BPMN diagram is drawn as it is.
        return draw(notation="petri")
