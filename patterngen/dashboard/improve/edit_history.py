"""Applying and undoing edits. The first edit makes a new model; the user's own never changes."""

from collections.abc import Sequence
from dataclasses import replace

from patterngen.dashboard.state.workspace import Model, Step, Trail, Workspace
from patterngen.errors import InputError
from patterngen.net import Net
from patterngen.repair import Idea
from patterngen.views.text.ideas import idea_sentence


def apply(space: Workspace, model: Model, ideas: Sequence[Idea]) -> None:
    """Apply ideas of which each builds on the last, and choose the edited model."""
    if not _unchanged(space, model):
        return
    steps = tuple(Step(idea_sentence(idea), idea.before.score.net) for idea in ideas)
    trail = model.trail
    if trail is None:
        trail = Trail(model.id, model.name, ())
        model = Model(f"{model.name}, edited", model.net, "edit", "")
    try:
        _store(space, model, ideas[-1].net, replace(trail, steps=trail.steps + steps))
    except InputError as error:
        space.choices["improve-note"] = (trail.source, "error", error.message)


def undo(space: Workspace, model: Model) -> None:
    """Take back the last edit. Without any, the edited model goes, unless its source has gone."""
    trail = model.trail
    if trail is None or not _unchanged(space, model):
        return
    *kept, last = trail.steps
    if kept or all(other.id != trail.source for other in space.models):
        _store(space, model, last.before, replace(trail, steps=tuple(kept)))
    else:
        space.remove_models(lambda other: other.id == model.id)
        _choose(space, trail.source)


def _unchanged(space: Workspace, model: Model) -> bool:
    """False after a double click, or a change made in another tab."""
    now = next((other for other in space.models if other.id == model.id), None)
    return now is not None and space.bound(now) == space.bound(model)


def _store(space: Workspace, model: Model, net: Net, trail: Trail) -> None:
    # The net is bound, so the mapping has been applied to it already.
    kept = trail if trail.steps else None
    space.put_model(replace(model, net=net, about=trail.about, mapping={}, trail=kept))
    _choose(space, model.id)


def _choose(space: Workspace, model: int) -> None:
    space.choices["model"] = model
    for key in ("idea", "idea_for", "improve-note"):
        space.choices.pop(key, None)
