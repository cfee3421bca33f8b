"""The files that commands write."""

from collections.abc import Sequence
from itertools import count
from pathlib import Path

from patterngen.cli.terminal import notify, say
from patterngen.errors import InputError
from patterngen.net import Net


def check_net_output(path: Path | None, inputs: Sequence[Path]) -> None:
    if path and path.suffix.lower() == ".ptml":
        raise InputError(
            f"Cannot write {path}: models are written as PNML or BPMN, so name it .pnml or .bpmn."
        )
    check_output(path, inputs)


def check_output(path: Path | None, inputs: Sequence[Path]) -> None:
    """Before the work, so that none of it is lost."""
    if path is None:
        return
    if path.is_dir():
        raise InputError(f"Cannot write {path}: it is a folder.")
    if not path.parent.is_dir():
        raise InputError(f"Cannot write {path}: there is no folder {path.parent}.")
    if path.exists() and any(other.exists() and path.samefile(other) for other in inputs):
        raise InputError(f"{path} is an input, and would be overwritten. Choose another name.")


def write_net(path: Path, net: Net) -> None:
    """As BPMN or PNML, by the suffix. A net that no diagram stands for is kept as PNML."""
    from patterngen.api.writing import model_file

    try:
        content, notices = model_file(net, path.suffix)
    except InputError:
        names = (path.with_suffix(f"{f'.{n}' if n > 1 else ''}.pnml") for n in count(1))
        write_net(next(name for name in names if not name.exists()), net)
        raise
    notify(notices)
    write(path, content)


def write(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None
    say(f"Wrote {path}")
