"""The parts of the Improve page."""

from dataclasses import dataclass

import streamlit as st

from patterngen import measure
from patterngen.dashboard.improve import edit_history
from patterngen.dashboard.state.analysis import PATIENCE, Ready
from patterngen.dashboard.state.idea_search import Search, direction_of, findings_to_mend, try_more
from patterngen.dashboard.state.workspace import Model, Trail
from patterngen.dashboard.widgets import components, files, navigation, nets, progress, text
from patterngen.measure.results import ModelResult
from patterngen.repair import Idea
from patterngen.repair.edits.draft import changed_nodes
from patterngen.repair.idea import demand_of
from patterngen.views.findings import unfulfilled
from patterngen.views.text.definitions import DEFINITIONS
from patterngen.views.text.ideas import (
    effect_text,
    finding_name,
    idea_details,
    idle_summary,
    ranking_of,
    total_effect,
)
from patterngen.views.text.numbers import counted, figure_of, generalization_text, spelled
from patterngen.views.theme import PALETTES

_HEIGHT = "clamp(280px, 48vh, 660px)"
_RANKING = (
    "Each idea was tried, and keeps a sound net sound. One that allows more raises generalization, "
    "does not lower fitness and keeps every run. One that allows less lowers excess, raises "
    "precision and the overall figure, and loses no activity of the log. Each is measured alone, "
    "so their gains do not add up."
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
    trail = model.trail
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
        "Excess": figure_of(model, model.excess, "none"),
        "Overall": figure_of(model, model.overall, "unknown"),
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
        files.model_buttons(subject.result.score.net, subject.model.name, "edited")


def summary(ready: Ready, subject: Subject, search: Search) -> str:
    model, trail = subject.result, subject.trail
    if trail is not None:
        done = f"{trail.about}: {total_effect(subject.original, model)}."
        return done if unfulfilled(model) else f"{done} It now fulfils every pattern."
    if not search.ideas:
        idle = idle_summary(model, direction_of(ready))
        return idle if findings_to_mend(ready, model) else f"{idle} There is no edit to try."
    ranking, the = ranking_of(search.ideas), "So far, the" if search.unfinished else "The"
    first = ranking.change(search.ideas[0])
    return (
        f"{the} idea that {ranking.claim} takes {model.name} from {first.before} to {first.after}."
    )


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
        _net(ready, subject.original, subject.result)
        return
    left, right = st.columns([3, 2])
    with left, st.container(gap="xsmall"):
        st.markdown("**Preview** of the chosen idea, which is not applied yet")
        _net(ready, idea.before, idea.after)
    with right, st.container(gap="xsmall"):
        _ideas(ready, search, idea)


def _net(ready: Ready, before: ModelResult, after: ModelResult) -> None:
    old, new = before.score.net, after.score.net
    with st.container(gap="xsmall"):
        added = changed_nodes(old, new)
        nets.show_change(ready, old, new, "edited-net", added=added, height=_HEIGHT)


def _ideas(ready: Ready, search: Search, chosen: Idea) -> None:
    ideas, palette = search.ideas, PALETTES[components.theme()]
    ranking = ranking_of(ideas)
    st.markdown(f"**{counted(len(ideas), 'idea')}**, {ranking.order}", help=_RANKING)
    items = [
        components.Item(
            title="Allows less" if idea.tightens else "Allows more",
            text=f"{components.bold(idea.description)}: {effect_text(idea)}.",
            figure=ranking.change(idea).by,
            colour=palette.excess if idea.tightens else palette.added,
            share=max(ranking.gain(idea), 0) / max(map(ranking.gain, ideas)),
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
    text.caption(idea_details(chosen, search.findings_of(chosen)))


def applied_edits(trail: Trail | None) -> None:
    if trail is not None:
        text.heading("Applied edits", "with their effects as measured then")
        text.note("success", *(f"{n}. {step.sentence}" for n, step in enumerate(trail.steps, 1)))


def left_over(ready: Ready, model: ModelResult, search: Search) -> None:
    """The findings without an idea, and those not tried."""
    reasons = [
        f"{finding_name(one.finding, model)} ({spelled(one.finding.loss)}). {one.reason}"
        for one in search.advice
        if not one.ideas
    ]
    if reasons:
        text.heading("Findings without an idea", "each with its loss")
        text.note("info", *reasons)
    if search.untried and not search.unfinished:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button("Try more findings", key="try-more", on_click=lambda: try_more(ready, model))
            text.caption(f"Not tried yet: {counted(search.untried, 'smaller finding')}.")
