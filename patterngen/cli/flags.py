"""The flags that several commands share, but for those of the log, and what they give."""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from dataclasses import fields
from pathlib import Path
from typing import Any, get_args

from patterngen.errors import InputError
from patterngen.net import Net
from patterngen.settings import Count, Matching, Oracle, Settings

MODEL_HELP = "PNML, BPMN or PTML"


def add_json(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON instead of tables")


def add_optional_models(parser: ArgumentParser, effect: str) -> None:
    # With nargs="*", argparse would refuse a model that comes after a flag.
    meaning = f"optional; {MODEL_HELP}; {effect}"
    models = parser.add_argument(
        "models", metavar="MODEL", type=Path, nargs="+", default=[], help=meaning
    )
    models.required = False


def add_settings(parser: ArgumentParser, *, budget: bool = True) -> None:
    """Without `budget`, the command has a `--budget` of its own."""
    group = parser.add_argument_group("the measure")
    for name, kind, meaning in (
        ("oracle", Oracle, "what makes two activities concurrent"),
        ("noise", None, "filter of the alpha and overlap oracles, 0 to 1"),
        ("count", Count, "what the filter counts"),
        ("occurrence", None, "local oracle: how often both must be possible, 0 to 1"),
        ("balance", None, "local oracle: how far their shares may differ, 0 to 1"),
        ("matching", Matching, "credit an order by its events, or only as a whole"),
        ("budget", None, "seconds per model, after which the score is estimated"),
    ):
        if name == "budget" and not budget:
            continue
        group.add_argument(
            f"--{name}",
            type=str if kind else float,
            choices=get_args(kind) or None,
            help=f"{meaning}; default {getattr(Settings, name)}",
        )


def add_model_options(parser: ArgumentParser, *, binds: bool) -> None:
    group = parser.add_argument_group("reading the models")
    group.add_argument("--pool", metavar="NAME", help="where a file holds several pools or nets")
    if binds:
        for flag, metavar, meaning in (
            ("--silent", "LABEL", "make a label silent"),
            ("--map", "LABEL=ACTIVITY", "read a label as an activity of the log"),
        ):
            group.add_argument(
                flag, metavar=metavar, action="append", default=[], help=f"{meaning}; repeatable"
            )


def gather(kind: type[Any], arguments: Namespace) -> Any:
    """A dataclass from the flags that are named after its fields."""
    return kind(**given(arguments, *(field.name for field in fields(kind))))


def given(arguments: Namespace, *names: str) -> dict[str, Any]:
    values = vars(arguments)
    return {name: values[name] for name in names if values.get(name) is not None}


def read_models(paths: Sequence[Path], pool: str | None) -> list[Net]:
    """Among several files, `pool` is for those that offer a choice."""
    from patterngen.io.models.read import pools_of, read_model

    chooses = [pool is not None and (len(paths) == 1 or bool(pools_of(path))) for path in paths]
    return [read_model(p, pool=pool if c else None) for p, c in zip(paths, chooses, strict=True)]


def mapping_of(arguments: Namespace, nets: Sequence[Net]) -> dict[str, str | None]:
    mapping: dict[str, str | None] = dict.fromkeys(arguments.silent)
    labels = {label for net in nets for label in net.labels}
    for entry in arguments.map:
        # A label may itself hold `=`.
        cuts = [k for k, letter in enumerate(entry[:-1]) if letter == "="]
        if not cuts:
            raise InputError(f"--map takes LABEL=ACTIVITY, not {entry!r}.")
        cut = next((k for k in cuts if entry[:k] in labels), cuts[0])
        mapping[entry[:cut]] = entry[cut + 1 :]
    return mapping
