"""How logs and models get into a workspace: from a file, a saved workspace or a sample."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial

from patterngen.dashboard.state import saving
from patterngen.dashboard.state.jobs import Job
from patterngen.dashboard.state.workspace import Arrival, File, Model, Workspace, new_id
from patterngen.errors import Ambiguous
from patterngen.io.formats import kind_of
from patterngen.io.logs.options import ReadOptions
from patterngen.io.logs.read import read_log
from patterngen.io.models.read import pools_of, read_model
from patterngen.log import Log
from patterngen.progress import Progress
from patterngen.samples import Sample
from patterngen.saved import Saved, is_saved, read_saved

Step = Callable[[], None]


def upload(space: Workspace, files: Iterable[File]) -> None:
    """Earlier errors make way. A question about a log stays until another log is in."""
    questions = []
    for arrival in space.arrivals:
        if arrival.job.state != "failed":
            continue
        if not isinstance(arrival.job.error, Ambiguous):
            space.dismiss(arrival)
        elif arrival.job.error.option != "pool":
            questions.append(arrival)
    for file in files:
        read_file(space, file, settles=tuple(questions))


def read_file(
    space: Workspace,
    file: File,
    options: ReadOptions | None = None,
    *,
    pool: str | None = None,
    instead_of: Model | None = None,
    settles: tuple[Arrival, ...] = (),
) -> None:
    """Read a log, a model or a workspace, as the file holds. A log dismisses what it `settles`."""
    chosen = options or ReadOptions()
    number = new_id()
    # A model that is dropped together with a saved workspace joins it.
    present = {model.id for model in space.models}

    def work(progress: Progress) -> Step:
        if is_saved(file.data, file.name):
            saved = read_saved(file.data, file.name, progress)
            return partial(_land_saved, space, saved, present, settles)
        if kind_of(file.data, name=file.name) == "log":
            log = read_log(file.data, chosen, name=file.name, progress=progress)
            return partial(_land_log, space, log, file, chosen, settles)
        net = read_model(file.data, name=file.name, pool=pool)
        model = instead_of or Model(net.name, net, "upload", f"From {file.name}", number)
        pools = pools_of(file.data)
        model = replace(model, net=net, file=file, pools=pools, pool=pool, mapping={})
        return partial(add_model, space, model)

    # A second try at a file takes the place of the first.
    for earlier in space.arrivals:
        if earlier.file and earlier.file.name == file.name:
            space.dismiss(earlier)
    space.expect(Arrival(Job(f"Reading {file.name}", work), file, chosen))


def load_sample(space: Workspace, sample: Sample) -> None:
    """Replace the workspace's log, models and settings."""

    def work(progress: Progress) -> Step:
        file = File(sample.log.name, sample.log.read_bytes())
        log = replace(read_log(file.data, name=file.name, progress=progress), name=sample.title)
        nets = [read_model(path, name=name) for name, path in sample.models]

        def land() -> None:
            space.remove_models(lambda model: True)
            space.set_log(log, file, ReadOptions())
            space.settings = space.lent_settings = sample.settings
            for (name, _), net in zip(sample.models, nets, strict=True):
                space.put_model(Model(name, net, "sample", "Part of the sample"))

        return land

    for earlier in space.arrivals:
        space.dismiss(earlier)
    space.expect(Arrival(Job(f"Loading {sample.title}", work)))


def _land_log(
    space: Workspace, log: Log, file: File, options: ReadOptions, settles: tuple[Arrival, ...]
) -> None:
    for arrival in settles:
        space.dismiss(arrival)
    if file is not space.log_file:
        # Uploaded and edited models always stay; the others only if they are about this log.
        activities = set(log.activities)
        space.remove_models(
            lambda m: m.origin in ("sample", "discovery") and not set(m.net.labels) <= activities
        )
    space.set_log(log, file, options)


def _land_saved(
    space: Workspace, saved: Saved, replaced: set[int], settles: tuple[Arrival, ...]
) -> None:
    saving.restore(space, saved, replaced)
    for arrival in settles:
        space.dismiss(arrival)


def add_model(space: Workspace, model: Model) -> None:
    """Unless the same net has come from the same place before."""
    twin = (model.net, model.about, model.origin)
    if all((m.net, m.about, m.origin) != twin or m.id == model.id for m in space.models):
        space.put_model(model)
