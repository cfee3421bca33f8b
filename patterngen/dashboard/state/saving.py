"""A workspace to and from what its file holds."""

from collections.abc import Container

from patterngen.dashboard.state.workspace import MAX_MODELS, Model, Step, Trail, Workspace, new_id
from patterngen.errors import InputError
from patterngen.io.logs.options import ReadOptions
from patterngen.saved import History, Saved, SavedModel


def snapshot(space: Workspace) -> Saved:
    positions = {model.id: at for at, model in enumerate(space.models)}

    def history(trail: Trail | None) -> History | None:
        if trail is None:
            return None
        edits = tuple((step.sentence, step.before) for step in trail.steps)
        return History(positions.get(trail.source), trail.source_name, edits)

    models = tuple(
        SavedModel(m.name, m.net, m.origin, m.about, m.mapping, history(m.trail))
        for m in space.models
    )
    return Saved(space.whole_log, space.filter, models, space.settings)


def restore(space: Workspace, saved: Saved, replaced: Container[int]) -> None:
    """Put it in place of the log, the settings and the models whose ids are `replaced`."""
    count = len(saved.models) + sum(model.id not in replaced for model in space.models)
    if count > MAX_MODELS:
        raise InputError(f"A workspace holds {MAX_MODELS} models at most, and this makes {count}.")
    ids = [new_id() for _ in saved.models]

    def trail(history: History | None) -> Trail | None:
        if history is None:
            return None
        source = new_id() if history.source is None else ids[history.source]
        return Trail(source, history.source_name, tuple(Step(*edit) for edit in history.edits))

    space.remove_models(lambda model: model.id in replaced)
    space.set_log(saved.log, None, ReadOptions())
    space.set_filter(saved.filter)
    space.settings = saved.settings
    for number, m in zip(ids, saved.models, strict=True):
        own = trail(m.history)
        space.put_model(Model(m.name, m.net, m.origin, m.about, number, m.mapping, trail=own))
