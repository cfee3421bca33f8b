"""The `patterngen` command."""

import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from patterngen.cli.arguments import parse
from patterngen.cli.terminal import say
from patterngen.errors import InputError

BAD_INPUT = 2
_INTERRUPTED = 130
_PIPE_CLOSED = 141


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a Windows code page lacks many letters
    try:
        arguments = parse(argv)
        if arguments.command is not None:
            _load_numba()
        if arguments.command == "score":  # on a first start, compile while the log is read
            import_module("patterngen.measure").prepare()
        arguments.run(arguments)
        sys.stdout.flush()
    except InputError as error:
        say(f"Error: {error}")
        return BAD_INPUT
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or exiting flushes again
        return _PIPE_CLOSED
    return 0


def _load_numba() -> None:
    """Half of a short run is Numba's import: spare it garbage collection and its look for BLAS."""
    if "numba" in sys.modules:
        return
    gc.disable()
    try:
        import_module("patterngen.kernels.compiler").start_without_blas()
    finally:
        gc.freeze()
        gc.enable()
