"""Reading and checking what the public functions are given."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from patterngen.errors import InputError
from patterngen.io.models.read import read_model
from patterngen.net import Net
from patterngen.settings import Settings

DEFAULTS = Settings()


def read_models(models: Any) -> list[Net]:
    if isinstance(models, Mapping):
        nets = [read_model(model) for model in models.values()]
        nets = [replace(net, name=str(name)) for name, net in zip(models, nets, strict=True)]
    else:
        several = isinstance(models, list | tuple | Iterator) and not _is_one_model(models)
        nets = [read_model(model) for model in (models if several else [models])]
    if not nets:
        raise InputError("There is no model to score.")
    named: dict[str, Net] = {}
    for net in nets:
        name, number = net.name, 1
        while name in named:
            number += 1
            name = f"{net.name} ({number})"
        named[name] = replace(net, name=name)
    return list(named.values())


def _is_one_model(models: Any) -> bool:
    """An open file can be iterated, and pm4py's net comes as a tuple with its markings."""
    marked = isinstance(models, list | tuple) and len(models) > 1 and isinstance(models[1], Mapping)
    return marked or hasattr(models, "read")


def check_mapping(mapping: Mapping[str, str | None], nets: list[Net]) -> None:
    known = {label for net in nets for label in net.labels}
    known.update(name for net in nets if net.origin for name in net.origin.silent_events(net))
    for label in mapping:
        if label not in known:
            raise InputError(f"No model has the label {label!r}, so it cannot be mapped.")
