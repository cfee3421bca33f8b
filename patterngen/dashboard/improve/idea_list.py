"""The parts of the Improve page."""

from dataclasses import dataclass

import streamlit as st

from patterngen import measure
from patterngen.dashboard.improve import edit_history
from patterngen.dashboard.improve.edit_history import Trail
from patterngen.dashboard.state.analysis import PATIENCE, Ready
from patterngen.dashboard.state.idea_search import Search, try_more
from patterngen.dashboard.state.workspace import Model
from patterngen.dashboard.widgets import components, files, navigation, progress, text
from patterngen.errors import InputError
from patterngen.measure.results import ModelResult
from patterngen.repair import Idea
from patterngen.repair.advising import FINDINGS_TRIED
from patterngen.repair.edits.draft import changed_nodes
from patterngen.views.drawing.legend import legend_html
from patterngen.views.drawing.net import net_svg
from patterngen.views.findings import demand_of, unfulfilled
from patterngen.views.text.definitions import DEFINITIONS
from patterngen.views.text.finding_sentences import finding_phrase, finding_title, model_summary
from patterngen.views.text.ideas import change_text, effect_text
from patterngen.views.text.numbers import counted, figure, figure_of, generalization_text, spelled
from patterngen.views.theme import PALETTES

_HEIGHT = "clamp(280px, 48vh, 660px)"
_RANKING = (
    "Each idea was tried: it raises generalization, does not lower fitness, keeps every run of "
    "the net, and keeps a sound net sound. Ideas are ranked by their gain against their cost in "
    "precision and size. Each is measured alone, so their gains do not add up."
)


@dataclass(frozen=True)
class Subject:
    """The model on the page."""

    model: Model
    result: ModelResult
    trail: Trail | None
    original: ModelResult
    """Before any edit."""


def awaits_edit(ready: Ready) -> bool:
    """Whether the chosen model is being scored; showing another meanwhile would be a flicker."""
    space = ready.space
    for model in space.models:
        if model.id == space.choices.get("model") and model.id not in ready.models:
            job = ready.analysis.score(space.bound(model), space.settings.budget)
            return model.origin == "edit" and job.state in ("running", "done")
    return False


def subject_of(ready: Ready, result: ModelResult) -> Subject | None:
    """None while the net before the edits is scored, as after a change of the settings."""
    model = next(m for m in ready.space.models if ready.models.get(m.id) is result)
    trail = edit_history.trail_of(ready.space, model)
    if trail is None:
        return Subject(model, result, None, result)
    for other in ready.models.values():
        if other.score.net == trail.original:
            return Subject(model, result, trail, other)
    patterns, settings, net = ready.result.patterns, ready.result.settings, trail.original
    job = ready.analysis.job(
        ("unedited", net, settings.budget),
        "Scoring the net before its edits",
        lambda report: measure.score(patterns, net, budget=settings.budget, progress=report),
    )
    job.wait(PATIENCE)
    if job.state != "done":
        progress.watch([job], "unedited")
        return None
    return Subject(model, result, trail, measure.summarise(job.value, settings.matching))


def figures(model: ModelResult) -> None:
    values = {
        "Generalization": generalization_text(model),
        "Fitness": figure_of(model, model.fitness, "unknown"),
        "Precision": figure_of(model, model.precision, "unknown"),
        "Size": f"{model.score.net.size:,}",
    }
    text.figures(values, DEFINITIONS)


def edited_actions(ready: Ready, subject: Subject, *, busy: bool) -> None:
    if subject.trail is not None:
        st.button(
            "Undo",
            key="undo",
            icon=":material/undo:",
            help="Take back the last edit.",
            on_click=lambda: edit_history.undo(ready.space, subject.model),
            disabled=busy,
        )
        navigation.link(ready.space, "compare", "Compare", key="to-compare")
    if subject.model.origin == "edit":
        files.pnml_button(subject.result.score.net, subject.model.name, "PNML", "edited-pnml")


def summary(subject: Subject, search: Search) -> str:
    model, trail = subject.result, subject.trail
    if trail is not None:
        done = f"{trail.about}: {effect_text(subject.original, model)}."
        return done if unfulfilled(model) else f"{done} It now fulfils every pattern."
    if not unfulfilled(model):
        return f"{model_summary(model)} There is no edit to try."
    if not search.ideas:
        return model_summary(model)
    gain = change_text(model.generalization, search.ideas[0].after.generalization)
    the = "So far, the" if search.unfinished else "The"
    return f"{the} idea that gains most for its cost takes {model.name} from {gain}."


def chosen_idea(ready: Ready, search: Search) -> Idea | None:
    """The one that was clicked, else that of the finding chosen on Diagnose, else the best."""
    choices = ready.space.choices
    clicked = (idea for idea in search.ideas if idea.language == choices.get("idea"))
    linked = (
        idea
        for idea in search.ideas
        if any(demand_of(one) == choices.get("idea_for") for one in search.findings_of(idea))
    )
    return next(clicked, None) or next(linked, None) or next(iter(search.ideas), None)


def apply_button(ready: Ready, subject: Subject, idea: Idea | None, *, busy: bool) -> None:
    def apply() -> None:
        if idea is not None:
            edit_history.apply(ready.space, subject.model, [idea])

    st.button(
        "Apply this idea",
        key="apply",
        type="primary",
        icon=":material/check:",
        on_click=apply,
        disabled=busy or idea is None,
    )


def net_and_ideas(ready: Ready, subject: Subject, search: Search, idea: Idea | None) -> None:
    if idea is None:
        added = changed_nodes(subject.original.score.net, subject.result.score.net)
        _net(ready, subject.result, added)
        return
    left, right = st.columns([3, 2])
    with left, st.container(gap="xsmall"):
        st.markdown("**Preview** of the chosen idea, which is not applied yet")
        _net(ready, idea.after, idea.added)
    with right, st.container(gap="xsmall"):
        _ideas(ready, search, idea)


def _net(ready: Ready, model: ModelResult, added: frozenset[str]) -> None:
    net, theme = model.score.net, components.theme()
    try:
        svg = ready.analysis.view(
            ("edit", net, added, theme), lambda: net_svg(net, added=added, theme=theme)
        )
    except InputError as error:
        text.note("info", error.message)
        return
    with st.container(gap="xsmall"):
        components.net_viewer(svg, "edited-net", height=_HEIGHT)
        components.markup(legend_html(None, added=bool(added), theme=theme), "edited-legend")


def _ideas(ready: Ready, search: Search, chosen: Idea) -> None:
    ideas, colour = search.ideas, PALETTES[components.theme()].added
    st.markdown(f"**{counted(len(ideas), 'idea')}**, by gain for their cost", help=_RANKING)
    items = [
        components.Item(
            title="",
            text=f"{components.bold(idea.description)}: {effect_text(idea.before, idea.after)}.",
            figure=f"+{figure(idea.gain)}".replace("+<", "<"),
            colour=colour,
            share=idea.gain / max(other.gain for other in ideas),
        )
        for idea in ideas
    ]
    components.picker(
        items,
        ideas.index(chosen),
        "ideas",
        lambda index: ready.space.choices.update(idea=ideas[index].language),
        height=_HEIGHT,
    )
    before, after = chosen.before, chosen.after
    first, *others = search.findings_of(chosen)
    more = f", and {counted(len(others), 'smaller finding')}" if others else ""
    text.caption(
        f"For {finding_phrase(first, ready.result.patterns)}{more}. "
        f"Fitness {change_text(before.fitness, after.fitness)}, "
        f"size {before.score.net.size:,} to {after.score.net.size:,}."
    )


def applied_edits(trail: Trail | None) -> None:
    if trail is not None:
        text.heading("Applied edits", "with their effects as measured then")
        text.note("success", *(f"{n}. {step.sentence}" for n, step in enumerate(trail.steps, 1)))


def left_over(ready: Ready, model: ModelResult, search: Search) -> None:
    """The findings without an idea, and those not tried."""
    reasons = [
        f"{finding_title(one.finding, ready.result.patterns)}, which costs "
        f"{spelled(one.finding.loss)}. {one.reason}"
        for one in search.advice
        if not one.ideas
    ]
    if reasons:
        text.heading("Findings without an idea")
        text.note("info", *reasons)
    if search.untried and not search.unfinished:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button(
                f"Try {counted(min(search.untried, FINDINGS_TRIED), 'more finding')}",
                key="try-more",
                on_click=lambda: try_more(ready, model),
            )
            tried = sum(one.finding.loss for one in search.advice)
            text.caption(
                f"Not tried yet: {counted(search.untried, 'smaller finding')}, "
                f"with a loss of {spelled(1 - model.generalization - tried)}."
            )
