"""What `score` and `inspect` work on: a saved workspace or a log, with the flags on top."""

from argparse import Namespace
from collections.abc import Sequence
from dataclasses import fields, replace
from pathlib import Path
from typing import Final

from patterngen.cli.filter_flags import filter_of_flags
from patterngen.cli.flags import gather, given, mapping_of
from patterngen.cli.terminal import notify
from patterngen.errors import InputError
from patterngen.io.logs.filters import filter_log
from patterngen.io.logs.options import ReadOptions
from patterngen.io.logs.read import read_log
from patterngen.log import Log
from patterngen.messages import Option
from patterngen.net import Net
from patterngen.progress import Progress
from patterngen.saved import Saved, SavedModel, is_saved, read_saved, usable
from patterngen.settings import Settings

_DEFAULT_MINERS: Final = ("split", "inductive")


def workspace_of_flags(path: Path, arguments: Namespace, progress: Progress) -> tuple[Saved, Log]:
    """The workspace, and the log that its filter keeps. A flag overrules what was saved for it."""
    options, keep = gather(ReadOptions, arguments), filter_of_flags(arguments)
    if is_saved(path, path.name):
        _refuse_reading_options(options, path)
        saved = read_saved(path, path.name, progress)
        chosen = given(arguments, *(field.name for field in fields(Settings)))
        keep, settings = filter_of_flags(arguments, saved.filter), replace(saved.settings, **chosen)
        saved = replace(saved, filter=keep, settings=settings)
    else:
        settings = gather(Settings, arguments)
        saved = Saved(read_log(path, options, progress=progress), keep, (), settings)
    if saved.log is None:
        raise InputError(f"{path.name} holds no log. Open it in the dashboard, and add one.")
    return saved, filter_log(saved.log, keep)


def models_of_flags(
    space: Saved, log: Log, nets: Sequence[Net], arguments: Namespace, progress: Progress
) -> tuple[SavedModel, ...]:
    """The saved models and then the given `nets`; with neither, both miners' defaults."""
    from patterngen.api.arguments import check_mapping, read_models

    models = [replace(m, mapping=usable(m.mapping, space.log or log)) for m in space.models]
    for net, path in zip(nets, arguments.models, strict=True):
        models.append(SavedModel(net.name, net, "upload", f"From {path.name}"))
    models = models or _discovered(log, space.settings.budget, progress)
    named = read_models([replace(model.net, name=model.name) for model in models])
    mapping = mapping_of(arguments, named)
    check_mapping(mapping, named)
    return tuple(
        replace(model, name=net.name, mapping={**model.mapping, **mapping})
        for model, net in zip(models, named, strict=True)
    )


def _discovered(log: Log, budget: float, progress: Progress) -> list[SavedModel]:
    from patterngen.api import discover

    nets = [discover(log, miner, budget=budget, progress=progress) for miner in _DEFAULT_MINERS]
    notify(["No model was given, so both miners' were discovered with their default parameters."])
    about = f"Discovered from {log.name}" + f" ({log.filter_text})" * bool(log.filter_text)
    return [SavedModel(net.name, net, "discovery", about) for net in nets]


def _refuse_reading_options(options: ReadOptions, path: Path) -> None:
    for name, default in vars(ReadOptions()).items():
        if getattr(options, name) != default:
            flag = Option(name).flag
            raise InputError(
                f"{path.name} holds a log that is read already, so {flag} cannot apply."
            )
