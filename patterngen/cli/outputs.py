"""The files that commands write."""

from collections.abc import Sequence
from pathlib import Path

from patterngen.cli.terminal import say
from patterngen.errors import InputError


def check_net_output(path: Path | None, inputs: Sequence[Path]) -> None:
    if path and path.suffix.lower() in (".bpmn", ".ptml"):
        raise InputError(f"Cannot write {path}: models are written as PNML, so name it .pnml.")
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


def write(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None
    say(f"Wrote {path}")
